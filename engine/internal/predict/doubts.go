package predict

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/pace"
)

// A Mismatch is a forecast at the recorded load that is far from what was recorded.
type Mismatch struct {
	Mean float64 // 0 if it is unstable
}

// Mismatch forecasts the recorded load with no changes, and returns nil if that agrees with the log.
func (s *Scenario) Mismatch(work pace.Pace) (*Mismatch, error) {
	// The log is one run, and may be off the long-run mean by chance.
	const leeway = 1.5
	if s.arrivals.levels == nil {
		return nil, nil
	}
	recorded, err := s.origin.ask(Question{Load: 1, Seed: s.seed})
	if err != nil {
		return nil, err
	}
	recorded.byClass = false
	response, err := recorded.Respond(Glance, work, nil)
	switch {
	case err != nil:
		return nil, work.Err() // any other failure is not that of the question asked
	case response == nil:
		return &Mismatch{}, nil
	}
	if mean := response.Metrics[0]; mean.Low > leeway*s.Recorded[0]+shortest || leeway*mean.High < s.Recorded[0] {
		return &Mismatch{mean.Mean}, nil
	}
	return nil, nil
}

// Transient returns the tiers with a replica that took requests for under half of the time that
// the tier did, as when one replaces another.
func (b *Basis) Transient() (tiers []string) {
	const telling = 20 // visits
	for _, t := range b.tiers {
		first, last := math.Inf(1), math.Inf(-1)
		for _, q := range t.sources {
			if s := &b.sources[q]; s.visits > 0 {
				first, last = min(first, s.firstSeen), max(last, s.lastSeen)
			}
		}
		if slices.ContainsFunc(t.sources, func(q int) bool {
			s := &b.sources[q]
			return s.visits >= telling && s.lastSeen-s.firstSeen < (last-first)/2
		}) {
			tiers = append(tiers, t.name)
		}
	}
	return tiers
}

// GuessesBursts reports whether the trace is a sample, which shows only in part how entries bunch.
func (b *Basis) GuessesBursts() bool { return b.arrivals.guessed }
