package check

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/stats"
)

// A disagreement counts if it is clear, in SDs of the replays, and also material.
const (
	clearScore = 4.5

	responseRatio   = 1.3
	presentRatio    = 1.5 // of the jobs present, the arrival included
	crowdingRatio   = 1.25
	overtakingShare = 0.08
	// A sample's hidden arrivals are only sketched, so each of these is widened.
	sampledSlack = 1.5
	// A percentile is judged only with this many jobs beyond it, and more than a few
	// pile-ups would account for.
	minBeyond, minEpisodes = 10, 2
	// Aborted requests are impossible jobs too, so a few mean nothing.
	impossibleShare = 0.1
)

// A Misfit is a disagreement between a queue and its model.
type Misfit struct {
	Symptom Symptom
	Cause   Cause
	Other   int     // the queue, for SharedResource
	Ratio   float64 // of mean service times, for the causes that compare them
}

// A Symptom is a measure, as observed and in the central 90% of the replays.
type Symptom struct {
	Measure             Measure
	Percentile          float64 // for Response and Present
	Observed, Low, High float64
}

// A Measure is something in which a queue can differ from its model.
type Measure int

// The measures. With None, only the service times speak against the model.
const (
	None Measure = iota
	Response
	Present
	Crowding
	Overtaking
	Impossible // the share of jobs that left before they could have been served
)

// judge returns nil unless the model clearly and materially fails.
func (s *subject) judge(observed measures, replayed []measures) *Misfit {
	// A sample is fitted with one level, which is already known to be wrong.
	if s.sampled() && s.levels != nil {
		return nil
	}
	symptoms := s.symptoms(observed, replayed)
	if share := float64(s.impossible) / float64(s.impossible+observed.jobs); share >= impossibleShare && s.impossible >= minBeyond {
		symptoms[Impossible] = &Symptom{Measure: Impossible, Observed: share}
	}
	return s.explain(symptoms, observed)
}

// symptoms returns the worst disagreement in each measure that has one.
func (s *subject) symptoms(observed measures, replayed []measures) (found [Impossible + 1]*Symptom) {
	var worst [len(found)]float64
	try := func(symptom Symptom, material float64, scale func(float64) float64, of func(*measures) float64) {
		values := sorted(replayed, of)
		if len(values) < replays/2 {
			return
		}
		symptom.Observed = of(&observed)
		symptom.Low = stats.Quantile(values, 0.05)
		symptom.High = stats.Quantile(values, 0.95)
		for i := range values {
			values[i] = scale(values[i])
		}
		spread := stats.Summarize(values)
		if s.sampled() {
			material *= sampledSlack
			// Replays that share hidden arrivals vary less than they should.
			if len(s.scenes[0].hidden) < replays/4 {
				spread.SD *= math.Sqrt2
			}
		}
		gap := math.Abs(scale(symptom.Observed) - spread.Mean)
		if gap >= clearScore*spread.SD && gap >= material && gap > worst[symptom.Measure] {
			found[symptom.Measure] = &symptom
			worst[symptom.Measure] = gap
		}
	}
	// Errors in times far under the median, or under the clock's step, do not matter.
	const median = 2
	floor := s.posterior.Trace.Resolution + observed.response[median]/4
	for k, percentile := range Percentiles() {
		if beyond := float64(observed.jobs) * (1 - percentile/100); k < median || beyond < max(minBeyond, minEpisodes*s.episode(observed, k)) {
			continue
		}
		try(Symptom{Measure: Response, Percentile: percentile}, math.Log(responseRatio),
			func(x float64) float64 { return math.Log(x + floor) }, func(m *measures) float64 { return m.response[k] })
		// Counts are whole, so the replays can all agree on one that is off by 1.
		if values := sorted(replayed, func(m *measures) float64 { return m.present[k] }); math.Abs(observed.present[k]-stats.Quantile(values, 0.5)) >= 2 {
			try(Symptom{Measure: Present, Percentile: percentile}, math.Log(presentRatio), math.Log1p, func(m *measures) float64 { return m.present[k] })
		}
	}
	try(Symptom{Measure: Crowding}, math.Log(crowdingRatio), math.Log, func(m *measures) float64 { return m.crowding })
	try(Symptom{Measure: Overtaking}, overtakingShare, func(x float64) float64 { return x }, func(m *measures) float64 { return m.overtaking })
	return found
}

// episode returns about how many jobs one pile-up puts beyond the k-th percentile.
func (s *subject) episode(observed measures, k int) float64 {
	q := &s.posterior.Model.Queues[s.queue]
	if q.Discipline.Unlimited() {
		return 0
	}
	return observed.present[k] - float64(q.Servers)
}
