// Package check asks whether a fitted model behaves as the trace did.
//
// It replays each queue's recorded arrivals with fresh service times, and compares
// what the observed jobs met with what they met in the replays.
package check

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

const (
	replays = 30
	minJobs = 30
	// firstStream is past the random streams of the chains.
	firstStream = 1 << 20
	// maxRhat is the R-hat of the mean service above which there is no fit to check.
	maxRhat = 1.1
)

// Percentiles returns the percentiles that are compared.
func Percentiles() [percentiles]float64 { return [...]float64{10, 25, 50, 75, 90, 95, 99} }

const percentiles = 7

// A Check compares one queue with its replays.
type Check struct {
	Queue, Jobs       int        // Jobs is 0 if it was not replayed
	Response, Present Comparison // Present is the observed jobs that an arrival finds
	Misfit            *Misfit    // nil if they agree
}

// A Comparison holds, by percentile, what was observed and the central 90% of the replays.
type Comparison struct {
	Observed, Low, Median, High []float64
}

// Run checks every queue that can be replayed. Its cost does not grow with the trace,
// but for a few passes over the jobs and the draws of hidden arrivals. Coarse says that
// the jobs' places within their stamps were inferred.
//
// It also returns, by queue, the share of its time that is booked as service and yet goes with the crowd.
func Run(p *posterior.Posterior, levels []Levels, byClass []ClassLevels, coarse bool, seed uint64) (checks []Check, unexplainedShares []float64) {
	excerpts := excerpt(p)
	draws := feedDraws(p)
	for q := range p.Model.Queues {
		if p.Estimates[q][posterior.MeanService].Rhat > maxRhat {
			continue
		}
		s := newSubject(p, q, excerpts, levels[q], newMix(p, q, byClass))
		if s == nil {
			continue
		}
		s.coarse = coarse
		rng := random.New(seed, firstStream+q)
		s.drawHidden(draws, rng)
		m := meter{floor: p.Trace.Resolution}
		observed := m.measure(s.recorded())
		if observed.jobs < minJobs {
			continue
		}
		if p.IncidentsAt(q).Any() { // which a replay lacks, so only the service times can be judged
			checks = append(checks, Check{Queue: q, Misfit: s.judge(observed, nil)})
			continue
		}
		replayed := make([]measures, replays)
		var outcomes []outcome
		for i := range replayed {
			outcomes = s.replay(outcomes[:0], i, rng)
			replayed[i] = m.measure(outcomes)
		}
		checks = append(checks, Check{
			Queue: q, Jobs: observed.jobs,
			Response: compare(observed, replayed, func(m *measures) []float64 { return m.response[:] }),
			Present:  compare(observed, replayed, func(m *measures) []float64 { return m.present[:] }),
			Misfit:   s.judge(observed, replayed),
		})
	}
	return checks, secondOpinion(p, excerpts, levels)
}

func compare(observed measures, replayed []measures, of func(*measures) []float64) Comparison {
	c := Comparison{Observed: of(&observed)}
	for k := range percentiles {
		values := sorted(replayed, func(m *measures) float64 { return of(m)[k] })
		c.Low = append(c.Low, stats.Quantile(values, 0.05))
		c.Median = append(c.Median, stats.Quantile(values, 0.5))
		c.High = append(c.High, stats.Quantile(values, 0.95))
	}
	return c
}

// sorted returns one measure of the replays that have it.
func sorted(replayed []measures, of func(*measures) float64) (values []float64) {
	for i := range replayed {
		if x := of(&replayed[i]); !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	slices.Sort(values)
	return values
}
