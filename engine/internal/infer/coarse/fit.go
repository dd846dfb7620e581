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
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// placeMoves is spent on warm-up, and as much again on imputations, within these sweeps.
	placeMoves                     = 1_500_000
	minPlaceSweeps, maxPlaceSweeps = 8, 1000
	maxImputations                 = 100
	// A mean service may drift by this share, or by its posterior SD, in a settled chain.
	settledDrift = 0.01
	// The shares of a fit's time that have passed once structures are found, and once the chain is warm.
	searched, warmed = 0.4, 0.7
)

// A fitter imputes the places many times over, with one chain, and draws the parameters given each imputation.
type fitter struct {
	*posterior.Posterior
	input    *trace.Trace
	options  infer.Options
	rng      *rand.Rand
	chain    *chain
	learners []service.Learner
	pools    []service.Pool
	tally    tally
}

// Fit fits a model that has just the trace's queues. If the pace stops it, it returns the
// imputations made so far, or before the first an [infer.Sketch].
func Fit(t *trace.Trace, m *model.Model, options infer.Options, work pace.Pace) (*posterior.Posterior, error) {
	if err := infer.CheckDisciplines(m, discipline.Kind.CanMove, "a log in whole seconds"); err != nil {
		return nil, err
	}
	rng := random.New(options.Seed, 0)
	f := fitter{Posterior: posterior.New(posterior.Imputed, m.Clone()), input: t, options: options, rng: rng, chain: newChain(t, rng)}
	f.chain.pace = work
	found := f.search(work.Part(0, searched))
	f.ready(found, work)
	if !work.Stopped() {
		sweeps := f.sweeps()
		f.chain.Anneal(sweeps, work.Part(searched, warmed))
		f.impute(sweeps, work.Part(warmed, 1))
	}
	if f.Sweeps == 0 {
		return infer.Sketch(posterior.Imputed, t, m, found, options, rng), nil
	}
	f.Stopped = work.Stopped()
	f.finish(found)
	return f.Posterior, nil
}

// search finds the structures of the queues that are common enough to be in the judge's excerpt.
func (f *fitter) search(work pace.Pace) posterior.Alternatives {
	j := newJudge(f.chain, f.Model)
	var queues []int
	for q := range f.Model.Queues {
		if j.CanJudge(q) {
			queues = append(queues, q)
		}
	}
	return identify.SearchTiers(f.Model, queues, j, work)
}

// ready settles the model's facts, and readies the chain and the learners for them.
func (f *fitter) ready(found posterior.Alternatives, work pace.Pace) {
	if work.Stopped() {
		return
	}
	found.Settle(f.Model)
	f.chain.OpenAll()
	f.learners = make([]service.Learner, len(f.Model.Queues))
	for i := range f.Model.Queues {
		if !work.Continue() {
			return
		}
		q := &f.Model.Queues[i]
		if found[i] == nil {
			q.SetStructure(assume(q))
		}
		start := f.chain.SetStructure(i, q.Structure(), q.Family)
		f.learners[i] = service.NewLearner(start, service.PriorFor(f.chain.Requests(i), start.Mean()))
		q.Family = f.learners[i].Family()
	}
	f.pools = infer.NewPools(f.Model, func(q int) *service.Learner { return &f.learners[q] })
}

// assume returns the plainest structure that the stated facts allow, for a queue too rare to be searched.
func assume(stated *model.Queue) discipline.Structure {
	switch {
	case stated.Discipline != discipline.Auto:
		return stated.Discipline.With(max(stated.Servers, 1))
	case stated.Servers > 0:
		return discipline.FCFS.With(stated.Servers)
	}
	return discipline.NoWaiting
}

// sweeps returns how many are spent on warm-up, and again on imputations.
func (f *fitter) sweeps() int {
	affordable := placeMoves / f.chain.Cost()
	if !slices.ContainsFunc(f.Model.Queues, func(q model.Queue) bool { return !q.Discipline.Unlimited() }) {
		return 1
	}
	return min(max(affordable, minPlaceSweeps), maxPlaceSweeps)
}

// impute sets Sweeps to the draws that each chain has when it ends, or the pace stops it.
func (f *fitter) impute(sweeps int, work pace.Pace) {
	imputations := min(sweeps, maxImputations)
	total := f.options.Chains * f.options.Draws(len(f.learners))
	f.Draws = posterior.NewDraws(len(f.learners), f.options.Chains)
	f.tally = newTally(f.input, imputations)
	first, last := f.input.Span()
	drawn := 0
	for k := range imputations {
		for i := 0; i < sweeps/imputations && !work.Stopped(); i++ {
			f.chain.Sweep()
		}
		if !work.Reach(float64(k) / float64(imputations)) {
			break
		}
		meanWaits := f.tally.add(f.chain)
		f.learn()
		for ; drawn < (k+1)*total/imputations && work.Continue(); drawn++ {
			f.draw(drawn%f.options.Chains, meanWaits, last-first)
		}
	}
	f.Sweeps = f.Draws.Common()
}

// learn brings the parameters up to date with the places.
func (f *fitter) learn() {
	const forgetStart = 3 // updates, after which a learner has caught up with a new sample
	for q := range f.learners {
		f.chain.Tally(q, &f.learners[q])
		for range forgetStart {
			f.options.Update(&f.learners[q], f.rng)
		}
		f.chain.SetService(q, f.learners[q].Distribution)
	}
}

func (f *fitter) draw(chain int, meanWaits []float64, duration float64) {
	for q := range f.learners {
		l := &f.learners[q]
		f.options.Update(l, f.rng)
		offered := float64(f.chain.Requests(q)) * l.Mean() / max(duration, l.Mean())
		f.Draws.Add(chain, l.Mean(), l.CV(), meanWaits[q], f.Model.Queues[q].Structure().Utilization(offered))
	}
	for i := range f.pools {
		f.pools[i].Draw(f.rng)
	}
}

// finish makes the posterior from the imputations.
func (f *fitter) finish(found posterior.Alternatives) {
	f.Converged = !f.Stopped && f.settled()
	f.Impossible = f.tally.mostlyImpossible()
	order := f.moveTasks()
	imputed := f.tally
	f.Splits = func(job int) posterior.Split { return imputed.split(order[job]) }
	f.ObserveCourse()
	f.Draws.Mix(found)
	f.SummarizeDraws(pace.Pace{})
	for q := range f.Model.Queues {
		f.Model.Queues[q].SetDistribution(f.learners[q].Distribution)
		posterior.SetParameters(&f.Model.Queues[q], &f.Estimates[q])
	}
	found.Blend(f.Posterior)
	infer.AddMix(f.Posterior)
}

// settled reports whether the first and the second half of the imputations agree.
func (f *fitter) settled() bool {
	for q := range f.learners {
		early := f.Draws.Summary(q, posterior.MeanService, 0, (f.Sweeps+1)/2, 1)
		late := f.Draws.Summary(q, posterior.MeanService, f.Sweeps/2, f.Sweeps, 1)
		if math.Abs(early.Mean-late.Mean) > max(late.SD, settledDrift*late.Mean) {
			return false
		}
	}
	return true
}

// moveTasks sets Trace to the last imputation. It returns each task's place in the input.
func (f *fitter) moveTasks() (order []int32) {
	jobs := slices.Clone(f.input.Jobs)
	for i := range jobs {
		departure, _, _ := f.chain.Job(i)
		jobs[i].Arrival = departure - (jobs[i].Departure - jobs[i].Arrival)
		jobs[i].Departure = departure
		order = append(order, int32(i))
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(jobs[a].Arrival, jobs[b].Arrival), cmp.Compare(a, b)) })
	moved := *f.input.Named()
	moved.Jobs = jobs
	moved.Resolution = f.chain.Step
	moved.Leeways = nil
	f.Trace = moved.Select(order)
	f.Trace.SetSampleRate(1)
	return order
}
