package detect

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

const (
	// In a round each chain makes about so many moves, within these sweeps. Rounds go on
	// until R-hat is settled, and the first fifth of all is warm-up.
	sizeMoves, minSweeps, maxSweeps = 4_000_000, 2500, 8000
	maxRounds, settledRhat          = 3, 1.05
	thinning                        = 10
)

// seedShares are, by chain, how much of each job's time starts out as work.
var seedShares = [...]float64{0.3, 0.8}

// A Size is the posterior of a hidden queue.
type Size struct {
	MeanService, MeanWait, Utilization, Gain posterior.Estimate
	Response                                 float64 // of the group's jobs
	// Rough says that a member shares its servers or holds them during logged calls, so
	// that its own waiting is not modelled.
	Rough bool
	// Pooled says that a member was taken for a pool or for PS. A hidden queue can make many
	// servers pass for few.
	Pooled bool
}

func (s *Search) augment(g *Group, held bool) *augmented {
	var members []*station
	for _, m := range g.members {
		members = append(members, s.stations[m])
	}
	return newAugmented(members, held)
}

// newChain returns a chain with the given family for every service time. A spread of
// +Inf gives each mean the paper's prior 1/mean.
func (a *augmented) newChain(family service.Family, spread, resolution, share float64, rng *rand.Rand) *chain {
	c := &chain{visits: slices.Clone(a.visits), rng: rng}
	add := func(guess, start float64) {
		prior := service.DefaultPrior()
		prior.LogMean = service.Belief{Centre: math.Log(guess), Spread: spread}
		c.learners = append(c.learners, service.NewLearner(service.New(family, start, 1), prior))
	}
	shortest := math.Inf(1)
	for _, s := range a.members {
		add(s.mean/2, s.mean*share)
		shortest = min(shortest, s.mean)
	}
	add(shortest/4, shortest*(1-share))
	c.floor = max(resolution/2, 1e-9*shortest)
	c.seed(share)
	return c
}

// Size fits a hidden queue behind a group, with weak proper priors.
// It returns nil if the pace stops it.
func (s *Search) Size(g *Group, seed uint64, work pace.Pace) *Size {
	a := s.augment(g, g.Held)
	size := &Size{Response: a.response()}
	for _, m := range a.members {
		size.Rough = size.Rough || m.Discipline.Shares() || m.Holds
		size.Pooled = size.Pooled || m.Discipline.Shares() || m.Servers > 1
	}
	var runs []run
	for k, share := range seedShares {
		runs = append(runs, run{chain: a.newChain(s.family(g), 1.5, s.posterior.Trace.Resolution, share, random.New(seed, k))})
	}
	batches := min(max(sizeMoves/len(a.visits), minSweeps), maxSweeps) / thinning
	for batch := 1; batch <= maxRounds*batches; batch++ {
		for k := range runs {
			// Most fits end after one round, so each takes a share of what is left.
			if !work.Reach(1 - math.Pow(0.3, float64(batch)/float64(batches))) {
				return nil
			}
			runs[k].advance(a, size.Response, batch > batches/20)
		}
		if batch%batches == 0 {
			size.MeanService = estimate(runs, meanService)
			size.MeanWait = estimate(runs, meanWait)
			size.Gain = estimate(runs, gain)
			if size.Rhat() <= settledRhat {
				break
			}
		}
	}
	u := size.MeanService
	rate := s.rate(g)
	u.Mean *= rate
	u.SD *= rate
	u.Low *= rate
	u.High *= rate
	size.Utilization = u
	return size
}

// Rhat returns the worst of the estimates' R-hat.
func (s *Size) Rhat() float64 { return max(s.MeanService.Rhat, s.MeanWait.Rhat, s.Gain.Rhat) }

// family returns lognormal if most of a group's queues seem to have long tails, and else gamma.
func (s *Search) family(g *Group) service.Family {
	long := 0
	for _, q := range g.Queues {
		if family := s.posterior.Model.Queues[q].Family; family == service.Lognormal || family == service.Mixture {
			long++
		}
	}
	if 2*long > len(g.Queues) {
		return service.Lognormal
	}
	return service.Gamma
}

// What a run draws.
const (
	meanService = iota
	meanWait
	gain
	quantities
)

// A run is a chain and its draws.
type run struct {
	*chain
	draws [quantities][]float64
}

// advance makes the sweeps for one draw.
func (r *run) advance(a *augmented, response float64, reflect bool) {
	for sweep := range thinning {
		r.sweep(reflect && sweep > 0)
	}
	for quantity, x := range [quantities]float64{r.hidden().Mean(), r.meanWait(), response - a.responseWithout(r.chain)} {
		r.draws[quantity] = append(r.draws[quantity], x)
	}
}

func estimate(runs []run, quantity int) posterior.Estimate {
	var chains [][]float64
	for _, r := range runs {
		chains = append(chains, r.draws[quantity][len(r.draws[quantity])/5:])
	}
	e := posterior.Estimate{Summary: stats.Summarize(slices.Concat(chains...))}
	e.Rhat, e.ESS = stats.Diagnose(chains)
	return e
}

// rate returns a group's jobs per second, over the whole trace.
func (s *Search) rate(g *Group) float64 {
	t := s.posterior.Trace
	jobs := 0.0
	for _, j := range t.Jobs {
		if slices.Contains(g.Queues, int(j.Queue)) {
			jobs++
		}
	}
	first, last := t.Span()
	return jobs / (last - first)
}
