package servicefit

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/stats"
)

// outliers returns the density of each response as an outlier, times their share.
func outliers(responses []float64, resolution float64) []float64 {
	s := NewScale(responses, resolution)
	densities := make([]float64, len(responses))
	for i, response := range responses {
		densities[i] = math.Exp(s.LogOutlier(response))
	}
	return densities
}

// ScoreSample returns the log likelihood of service times in order of arrival, which it
// may overwrite. Their level may change, or a deploy that slows every job down, and so
// crowds the queue, would pass for queueing.
func (s Scale) ScoreSample(sample []float64) float64 {
	steady := s.newHistogram(sample).robustFit(allFamilies).score
	levels := stats.FindLevels(sample)
	if levels == nil {
		return steady
	}
	changing := -stats.LevelPenalty(levels)
	for _, l := range levels {
		factor := max(l.Mean, s.Step) / max(levels[0].Mean, s.Step)
		changing -= float64(l.End-l.First) * math.Log(factor)
		for i := l.First; i < l.End; i++ {
			sample[i] /= factor
		}
	}
	return max(steady, changing+s.newHistogram(sample).robustFit(allFamilies).score)
}

// CleanSample drops the times under shortest, and raises zeros to the middle of
// the times that round to zero. Rounding itself leaves the total unbiased, so all
// times then shrink by the returned factor, to keep it.
func (s Scale) CleanSample(sample []float64, shortest float64) (cleaned []float64, shrink float64) {
	cleaned = slices.DeleteFunc(sample, func(x float64) bool { return x < shortest })
	var total, raised float64
	for i, x := range cleaned {
		if x < s.Zero() {
			cleaned[i] = s.Step / 4
			raised += s.Step / 4
		} else {
			total += x
		}
	}
	if raised == 0 || total == 0 {
		return cleaned, 1
	}
	shrink = total / (total + raised)
	for i := range cleaned {
		cleaned[i] *= shrink
	}
	return cleaned, shrink
}
