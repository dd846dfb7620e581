// Package lars is the baseline of the detection study: least angle regression (Efron,
// Hastie, Johnstone and Tibshirani, 2004) on two covariates, with the model chosen by Cp.
package lars

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

const binWidth = 5 // seconds

// Score regresses a queue's mean response, by bin of arrival, on its own jobs and on all
// jobs. It is above 0 if the chosen model has the second covariate.
func Score(t *trace.Trace, queue int) float64 {
	first, last := t.Span()
	bins := make([]struct{ own, all, response float64 }, int((last-first)/binWidth)+1)
	for _, j := range t.Jobs {
		bin := &bins[int((j.Arrival-first)/binWidth)]
		bin.all++
		if int(j.Queue) == queue {
			bin.own++
			bin.response = bin.response + j.Departure - j.Arrival
		}
	}
	var own, all, responses []float64
	for _, bin := range bins {
		if bin.own > 0 {
			own = append(own, bin.own)
			all = append(all, bin.all)
			responses = append(responses, bin.response/bin.own)
		}
	}
	return secondGain(own, all, responses)
}

// secondGain returns the least Cp of the steps without the second covariate, less the least
// of those with it. After k steps, Cp = RSS/σ² - n + 2k. It is -Inf if the data cannot say.
func secondGain(first, second, y []float64) float64 {
	// With every vector centred and of length 1, inner products are correlations.
	c1 := stat.Correlation(first, y, nil)
	c2 := stat.Correlation(second, y, nil)
	r := stat.Correlation(first, second, nil)
	if len(y) <= 3 || math.IsNaN(c2) || math.Abs(r) > 1-1e-9 {
		return math.Inf(-1)
	}
	if math.IsNaN(c1) { // the first is constant, and never enters
		return c2*c2/((1-c2*c2)/float64(len(y)-2)) - 2
	}
	leading := c1
	other := c2
	if math.Abs(c2) > math.Abs(c1) {
		leading = c2
		other = c1
	}
	// The first step ends where both covariates are as correlated with the residual.
	top := math.Abs(leading)
	along := math.Copysign(1, leading) * r
	step := min((top-other)/(1-along), (top+other)/(1+along))
	full := 1 - (c1*c1+c2*c2-2*r*c1*c2)/(1-r*r)
	variance := full / float64(len(y)-3)
	none := 1 / variance
	one := (1-2*step*top+step*step)/variance + 2
	both := full/variance + 4
	if math.Abs(c2) > math.Abs(c1) {
		return none - min(one, both)
	}
	return min(none, one) - both
}
