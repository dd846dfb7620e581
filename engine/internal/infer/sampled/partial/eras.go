package partial

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// Eras are the times, in order, at which the mix of classes changed. Each is the start of a segment.
type Eras []float64

// At returns the number of the era that holds at a time.
func (e Eras) At(time float64) int {
	return sort.Search(len(e), func(i int) bool { return e[i] > time })
}

// fewestInEra is the observed tasks that an era needs to show its mix.
const fewestInEra = 20

// FindEras cuts the observed tasks in two, again and again, where a mix for each side is likelier than one for both.
func (p *Network) FindEras() (eras Eras) {
	entries, classes := p.tasks()
	shares := sharesOf(classes, int(slices.Max(classes))+1)
	// Each place for a cut is as likely as any other beforehand, and a cut at all has odds of 1 to 20.
	cost := math.Log(20 * float64(len(classes)))
	var cut func(first, end int)
	cut = func(first, end int) {
		at, gain := likeliestCut(classes[first:end], shares)
		if gain <= cost {
			return
		}
		at += first
		cut(first, at)
		segment, _ := slices.BinarySearchFunc(p.Segments, entries[at], func(s Segment, t float64) int { return cmp.Compare(s.End, t) })
		eras = append(eras, p.Segments[min(segment, len(p.Segments)-1)].Start)
		cut(at, end)
	}
	cut(0, len(classes))
	return slices.Compact(eras)
}

// tasks returns the entry and the class of each observed task.
func (p *Network) tasks() (entries []float64, classes []uint16) {
	for i, j := range p.Jobs {
		if i == 0 || p.Jobs[i-1].Last {
			entries = append(entries, j.Arrival)
			classes = append(classes, j.Class)
		}
	}
	return entries, classes
}

func sharesOf(classes []uint16, count int) []float64 {
	shares := make([]float64, count)
	for _, class := range classes {
		shares[class] += 1 / float64(len(classes))
	}
	return shares
}

// eraWeight is how many tasks the mix of the whole trace counts for in that of an era.
const eraWeight = 5

// likeliestCut returns the tasks before the best cut, and what it gains in log evidence.
func likeliestCut(classes []uint16, shares []float64) (at int, gain float64) {
	backward := slices.Clone(classes)
	slices.Reverse(backward)
	before, after := logEvidences(classes, shares), logEvidences(backward, shares)
	n := len(classes)
	for i := fewestInEra; i <= n-fewestInEra; i++ {
		if own := before[i] + after[n-i] - before[n]; own > gain {
			at = i
			gain = own
		}
	}
	return at, gain
}

// logEvidences returns the log chance of the first 0, 1, 2... of some classes under a Dirichlet prior.
func logEvidences(classes []uint16, shares []float64) []float64 {
	counts := make([]float64, len(shares))
	sums := make([]float64, len(classes)+1)
	for i, class := range classes {
		sums[i+1] = sums[i] + math.Log((counts[class]+eraWeight*shares[class])/(float64(i)+eraWeight))
		counts[class]++
	}
	return sums
}
