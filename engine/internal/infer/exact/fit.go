// Package exact fits a complete trace with precise times.
//
// Each structure turns a queue's arrivals and departures into service times. The right one
// turns them into a sample of a simple distribution, so structures are compared by the
// likelihood of the distribution that fits best. Only that choice and the parameters are uncertain.
package exact

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// maxMixtureSample bounds the service times whose parts are redrawn for each draw.
	maxMixtureSample = 2000
)

// An learning is one candidate for a queue, ready to draw parameters from.
type learning struct {
	candidate
	learner  service.Learner
	meanWait float64
	held     float64 // the time for which its servers stood idle during calls
	drawn    []posterior.Parameters
}

// Fit fits a model that has just the trace's queues.
func Fit(t *trace.Trace, m *model.Model, options infer.Options, rng *rand.Rand) *posterior.Posterior {
	spans := spansOf(t)
	learnings, slots := explain(t, m, spans)
	p := posterior.New(posterior.Exact, m)
	p.Converged = true
	p.Trace = t
	p.Bins = posterior.NewBins(t)
	for q, candidates := range learnings {
		m.Queues[q] = candidates[0].Queue
		p.AtLeast[q] = candidates[0].AtLeast
		p.Impossible += candidates[0].Impossible
		for _, c := range candidates {
			p.Candidates[q] = append(p.Candidates[q], posterior.Candidate{Structure: c.Queue.Structure(), Weight: c.Weight, MeanService: c.Queue.Mean, MeanWait: c.meanWait})
		}
	}
	p.Sweeps = options.Draws(len(m.Queues))
	p.Draws = drawExact(t, m, learnings, options, p.Sweeps, rng)
	p.Draws.Summarize(p.Estimates, 0, p.Sweeps, 1)
	for q := range m.Queues {
		posterior.SetParameters(&m.Queues[q], &p.Estimates[q])
		p.OwnVersions = append(p.OwnVersions, versionsOf(learnings[q]))
	}
	p.Splits = func(job int) posterior.Split {
		j := &t.Jobs[job]
		return exactSplit(learnings[j.Queue], slots[job], j.Departure-j.Arrival)
	}
	p.Course = posterior.ObservedCourse(t, p.Bins, p.Splits)
	addHeld(p, spans)
	return p
}

func versionsOf(learnings []learning) (versions []posterior.Version) {
	for _, e := range learnings {
		if e.drawn == nil {
			e.drawn = []posterior.Parameters{{Mean: e.Queue.Mean, CV: e.Queue.CV}}
		}
		versions = append(versions, posterior.Version{Queue: e.Queue, Weight: e.Weight, AtLeast: e.AtLeast, Draws: e.drawn})
	}
	return versions
}

// explain identifies each queue. It also returns each job's number within its queue.
func explain(t *trace.Trace, m *model.Model, spans []span) (learnings [][]learning, slots []int32) {
	byQueue := make([][]int32, len(m.Queues))
	slots = make([]int32, len(t.Jobs))
	for i, j := range t.Jobs {
		slots[i], byQueue[j.Queue] = int32(len(byQueue[j.Queue])), append(byQueue[j.Queue], int32(i))
	}
	var timeline discipline.Timeline
	for q, jobs := range byQueue {
		timeline.Reset(len(jobs))
		var ownSpans []span
		var held float64
		for _, i := range jobs {
			if timeline.Add(t.Jobs[i].Arrival, t.Jobs[i].Departure); spans != nil {
				ownSpans, held = append(ownSpans, spans[i]), held+heldIdle(&t.Jobs[i], spans[i])
			}
		}
		timeline.Sort()
		var candidates []learning
		for _, c := range candidatesOf(&timeline, ownSpans, m.Queues[q], t.Resolution) {
			waits := 0.0
			for k, i := range jobs {
				waits += max(t.Jobs[i].Departure-t.Jobs[i].Arrival-c.Service[k], 0)
			}
			candidates = append(candidates, learning{
				candidate: c, learner: service.NewLearner(c.Queue.Distribution(), service.PriorFor(len(c.Sample), c.Queue.Mean)),
				meanWait: waits / float64(len(jobs)),
			})
			if c.Queue.Holding == model.Holds {
				candidates[len(candidates)-1].held = held
			}
		}
		learnings = append(learnings, candidates)
	}
	return learnings, slots
}

// exactSplit averages a job's split over the candidates. Its interval spans those
// that are likely enough to matter to a 90% interval.
func exactSplit(candidates []learning, slot int32, response float64) posterior.Split {
	split := posterior.Split{WaitLow: response}
	for i := range candidates {
		c := &candidates[i]
		wait := max(response-c.Service[slot], 0)
		split.Wait += c.Weight * wait
		if i == 0 || c.Weight >= 0.05 {
			split.WaitLow, split.WaitHigh = min(split.WaitLow, wait), max(split.WaitHigh, wait)
		}
	}
	split.Service = max(response-split.Wait, 0)
	return split
}

// drawExact draws a candidate for each queue, and then its parameters.
func drawExact(t *trace.Trace, m *model.Model, learnings [][]learning, options infer.Options, sweeps int, rng *rand.Rand) posterior.Draws {
	for _, candidates := range learnings {
		for i := range candidates {
			candidates[i].learn(rng, candidates[i].Sample)
		}
	}
	pools := infer.NewPools(m, func(q int) *service.Learner { return &learnings[q][0].learner })
	first, last := t.Span()
	draws := posterior.NewDraws(len(m.Queues), options.Chains)
	for n := range options.Chains * sweeps {
		for _, candidates := range learnings {
			e := pick(rng, candidates)
			e.draw(rng, options)
			offered := (float64(len(e.Service))*e.learner.Mean() + e.held) / max(last-first, e.learner.Mean())
			draws.Add(n/sweeps, e.learner.Mean(), e.learner.CV(), e.meanWait, e.Queue.Structure().Utilization(offered))
		}
		for i := range pools {
			pools[i].Draw(rng)
		}
	}
	return draws
}

func pick(rng *rand.Rand, candidates []learning) *learning {
	u := rng.Float64()
	for i := range candidates {
		if u -= candidates[i].Weight; u < 0 {
			return &candidates[i]
		}
	}
	return &candidates[0]
}

func (e *learning) learn(rng *rand.Rand, sample []float64) {
	e.learner.Forget()
	for _, s := range sample {
		e.learner.Add(rng, s)
	}
}

func (e *learning) draw(rng *rand.Rand, options infer.Options) {
	// A large mixture keeps its first assignment to parts. That matters little to
	// the mean and the cv, which are what is reported.
	if e.learner.Family() == service.Mixture && len(e.Sample) <= maxMixtureSample {
		e.learn(rng, e.Sample)
	}
	options.Update(&e.learner, rng)
	if len(e.drawn) < posterior.VersionDraws {
		e.drawn = append(e.drawn, posterior.Parameters{Mean: e.learner.Mean(), CV: e.learner.CV()})
	}
}
