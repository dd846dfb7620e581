package servicefit

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/service"
)

const (
	// OutlierShare of jobs may take any time at all, even an impossible one.
	OutlierShare = 0.01
	// binShift leaves a float64 its exponent and 4 bits: 16 bins to a doubling.
	binShift = 48
)

// LogOutlier is the log of the outliers' share times their density m/(m+x)², for
// the typical response m. It is bounded at 0, so ties earn a structure nothing.
func (s Scale) LogOutlier(x float64) float64 {
	return math.Log(OutlierShare * s.Typical / ((s.Typical + x) * (s.Typical + x)))
}

// A bin is service times within about 4% of each other. It keeps their moments, so
// binning costs no precision: only the shares of a mixture's parts are per bin.
type bin struct {
	count, upper float64
	// Both are the moments of one average time. blurred spreads each time over
	// the step of the clock, so that no density can profit from a spike on a tick.
	exact, blurred service.Moments
	logOutlier     float64
	// stray marks zeros on a clock too fine for rounding to explain them.
	stray bool
}

// A histogram makes the cost of fitting a distribution independent of the number of jobs.
type histogram struct {
	bins     []bin // ascending, none empty
	count    float64
	logWidth float64 // of the times' rounding intervals, in steps, summed
}

// newHistogram bins a sample that is not empty.
func (s Scale) newHistogram(sample []float64) *histogram {
	key := func(x float64) int { return int(math.Float64bits(x) >> binShift) }
	zero := s.Zero()
	lowest := key(zero)
	sums := make([]offsets, key(max(slices.Max(sample), zero))-lowest+1)
	var zeros float64
	for _, x := range sample {
		if x < zero {
			zeros++
			continue
		}
		sums[key(x)-lowest].add(x, middleOf(key(x)))
	}
	h := &histogram{count: float64(len(sample)), logWidth: -zeros * math.Ln2}
	if zeros > 0 {
		h.bins = append(h.bins, s.zeroBin(zeros))
	}
	for i := range sums {
		if sums[i].n > 0 {
			m := sums[i].moments(middleOf(lowest + i))
			h.bins = append(h.bins, s.newBin(&m, math.Float64frombits(uint64(lowest+i+1)<<binShift)))
		}
	}
	if zeros > 0 {
		middle := h.between(0.5, 0.75)
		h.bins[0].stray = middle.Sum/middle.N > 1000*s.Step
	}
	return h
}

func middleOf(key int) float64 { return math.Float64frombits(uint64(key)<<binShift | 1<<(binShift-1)) }

// offsets sums the times of one bin, and their logs less that of its middle.
type offsets struct{ n, sum, logs, squares float64 }

// add takes log(x/middle) as 2 atanh(z), by a series that is exact to 1e-17 within a bin, and far quicker than a log.
func (o *offsets) add(x, middle float64) {
	z := (x - middle) / (x + middle)
	zz := z * z
	log := z * (2 + zz*(2.0/3+zz*(2.0/5+zz*(2.0/7))))
	o.n++
	o.sum += x
	o.logs += log
	o.squares += log * log
}

func (o *offsets) moments(middle float64) service.Moments {
	shift := math.Log(middle)
	return service.Moments{N: o.n, Sum: o.sum, SumLog: o.logs + o.n*shift, SumLogSquare: o.squares + shift*(2*o.logs+o.n*shift)}
}

// zeroBin holds times that are uniform up to half a step.
func (s Scale) zeroBin(count float64) bin {
	x := s.Step / 4
	logX := math.Log(x)
	meanLog := math.Log(s.Step/2) - 1
	return bin{
		count: count, upper: s.Zero(), logOutlier: s.LogOutlier(x),
		exact:   service.Moments{N: 1, Sum: x, SumLog: logX, SumLogSquare: logX * logX},
		blurred: service.Moments{N: 1, Sum: x, SumLog: meanLog, SumLogSquare: meanLog*meanLog + 1},
	}
}

func (s Scale) newBin(sums *service.Moments, upper float64) bin {
	b := bin{count: sums.N, upper: upper}
	b.exact.Add(sums, 1/sums.N)
	b.logOutlier = s.LogOutlier(b.exact.Sum)
	// A uniform error of relative width w adds w²/12 to the variance of the log.
	width := min(s.Step/b.exact.Sum, 1)
	variance := width * width / 12
	b.blurred = b.exact
	b.blurred.SumLog -= variance / 2
	b.blurred.SumLogSquare += variance + b.blurred.SumLog*b.blurred.SumLog - b.exact.SumLog*b.exact.SumLog
	return b
}

// between returns the blurred moments of the times between two quantiles.
func (h *histogram) between(low, high float64) (m service.Moments) {
	var below float64
	for i := range h.bins {
		b := &h.bins[i]
		if inside := min(below+b.count, high*h.count) - max(below, low*h.count); inside > 0 {
			m.Add(&b.blurred, inside)
		}
		below += b.count
	}
	return m
}
