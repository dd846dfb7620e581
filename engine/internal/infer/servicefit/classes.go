package servicefit

import (
	"cmp"
	"math"
	"slices"
)

const (
	// The commonest classes each get a distribution of their own, if they have enough jobs to show its
	// shape. Each costs as much to fit as a whole queue.
	mostShapes, fewestForShape = 6, 60
)

// A Grouping sorts the jobs of one queue into those of each common class, and the rest.
type Grouping struct {
	groupOf []int // by class; the rest are the last group
	samples [][]float64
	rest    []int32 // the class of each of the rest
}

// NewGrouping returns the grouping for jobs of the given classes.
func NewGrouping(classes []int32) *Grouping {
	counts := make([]int, slices.Max(classes)+1)
	for _, class := range classes {
		counts[class]++
	}
	var common []int
	for class, n := range counts {
		if n >= fewestForShape {
			common = append(common, class)
		}
	}
	slices.SortStableFunc(common, func(a, b int) int { return cmp.Compare(counts[b], counts[a]) })
	common = common[:min(len(common), mostShapes)]
	g := &Grouping{groupOf: slices.Repeat([]int{len(common)}, len(counts)), samples: make([][]float64, len(common)+1)}
	for group, class := range common {
		g.groupOf[class] = group
	}
	return g
}

// ScoreClasses is [Scale.ScoreSample] for jobs that have classes. The rarer classes share a shape,
// each at a scale of its own.
func (s Scale) ScoreClasses(sample []float64, classes []int32, g *Grouping) (score float64) {
	last := len(g.samples) - 1
	for group := range g.samples {
		g.samples[group] = g.samples[group][:0]
	}
	g.rest = g.rest[:0]
	for i, x := range sample {
		group := g.groupOf[classes[i]]
		g.samples[group] = append(g.samples[group], x)
		if group == last {
			g.rest = append(g.rest, classes[i])
		}
	}
	if rest := g.samples[last]; len(rest) > 0 {
		scales, penalty := classScales(rest, g.rest, len(g.groupOf), s.Step/4)
		score -= penalty
		for i, class := range g.rest {
			rest[i] = max(rest[i], s.Step/4) / scales[class].factor
			score -= scales[class].log
		}
	}
	for _, own := range g.samples {
		if len(own) > 0 {
			score += s.ScoreSample(own)
		}
	}
	return score
}

type classScale struct{ factor, log float64 }

// classScales returns the factor that sets each class's times apart, and what those cost in log likelihood.
//
// It is a one-way random-effects model of the logs, fitted by moments. Where classes do not differ, every
// factor is 1 and costs nothing. Times under floor count as that.
func classScales(times []float64, classOf []int32, classes int, floor float64) (scales []classScale, penalty float64) {
	counts := make([]float64, classes)
	means := make([]float64, classes)
	var within float64
	for i, x := range times {
		class := classOf[i]
		y := math.Log(max(x, floor))
		counts[class]++
		step := y - means[class]
		means[class] += step / counts[class]
		within += step * (y - means[class])
	}
	var seen, centre float64
	for class, n := range counts {
		if n > 0 {
			seen++
			centre += means[class]
		}
	}
	centre /= seen
	scales = slices.Repeat([]classScale{{factor: 1}}, classes)
	const leastFreedom, leastVariance = 5, 1e-4
	freedom := float64(len(times)) - seen
	if seen < 2 || freedom < leastFreedom {
		return scales, 0
	}
	within = max(within/freedom, leastVariance)
	var between float64
	for class, n := range counts {
		if n > 0 {
			between += (means[class]-centre)*(means[class]-centre)/(seen-1) - within/n/seen
		}
	}
	if between <= 0 {
		return scales, 0
	}
	var shift float64 // keeps the times as a whole at their own size, beside which the clock's step is judged
	for class, n := range counts {
		effect := (means[class] - centre) * n * between / (n*between + within)
		scales[class].log = effect
		shift += effect * n / float64(len(times))
		penalty += (math.Log1p(n*between/within) + effect*effect/between) / 2
	}
	for class := range scales {
		scales[class].log -= shift
		scales[class].factor = math.Exp(scales[class].log)
	}
	return scales, penalty
}
