// Package stats summarises draws, tells whether their chains have mixed, and finds where the level of a series shifts.
package stats

import (
	"math"
	"slices"
)

// A Summary describes the draws of one quantity. Low and High bound the central 90%,
// widened where a few far draws pull the mean outside it.
type Summary struct {
	Mean, SD, Low, High float64
}

// Summarize returns the summary of draws, which it leaves in their order. It is
// zero for no draws.
func Summarize(draws []float64) Summary {
	if len(draws) == 0 {
		return Summary{}
	}
	sorted := slices.Clone(draws)
	slices.Sort(sorted)
	mean, variance := meanVariance(draws)
	return Summary{Mean: mean, SD: math.Sqrt(variance), Low: min(Quantile(sorted, 0.05), mean), High: max(Quantile(sorted, 0.95), mean)}
}

// Quantile interpolates linearly between sorted values, as R's default does. It
// is 0 for no values.
func Quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return 0
	}
	whole, fraction := math.Modf(min(max(p, 0), 1) * float64(len(sorted)-1))
	i := int(whole)
	if fraction == 0 || sorted[i] == sorted[i+1] {
		return sorted[i]
	}
	return sorted[i] + fraction*(sorted[i+1]-sorted[i])
}

// meanVariance returns the mean and the unbiased variance of one or more values.
// Sums are taken about the first, so that equal values give it back exactly.
func meanVariance(values []float64) (mean, variance float64) {
	for _, x := range values {
		mean += x - values[0]
	}
	mean = values[0] + mean/float64(len(values))
	for _, x := range values {
		variance += (x - mean) * (x - mean)
	}
	return mean, variance / float64(max(len(values)-1, 1))
}
