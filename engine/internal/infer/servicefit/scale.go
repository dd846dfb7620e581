// Package servicefit fits a distribution to service times that come from a log: rounded
// to its clock, with a few outliers, and perhaps at several levels. Every way of fitting
// judges structures by these same rules.
package servicefit

import "slices"

// A Scale holds the lengths of time that all structures are judged by.
type Scale struct {
	Step    float64 // of the clock; positive
	Slack   float64 // how far the clock alone may have moved two events apart
	Spread  float64 // the interquartile range of responses
	Typical float64 // the median response, and at least Step
}

// Zero returns the length under which a time is only an error of arithmetic.
func (s Scale) Zero() float64 { return s.Step / 1000 }

// enoughTimes is how many times a scale is taken from.
const enoughTimes = 1000

// NewScale returns the scale of some times, whose clock has the given step, or 0 if that is unknown.
func NewScale(times []float64, resolution float64) (s Scale) {
	var some []float64
	for i := 0; i < len(times); i += 1 + len(times)/enoughTimes {
		some = append(some, times[i])
	}
	slices.Sort(some)
	median := some[len(some)/2]
	s.Step = max(resolution, 1e-6*median, 1e-9)
	s.Slack = 1.5 * s.Step
	s.Typical = max(median, s.Step)
	s.Spread = some[len(some)*3/4] - some[len(some)/4]
	return s
}
