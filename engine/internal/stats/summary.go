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

// Select is [Quantile] for values in any order, in linear time. It reorders them.
func Select(values []float64, p float64) float64 {
	const few = 32
	if len(values) == 0 {
		return 0
	}
	rank := int(min(max(p, 0), 1) * float64(len(values)-1))
	// It narrows in on the two values around that rank by Hoare's partition, and then sorts them into place.
	first := 0
	for _, k := range [...]int{rank, min(rank+1, len(values)-1)} {
		low, high := first, len(values)-1
		first = rank + 1
		for high-low > few {
			left, right := partition(values, low, high)
			switch {
			case k <= right:
				high = right
			case k >= left:
				low = left
			default:
				low, high = k, k
			}
		}
		slices.Sort(values[low : high+1])
	}
	return Quantile(values, p)
}

// partition moves the values from low to high so that none up to right exceeds the median of three, and none from left is under it.
func partition(values []float64, low, high int) (left, right int) {
	a, b, c := values[low], values[(low+high)/2], values[high]
	pivot := max(min(a, b), min(max(a, b), c))
	for left, right = low, high; left <= right; {
		for values[left] < pivot {
			left++
		}
		for values[right] > pivot {
			right--
		}
		if left <= right {
			values[left], values[right] = values[right], values[left]
			left++
			right--
		}
	}
	return left, right
}
