package reconstruct

import (
	"cmp"
	"context"

	"github.com/sojourn/sojourn/engine/internal/fit"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Sample is a random subset of the reference's tasks, each with its counter.
type Sample struct {
	reference *Reference
	trace     *trace.Trace
	seed      uint64
}

// Observe keeps each task with the given chance.
func (r *Reference) Observe(share float64, seed uint64) *Sample {
	rng := random.New(seed, 0)
	return &Sample{r, simulate.Observe(r.posterior.Trace, share, rng), rng.Uint64()}
}

// Infer runs one chain of a fit, and returns the posterior means over all jobs, hidden
// ones included. It differs from engine.Fit only in its bins, which must be the same
// for every sample.
func (s *Sample) Infer(ctx context.Context, sweeps int) (Course, error) {
	m, err := model.ForTrace(s.trace, nil, s.reference.facts)
	if err != nil {
		return Course{}, err
	}
	run, err := fit.Start(s.trace, m, infer.Options{Chains: 1, Sweeps: sweeps, Seed: s.seed}, pace.New(ctx, nil))
	if err != nil {
		return Course{}, err
	}
	run.Plan().Bins = s.reference.Bins
	if err := cmp.Or(run.Finish(ctx, func() {}), ctx.Err()); err != nil {
		return Course{}, err
	}
	return s.reference.course(run.Posterior()), nil
}

// A visit is a job as the baselines see it.
type visit struct {
	trace.Job
	source, tier, bin int // source is the job's place in the full trace
}

func (v visit) response() float64 { return v.Departure - v.Arrival }

// visits returns the jobs of the full trace, or of a sample of it.
func (r *Reference) visits(t *trace.Trace) (visits []visit) {
	for task := range t.Tasks() {
		rank := task
		if t.Counters != nil {
			rank = int(t.Counters[task] - 1)
		}
		bin := min(int((t.Entry(task)-r.Bins.Start)/r.Bins.Width), r.Bins.Count-1)
		for step, job := range t.Path(task) {
			visits = append(visits, visit{job, int(r.posterior.Trace.Starts[rank]) + step, r.tierOf[job.Queue], bin})
		}
	}
	return visits
}

func (r *Reference) byQueue(visits []visit) [][]visit {
	queues := make([][]visit, len(r.tierOf))
	for _, v := range visits {
		queues[v.Queue] = append(queues[v.Queue], v)
	}
	return queues
}

// entered returns how many tasks entered between two times, by interpolating the counters.
// A stretch that reaches past the first or the last observed task is moved inside them.
func (s *Sample) entered(from, until float64) float64 {
	t := s.trace
	last := s.trace.Tasks() - 1
	shift := max(t.Entry(0)-from, 0) + min(t.Entry(last)-until, 0)
	counter := func(x float64) float64 {
		i := min(max(t.EnteredBefore(x), 1), last)
		part := (x - t.Entry(i-1)) / max(t.Entry(i)-t.Entry(i-1), 1e-9)
		return float64(t.Counters[i-1]) + part*float64(t.Counters[i]-t.Counters[i-1])
	}
	return counter(until+shift) - counter(from+shift)
}
