package servicefit

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/service"
)

const (
	// A mixture is clearly better if it gains this much log likelihood, and this
	// much more for each job: on enough real jobs, any extra parameter gains a little.
	mixtureMargin, mixtureMarginPerJob = 5, 0.02
	// meanTolerance is how many standard errors a fitted mean may lie from the sample's.
	meanTolerance = 1.5
	// minSampleForOutliers is the fewest times among which one can be called odd.
	minSampleForOutliers = 20
	// loneCV stands in for the spread of a sample too small to show one.
	loneCV = 0.7
)

// ChooseDistribution fits the stated family, or else the best, to the sample's
// times from shortest upwards. Long outliers count, since they took real time.
func (s Scale) ChooseDistribution(sample []float64, stated service.Family) (d service.Distribution, shortest float64) {
	h := s.newHistogram(sample)
	shortest = h.dropShortOutliers()
	all := h.between(0, 1)
	mean := all.Sum / all.N
	fitAll := func(family service.Family) fit {
		return h.fitFamily(family, false, 0.1, 0.5, 0.9, 1-min(0.01, 2/h.count))
	}
	if stated != service.Auto {
		if h.count < float64(stated.Parameters()) {
			return service.New(stated, mean, loneCV), shortest
		}
		f := fitAll(stated)
		return f.distribution(), shortest
	}
	best := fitAll(service.Exponential)
	for _, family := range allFamilies[1:] {
		if h.count < minSample[family] {
			continue
		}
		f := fitAll(family)
		if family == service.Mixture {
			f.score -= mixtureMargin + mixtureMarginPerJob*h.count
		}
		if f.score > best.score && h.reproducesMean(&f, mean) {
			best = f
		}
	}
	return best.distribution(), shortest
}

// reproducesMean reports whether a fit, learnt from the times as they were
// logged, has the sample's mean. A lognormal of the wrong shape does not.
func (h *histogram) reproducesMean(f *fit, mean float64) bool {
	var assigned [2]service.Moments
	var squares float64
	for i := range h.bins {
		b := &h.bins[i]
		squares += b.count * (b.exact.Sum - mean) * (b.exact.Sum - mean)
		shares, _ := f.shares(b, false)
		assigned[0].Add(&b.exact, b.count*shares[0])
		assigned[1].Add(&b.exact, b.count*shares[1])
	}
	learnt := newFit(f.family, assigned)
	d := learnt.distribution()
	// A tail far heavier than the sample's must not excuse its own miss.
	sd := min(min(mean, d.Mean())*d.CV(), 2*math.Sqrt(squares/h.count)+0.05*mean)
	return math.Abs(d.Mean()-mean) <= meanTolerance*sd/math.Sqrt(h.count)
}

// dropShortOutliers removes the shortest times if they are few and outliers, and
// returns the least time that remains possible. They add nothing to the total of
// service, yet their logs would decide the shape of a gamma or a lognormal.
func (h *histogram) dropShortOutliers() (shortest float64) {
	if h.count < minSampleForOutliers {
		return 0
	}
	f := h.robustFit(simpleFamilies)
	bins := 0
	count := 0.0
	for ; bins < len(h.bins); bins++ {
		if shares, _ := f.shares(&h.bins[bins], true); shares[0] > 0.5 {
			break
		}
		count += h.bins[bins].count
	}
	if bins == 0 || count > 1+2*OutlierShare*h.count {
		return 0
	}
	shortest = h.bins[bins-1].upper
	h.bins = h.bins[bins:]
	h.count -= count
	return shortest
}

// RobustShape returns the best distribution, short of a mixture, for those of a sample's times that are not outliers.
func (s Scale) RobustShape(sample []float64) service.Distribution {
	f := s.newHistogram(sample).robustFit(simpleFamilies)
	return f.distribution()
}
