package infer

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// sketchDraws is the draws per chain of a sketch: enough for a rough interval, and made at once.
const sketchDraws = 25

// Sketch returns what is known of a complete trace whose fit was stopped, in a pass or two over its jobs.
//
// Found holds, by queue, the structures that were found before the stop. Under each, every job is
// taken to have waited the same share of its stay. The other queues are unexamined.
func Sketch(path posterior.Path, t *trace.Trace, stated *model.Model, found posterior.Alternatives, options Options, rng *rand.Rand) *posterior.Posterior {
	p := posterior.New(path, stated.Clone())
	p.Stopped = true
	p.Rough = true
	p.Trace = t
	p.Sweeps = min(options.Draws(len(found)), sketchDraws)
	found.Settle(p.Model)

	queues := make([]sketchedQueue, len(found))
	for _, j := range t.Jobs {
		queues[j.Queue].jobs++
		queues[j.Queue].stayed += j.Departure - j.Arrival
	}
	for q := range queues {
		queues[q].settle(&p.Model.Queues[q], found[q])
	}

	first, last := t.Span()
	p.Draws = posterior.NewDraws(len(queues), options.Chains)
	p.Draws.Mix(found)
	for n := range options.Chains * p.Sweeps {
		for q := range queues {
			p.Draws.Add(n%options.Chains, queues[q].draw(last-first, rng)...)
		}
	}
	p.SummarizeDraws(pace.Pace{})

	p.Splits = func(job int) posterior.Split {
		j := &t.Jobs[job]
		stay := j.Departure - j.Arrival
		wait := queues[j.Queue].fit.WaitShare * stay
		return posterior.Split{Wait: wait, Service: stay - wait, WaitHigh: stay}
	}
	p.ObserveCourse()
	found.Blend(p)
	for q := range queues {
		if e := &p.Estimates[q]; p.Unexamined(q) {
			e[posterior.MeanService].Low = 0
			e[posterior.MeanWait].High = queues[q].meanStay()
		}
	}
	return p
}

type sketchedQueue struct {
	jobs, stayed float64
	fit          identify.Fit // the likeliest
}

func (s *sketchedQueue) meanStay() float64 { return s.stayed / s.jobs }

// settle takes the likeliest fit. With none, all of the queue's time counts as service.
func (s *sketchedQueue) settle(q *model.Queue, fits []identify.Fit) {
	if fits != nil {
		s.fit = fits[0]
		return
	}
	const shortest = 1e-9
	s.fit = identify.Fit{Structure: discipline.NoWaiting, Service: service.New(service.Exponential, max(s.meanStay(), shortest), 1)}
	q.SetStructure(s.fit.Structure)
	q.SetDistribution(s.fit.Service)
}

// draw returns the quantities in the order of [posterior.Draws.Add]. What is not service is waiting.
func (s *sketchedQueue) draw(duration float64, rng *rand.Rand) []float64 {
	mean := s.fit.Service.Mean() * math.Exp(s.fit.LogSD*rng.NormFloat64())
	var wait float64
	if s.fit.WaitShare > 0 {
		wait = max(s.fit.WaitShare*s.meanStay()+s.fit.Service.Mean()-mean, 0)
	}
	return []float64{mean, s.fit.Service.CV(), wait, s.fit.Utilization(s.jobs * mean / max(duration, mean))}
}
