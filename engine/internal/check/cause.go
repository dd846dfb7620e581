package check

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/stats"
)

// A Cause is the likeliest reason for a misfit.
type Cause int

// The causes.
const (
	Unknown        Cause = iota
	Structure            // the discipline or the pool size is wrong
	SharedResource       // service is longer while another queue is crowded
	RisesWithLoad        // service is longer while this queue is crowded
	FallsWithLoad
	ClosedLoop // arrivals slow down after slow responses
	Runs       // slow jobs come together
	Shape      // the distribution misses the service times
)

const (
	// A contrast of this score and ratio can explain a symptom.
	suggestive, suggestiveRatio = 4, 1.15
	// One with the crowd at a queue is a misfit even with no symptom. Many pairs are tried.
	decisive, decisiveRatio = 5.5, 1.25
	runLength               = 5
)

// explain weighs the evidence. Under the model a job's service is independent of all that
// came before it, and of the arrivals after it.
func (s *subject) explain(symptoms [Impossible + 1]*Symptom, observed measures) *Misfit {
	var m Misfit
	symptom := cmp.Or(symptoms[Impossible], symptoms[Response], symptoms[Present], symptoms[Crowding], symptoms[Overtaking])
	if symptom != nil {
		m.Symptom = *symptom
	}
	other, shared := s.mostTiedQueue()
	own := s.contrast(s.presentAt(s.queue))
	// Jobs placed within their seconds meet crowds that are not quite the real ones.
	tiedToCrowd := shared.exceeds(decisive, decisiveRatio) || own.exceeds(decisive, decisiveRatio) || own.reversed().exceeds(decisive, decisiveRatio)
	if symptom == nil && (s.coarse || !tiedToCrowd) {
		return nil
	}
	const p90 = 4
	feedback := s.contrast(s.timeToArrive(int(observed.present[p90]) + 1))
	runs := s.contrast(s.recentService())
	calmer := symptom != nil && (symptom.Measure == Response || symptom.Measure == Present) && symptom.Observed < symptom.Low
	switch {
	case symptoms[Impossible] != nil:
		m.Cause = Structure
	case shared.exceeds(decisive, suggestiveRatio) && shared.score > own.score:
		m.Cause = SharedResource
		m.Other = other
		m.Ratio = shared.ratio
	case runs.exceeds(suggestive, suggestiveRatio) && runs.score > 1.5*math.Abs(own.score):
		m.Cause = Runs
		m.Ratio = runs.ratio
	case calmer && feedback.exceeds(suggestive, suggestiveRatio) && feedback.score > math.Abs(own.score):
		if s.hasReplicas() { // a balancer that spares the busy ones looks the same from one of them
			return nil
		}
		m.Cause = ClosedLoop
	case own.exceeds(suggestive, suggestiveRatio):
		m.Cause = RisesWithLoad
		m.Ratio = own.ratio
	case symptoms[Overtaking] != nil:
		m.Cause = Structure
		m.Symptom = *symptoms[Overtaking]
	case own.reversed().exceeds(suggestive, suggestiveRatio):
		m.Cause = FallsWithLoad
		m.Ratio = own.ratio
	case cmp.Or(symptoms[Response], symptoms[Present]) != nil && s.missesShape():
		m.Cause = Shape
	}
	return &m
}

// missesShape reports whether the fitted distribution is off at the median or in the tail.
func (s *subject) missesShape() bool {
	if s.relative == nil || s.levels != nil || s.mix != nil {
		return false
	}
	const ratio = 1.25
	seen := slices.Sorted(slices.Values(s.relative))
	fitted := s.fittedSample()
	return slices.ContainsFunc([]float64{0.5, 0.75, 0.9, 0.95, 0.99}, func(p float64) bool {
		a, b := stats.Quantile(seen, p), stats.Quantile(fitted, p)
		return float64(len(seen))*(1-p) >= minBeyond && max(a, b) > ratio*min(a, b)
	})
}

func (s *subject) hasReplicas() bool {
	for q, queue := range s.posterior.Model.Queues {
		if q != s.queue && queue.Tier == s.posterior.Model.Queues[s.queue].Tier {
			return true
		}
	}
	return false
}
