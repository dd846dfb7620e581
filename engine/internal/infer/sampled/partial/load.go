package partial

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/service"
)

const (
	minBinTasks = 8
	maxBins     = 100
	// A pause of this many typical gaps has a chance of e^-20 under steady load.
	idleGaps = 20
)

// cutByRate makes bins with equal numbers of observed tasks, each with an arrival
// rate to infer, and leaves long pauses empty.
func (p *Network) cutByRate(a *arrivals, share float64) {
	n := len(a.entries)
	perBin := max(minBinTasks, n/maxBins)
	var load Load
	for first, end := 0, a.entries[0]-a.lead(0); first < n; {
		last := first
		for last+1 < n && !a.pausesAfter(last) {
			last++
		}
		// A busy spell runs from first to last.
		start := max(end, a.entries[first]-a.lead(first))
		p.add(Segment{Start: end, End: start})
		bins := max(1, (last+1-first)/perBin)
		for bin := range bins {
			i, j := first+bin*(last+1-first)/bins, first+(bin+1)*(last+1-first)/bins
			watched := a.entryOrEnd(j) - a.entries[i]
			end = a.entryOrEnd(j)
			if j > last {
				watched = a.entries[last] + a.typicalGap(last) - a.entries[i]
				end = min(end, a.entries[last]+max(a.lead(last), a.responses[last]))
				if j == n {
					end = a.lastExit
				}
			}
			// A burst at an edge is not taken to go on for as long as it takes to drain.
			watched = max(watched, (end-start)*float64(j-i)/float64(j-i+3*edgeTasks))
			rate := float64(j-i) / watched / share
			if end > start {
				tasks := float64(a.between(start, end))
				load.Bins = append(load.Bins, LoadBin{len(p.Segments), len(p.Segments) + 1, math.Log(rate), tasks, float64(j - i)})
				p.addPoisson(start, end, (1-share)*rate)
			}
			start = end
		}
		first = last + 1
	}
	load.Level = service.Belief{Centre: load.Bins[0].LogRate, Spread: 3}
	load.Step = likeliestStep(load.Bins)
	p.Load = &load
	p.Hidden = int(math.Round(min(float64(n)*(1-share)/share, math.MaxInt32)))
}

// typicalGap estimates the mean time between observed entries near task i. It is
// from a median, so that pauses do not count.
func (a *arrivals) typicalGap(i int) float64 {
	var window [2 * edgeTasks]float64
	gaps := window[:0]
	for k := max(i-edgeTasks, 0); k < min(i+edgeTasks, len(a.entries)-1); k++ {
		gaps = append(gaps, a.entries[k+1]-a.entries[k])
	}
	if len(gaps) == 0 {
		return a.responses[i]
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/2] / math.Ln2
}

func (a *arrivals) pausesAfter(i int) bool {
	pause := a.entries[i+1] - a.entries[i]
	return pause > leadResponses*a.responses[i] && pause > idleGaps*a.typicalGap(i)
}

// likeliestStep returns the spread of a random walk's steps that best explains the bins.
func likeliestStep(bins []LoadBin) float64 {
	const smallest, largest = 0.02, 2
	best := smallest
	bestScore := math.Inf(-1)
	for step := smallest; step < largest; step *= 1.25 {
		if _, _, score := filterRates(bins, step); score > bestScore {
			best = step
			bestScore = score
		}
	}
	return best
}

// filterRates is a Kalman filter on the bins' log rates, each measured with the variance
// 1/tasks. The score is twice its log likelihood.
func filterRates(bins []LoadBin, step float64) (levels, variances []float64, score float64) {
	level := bins[0].LogRate
	variance := 1 / bins[0].Expected
	levels = []float64{level}
	variances = []float64{variance}
	for _, b := range bins[1:] {
		variance += stepVariance(step)
		total := variance + 1/b.Expected
		miss := b.LogRate - level
		score -= math.Log(total) + miss*miss/total
		level += miss * variance / total
		variance *= 1 - variance/total
		levels = append(levels, level)
		variances = append(variances, variance)
	}
	return levels, variances, score
}

// stepVariance is that of a heavy-tailed Belief.
func stepVariance(step float64) float64 { return 2 * step * step }

// smoothedHidden returns the hidden tasks to expect in each segment. A bin's own rate is
// too noisy for that, so it borrows from its neighbours.
func (p *Network) smoothedHidden() []float64 {
	hidden := make([]float64, len(p.Segments))
	for k, s := range p.Segments {
		hidden[k] = s.Hidden
	}
	if p.Load == nil {
		return hidden
	}
	levels, variances, _ := filterRates(p.Load.Bins, p.Load.Step)
	for i, b := range slices.Backward(p.Load.Bins) {
		if i+1 < len(levels) {
			levels[i] += (levels[i+1] - levels[i]) * variances[i] / (variances[i] + stepVariance(p.Load.Step))
		}
		// The log of a rate measured on n gaps is too high by 1/(2n).
		for k := b.First; k < b.End; k++ {
			hidden[k] *= math.Exp(levels[i] - b.LogRate - 0.5/b.Expected)
		}
	}
	return hidden
}
