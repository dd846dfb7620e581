package stats

import "math"

const (
	minHalfLength = 3
	// maxRhat stands in for the infinite R-hat of chains that are each stuck at
	// their own value, which JSON could not carry.
	maxRhat = 1e6
)

// Diagnose returns the split rank-normalised R-hat, the greater of bulk and
// folded, and the bulk effective sample size, of Vehtari, Gelman, Simpson,
// Carpenter and Bürkner (2021), as R's posterior package computes them.
//
// Chains are cut to the length of the shortest. Both results are 0 if that is
// under 6, or if the draws are constant or not all finite.
func Diagnose(chains [][]float64) (rhat, ess float64) {
	r, ok := rank(chains)
	if !ok {
		return 0, 0
	}
	bulk := r.normalise(r.draws)
	rhat = bulk.rhat()
	ess = bulk.ess()
	// Draws at two values, as many at each, fold to a constant.
	if folded := r.fold(); folded[0].value < folded[len(folded)-1].value {
		rhat = max(rhat, r.normalise(folded).rhat())
	}
	return min(rhat, maxRhat), ess
}

// halves are the first and the second half of every chain, each less its mean.
type halves struct {
	centred [][]float64
	length  int
	within  float64 // W, the mean of the halves' variances
	pooled  float64 // var⁺, which adds the variance between their means
}

// newHalves cuts values into halves of the given length, and centres them in place.
func newHalves(values []float64, length int) *halves {
	count := len(values) / length
	h := &halves{centred: make([][]float64, count), length: length}
	means := make([]float64, count)
	for i := range count {
		half := values[i*length : (i+1)*length]
		mean, variance := meanVariance(half)
		for j := range half {
			half[j] -= mean
		}
		h.centred[i] = half
		means[i] = mean
		h.within += variance / float64(count)
	}
	_, between := meanVariance(means)
	h.pooled = h.within*float64(length-1)/float64(length) + between
	return h
}

func (h *halves) rhat() float64 { return math.Sqrt(h.pooled / h.within) }

// ess sums autocorrelations in pairs, by Geyer's initial monotone sequence.
func (h *halves) ess() float64 {
	covariances := autocovariances{halves: h}
	correlation := func(lag int) float64 { return 1 - (h.within-covariances.at(lag))/h.pooled }

	even := 1.0
	pair := 1 + correlation(1)
	sum := 0.0
	least := pair
	lag := 0
	for lag < h.length-5 && pair > 0 {
		least = min(least, pair)
		sum += least
		lag += 2
		even = correlation(lag)
		pair = even + correlation(lag+1)
	}
	if lag == 0 {
		sum = 1 // as in R, where an empty sequence still counts lag 0
	}
	// Half of the pair that ended the sequence steadies the estimate for antithetic chains.
	time := 2*sum - 1
	if even > 0 || pair >= 0 {
		time += even
	}
	draws := float64(len(h.centred) * h.length)
	return draws / max(time, 1/math.Log10(draws))
}
