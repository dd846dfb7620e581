package coarse

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// placeMoves is spent on warm-up, and as much again on imputations, within these sweeps.
	placeMoves                     = 1_500_000
	minPlaceSweeps, maxPlaceSweeps = 8, 1000
	maxImputations                 = 100
	// The extremes of this many imputations bound a job's 90% interval.
	extremeImputations = 20
	// A mean service may drift by this share, or by its posterior SD, in a settled chain.
	settledDrift = 0.01
)

// A fitter fits a complete trace whose stamps are coarse. One chain imputes the places
// many times over, and the parameters are drawn given each imputation.
type fitter struct {
	*posterior.Posterior
	options  infer.Options
	rng      *rand.Rand
	chain    *chain
	learners []service.Learner
	pools    []service.Pool
	splits   []posterior.Split
}

// Fit fits a model that has just the trace's queues.
func Fit(t *trace.Trace, m *model.Model, options infer.Options, rng *rand.Rand) *posterior.Posterior {
	p := posterior.New(posterior.Imputed, m)
	p.Sweeps = options.Draws(len(m.Queues))
	c := fitter{Posterior: p, options: options, rng: rng, chain: newChain(t, rng), splits: make([]posterior.Split, len(t.Jobs))}
	others := c.identify()
	sweeps := min(max(placeMoves/c.chain.Cost(), minPlaceSweeps), maxPlaceSweeps)
	if !slices.ContainsFunc(p.Model.Queues, func(q model.Queue) bool { return !q.Discipline.Unlimited() }) {
		sweeps = 1
	}
	c.chain.Anneal(sweeps)
	c.impute(t, min(sweeps, maxImputations), sweeps)
	p.Converged = c.settled()
	order := c.moveTasks(t)
	p.Splits = func(job int) posterior.Split { return c.splits[order[job]] }
	p.Bins = posterior.NewBins(p.Trace)
	p.Course = posterior.ObservedCourse(p.Trace, p.Bins, p.Splits)
	p.Draws.Mix(others)
	p.Draws.Summarize(p.Estimates, 0, p.Sweeps, 1)
	for q := range p.Model.Queues {
		p.Model.Queues[q].SetDistribution(c.learners[q].Distribution)
		posterior.SetParameters(&p.Model.Queues[q], &p.Estimates[q])
	}
	others.Blend(p)
	return p
}

// identify settles the model's facts, and readies the chain and the learners for them.
func (c *fitter) identify() posterior.Alternatives {
	j := newJudge(c.chain, c.Model)
	var queues []int
	for q := range c.Model.Queues {
		if j.CanJudge(q) {
			queues = append(queues, q)
		}
	}
	others := posterior.Settle(c.Model, identify.Run(c.Model, queues, j))
	c.chain.OpenAll()
	c.learners = make([]service.Learner, len(c.Model.Queues))
	for i := range c.Model.Queues {
		q := &c.Model.Queues[i]
		if others[i].Fits == nil { // too rare to be in the excerpt
			q.SetStructure(cmp.Or(q.Discipline, discipline.Delay).With(max(q.Servers, 1)))
		}
		start := c.chain.SetStructure(i, q.Structure(), q.Family)
		c.learners[i] = service.NewLearner(start, service.PriorFor(c.chain.Requests(i), start.Mean()))
		q.Family = c.learners[i].Family()
	}
	c.pools = infer.NewPools(c.Model, func(q int) *service.Learner { return &c.learners[q] })
	return others
}

func (c *fitter) impute(t *trace.Trace, imputations, sweeps int) {
	first, last := t.Span()
	jobs, waits := make([]float64, len(c.learners)), make([]float64, len(c.learners))
	c.Draws = posterior.NewDraws(len(c.learners), c.options.Chains)
	impossible := make([]uint8, len(t.Jobs)) // in how many imputations
	drawn, total := 0, c.options.Chains*c.Sweeps
	for k := range imputations {
		for range sweeps / imputations {
			c.chain.Sweep()
		}
		clear(jobs)
		clear(waits)
		for i, j := range t.Jobs {
			_, wait, possible := c.chain.Job(i)
			wait = min(wait, j.Departure-j.Arrival)
			jobs[j.Queue], waits[j.Queue] = jobs[j.Queue]+1, waits[j.Queue]+wait
			addImputation(&c.splits[i], wait, j.Departure-j.Arrival-wait, k, imputations)
			if !possible {
				impossible[i]++
			}
		}
		for q := range c.learners {
			c.chain.Tally(q, &c.learners[q])
			for range forgetStart {
				c.options.Update(&c.learners[q], c.rng)
			}
			c.chain.SetService(q, c.learners[q].Distribution)
		}
		for ; drawn < (k+1)*total/imputations; drawn++ {
			for q := range c.learners {
				l, stated := &c.learners[q], &c.Model.Queues[q]
				c.options.Update(l, c.rng)
				c.Draws.Add(drawn%c.options.Chains, l.Mean(), l.CV(), waits[q]/jobs[q], stated.Structure().Utilization(jobs[q]*l.Mean()/max(last-first, l.Mean())))
			}
			for i := range c.pools {
				c.pools[i].Draw(c.rng)
			}
		}
	}
	for _, times := range impossible {
		if 2*int(times) > imputations {
			c.Impossible++
		}
	}
}

// forgetStart is the updates after which a learner has caught up with a new sample.
const forgetStart = 3

// addImputation takes the k-th of n.
func addImputation(s *posterior.Split, wait, service float64, k, n int) {
	s.Wait, s.Service = s.Wait+wait/float64(n), s.Service+service/float64(n)
	if k == 0 {
		s.WaitLow = wait
	}
	if k%max(n/extremeImputations, 1) == 0 {
		s.WaitLow, s.WaitHigh = min(s.WaitLow, wait), max(s.WaitHigh, wait)
	}
	if k == n-1 {
		s.WaitLow, s.WaitHigh = min(s.WaitLow, s.Wait), max(s.WaitHigh, s.Wait)
	}
}

// settled reports whether the first and the second half of the imputations agree.
func (c *fitter) settled() bool {
	early, late := make([]posterior.Estimates, len(c.learners)), make([]posterior.Estimates, len(c.learners))
	c.Draws.Summarize(early, 0, (c.Sweeps+1)/2, 1)
	c.Draws.Summarize(late, c.Sweeps/2, c.Sweeps, 1)
	for q := range early {
		a, b := early[q][posterior.MeanService], late[q][posterior.MeanService]
		if math.Abs(a.Mean-b.Mean) > max(b.SD, settledDrift*b.Mean) {
			return false
		}
	}
	return true
}

// moveTasks sets Trace to the last imputation. It returns each task's place in the original.
func (c *fitter) moveTasks(t *trace.Trace) (order []int32) {
	jobs := slices.Clone(t.Jobs)
	for i := range jobs {
		departure, _, _ := c.chain.Job(i)
		jobs[i].Arrival, jobs[i].Departure = departure-(jobs[i].Departure-jobs[i].Arrival), departure
		order = append(order, int32(i))
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(jobs[a].Arrival, jobs[b].Arrival), cmp.Compare(a, b)) })
	moved := *t.Named()
	moved.Jobs = jobs
	moved.Resolution = c.chain.Step
	moved.Leeways = nil
	c.Trace = moved.Select(order)
	c.Trace.SetSampleRate(1)
	return order
}
