package fit

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/place"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// exactDraws is the default number of parameter draws per chain for complete data.
	exactDraws = 500
	// maxMixtureSample bounds the service times whose parts are redrawn for each draw.
	maxMixtureSample = 2000
)

// An explanation is one candidate for a queue, ready to draw parameters from.
type explanation struct {
	identify.Candidate
	learner  service.Learner
	meanWait float64
	held     float64 // the time for which its servers stood idle during calls
	drawn    []Parameters
}

// Complete fits a trace in which no task and no time is hidden.
func Complete(t *trace.Trace, stated *model.Model, options Options) *Posterior {
	// A queue that no task visited has nothing to estimate.
	m := &model.Model{Queues: slices.Clone(stated.Queues[:len(t.Queues)]), Routes: stated.Routes}
	if m.Routes == nil || len(stated.Queues) > len(t.Queues) {
		m.Routes = model.CountRoutes(t, len(t.Queues))
		m.Routes.Normalize()
	}
	p := &Posterior{
		Sweeps: cmp.Or(options.Sweeps, min(exactDraws, limit.Draws/options.Chains/len(m.Queues))), Model: m, Estimates: make([]Estimates, len(m.Queues)),
		AtLeast: make([]int, len(m.Queues)), Candidates: make([][]Candidate, len(m.Queues)),
	}
	if rng := random.New(options.Seed, 0); place.Applies(t) {
		fitCoarse(t, p, options, rng)
	} else {
		fitExact(t, p, options, rng)
	}
	return p
}

// fitExact fits precise times. Every discipline's service times follow from them, so
// only the choice of model and its parameters are uncertain.
func fitExact(t *trace.Trace, p *Posterior, options Options, rng *rand.Rand) {
	m, spans := p.Model, spansOf(t)
	explanations, slots := explain(t, m, spans)
	p.Converged, p.Trace, p.Bins = true, t, newBins(t)
	for q, candidates := range explanations {
		m.Queues[q] = candidates[0].Queue
		p.AtLeast[q], p.Impossible = candidates[0].AtLeast, p.Impossible+candidates[0].Impossible
		for _, c := range candidates {
			p.Candidates[q] = append(p.Candidates[q], newCandidate(&c.Queue, c.Weight, c.Queue.Mean, c.meanWait))
		}
	}
	p.Draws = drawExact(t, m, explanations, options, p.Sweeps, rng)
	p.Draws.summarize(p.Estimates, 0, p.Sweeps, 1)
	for q := range m.Queues {
		setParameters(&m.Queues[q], &p.Estimates[q])
		p.versions = append(p.versions, exactVersions(explanations[q]))
	}
	p.Split = func(job int) Split {
		j := &t.Jobs[job]
		return exactSplit(explanations[j.Queue], slots[job], j.Departure-j.Arrival)
	}
	p.Course = observedCourse(t, p.Bins, p.Split)
	p.Course.addHeld(t, m, p.Bins, spans)
}

// explain identifies each queue. It also returns each job's number within its queue.
func explain(t *trace.Trace, m *model.Model, spans []identify.Span) (explanations [][]explanation, slots []int32) {
	byQueue := make([][]int32, len(m.Queues))
	slots = make([]int32, len(t.Jobs))
	for i, j := range t.Jobs {
		slots[i], byQueue[j.Queue] = int32(len(byQueue[j.Queue])), append(byQueue[j.Queue], int32(i))
	}
	var timeline discipline.Timeline
	for q, jobs := range byQueue {
		timeline.Reset(len(jobs))
		var ownSpans []identify.Span
		var held float64
		for _, i := range jobs {
			if timeline.Add(t.Jobs[i].Arrival, t.Jobs[i].Departure); spans != nil {
				ownSpans, held = append(ownSpans, spans[i]), held+heldIdle(&t.Jobs[i], spans[i])
			}
		}
		timeline.Sort()
		var candidates []explanation
		for _, c := range identify.Queue(&timeline, ownSpans, m.Queues[q], t.Resolution) {
			waits := 0.0
			for k, i := range jobs {
				waits += max(t.Jobs[i].Departure-t.Jobs[i].Arrival-c.Service[k], 0)
			}
			candidates = append(candidates, explanation{
				Candidate: c, learner: service.NewLearner(c.Queue.Distribution(), service.PriorFor(len(c.Sample), c.Queue.Mean)),
				meanWait: waits / float64(len(jobs)),
			})
			if c.Queue.Holding == model.Holds {
				candidates[len(candidates)-1].held = held
			}
		}
		explanations = append(explanations, candidates)
	}
	return explanations, slots
}

// exactSplit averages a job's split over the candidates. Its interval spans those
// that are likely enough to matter to a 90% interval.
func exactSplit(candidates []explanation, slot int32, response float64) Split {
	split := Split{WaitLow: response}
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
func drawExact(t *trace.Trace, m *model.Model, explanations [][]explanation, options Options, sweeps int, rng *rand.Rand) Draws {
	for _, candidates := range explanations {
		for i := range candidates {
			candidates[i].learn(rng, candidates[i].Sample)
		}
	}
	pools := newPools(m, func(q int) *service.Learner { return &explanations[q][0].learner })
	first, last := t.Span()
	draws := Draws{queues: len(m.Queues), byChain: make([]pages, options.Chains)}
	for n := range options.Chains * sweeps {
		for _, candidates := range explanations {
			e := pick(rng, candidates)
			e.draw(rng, options.Sampler.EM)
			offered := (float64(len(e.Service))*e.learner.Mean() + e.held) / max(last-first, e.learner.Mean())
			draws.add(n/sweeps, e.learner.Mean(), e.learner.CV(), e.meanWait, utilization(e.Queue.Discipline, e.Queue.Servers, offered))
		}
		for i := range pools {
			pools[i].Draw(rng)
		}
	}
	return draws
}

// newPools ties together the learners of pooled queues.
func newPools(m *model.Model, learner func(queue int) *service.Learner) (pools []service.Pool) {
	for _, queues := range m.Pools() {
		var members []*service.Learner
		for _, q := range queues {
			members = append(members, learner(q))
		}
		pools = append(pools, service.NewPool(members))
	}
	return pools
}

func pick(rng *rand.Rand, candidates []explanation) *explanation {
	u := rng.Float64()
	for i := range candidates {
		if u -= candidates[i].Weight; u < 0 {
			return &candidates[i]
		}
	}
	return &candidates[0]
}

func (e *explanation) learn(rng *rand.Rand, sample []float64) {
	e.learner.Forget()
	for _, s := range sample {
		e.learner.Add(rng, s)
	}
}

func (e *explanation) draw(rng *rand.Rand, maximize bool) {
	// A large mixture keeps its first assignment to parts. That matters little to
	// the mean and the cv, which are what is reported.
	if e.learner.Family() == service.Mixture && len(e.Sample) <= maxMixtureSample {
		e.learn(rng, e.Sample)
	}
	update(&e.learner, rng, maximize)
	if len(e.drawn) < maxVersionDraws {
		e.drawn = append(e.drawn, Parameters{e.learner.Mean(), e.learner.CV()})
	}
}

func update(l *service.Learner, rng *rand.Rand, maximize bool) {
	if maximize {
		l.Maximize()
	} else {
		l.Draw(rng)
	}
}
