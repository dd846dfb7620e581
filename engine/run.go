package engine

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/fit"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// A Run is a fit whose chains the caller steps, perhaps in other processes. Send
// [Run.Plan] to [NewChain] for each of [Run.Chains], and pass what [Chain.Next]
// returns to [Run.Add] until [Run.Done]. The result is the same as [Fit]'s.
//
// Plans and batches are for the same build of this package, not for keeping.
// A Run is not safe for concurrent use.
type Run struct {
	trace   *Trace
	options fit.Options
	given   FitOptions
	stated  *model.Model // what was known before the fit, of every queue

	// One of these is set.
	exact     *fit.Posterior
	collector *fit.Collector

	knownFlows []Flow
	final      *Result // kept once the run is done
	stop       Stop
	fraction   float64
	taken      []int // by chain: draws that TakeDraws has returned

	// A run that repeats a saved one ends as that did.
	replayedStop   Stop
	replayedSweeps int
}

// NewRun starts a fit. With complete data it also finishes it.
func NewRun(t *Trace, opts FitOptions) (*Run, error) {
	options, err := opts.settle()
	if err != nil {
		return nil, err
	}
	if t.data.Tasks() == 0 {
		return nil, fault.NewInput(fault.NoRequests, "the trace has no requests")
	}
	var stated *model.Model
	if opts.Model != nil {
		stated = opts.Model.network
	}
	m, err := model.ForTrace(t.data, stated, opts.Set)
	if err != nil {
		return nil, err
	}
	if most := limit.Draws / options.Chains / len(m.Queues); options.Sweeps > most {
		return nil, fault.NewOption(fault.Limit, "sweeps", "with %d chains and %d queues the limit is %d sweeps, not %d", options.Chains, len(m.Queues), most, options.Sweeps)
	}
	r := &Run{trace: t, options: options, taken: make([]int, options.Chains)}
	r.given, r.stated = opts, &model.Model{Queues: slices.Clone(m.Queues), Routes: m.Routes}
	if t.data.Complete() {
		r.exact, r.stop = fit.Complete(t.data, m, options), StopExact
		if r.exact.Imputed {
			r.stop = StopImputed
		}
		return r, nil
	}
	if r.collector, err = fit.NewCollector(t.data, m, options); err != nil {
		return nil, err
	}
	if r.replayedStop, r.replayedSweeps = t.replayedStop(&opts); r.replayedStop != "" {
		r.collector.StopAt(r.replayedSweeps)
	}
	return r, nil
}

// Chains returns the number of chains to step. It is 0 for complete data.
func (r *Run) Chains() int {
	if r.exact != nil {
		return 0
	}
	return r.options.Chains
}

// Plan returns what [NewChain] needs, or nil if there are no chains.
func (r *Run) Plan() []byte {
	if r.exact != nil {
		return nil
	}
	return fit.Encode(r.collector.Plan)
}

// Add takes a chain's next batch. Chains may interleave, but the run advances
// with the slowest. Batches that come after the run is done are ignored.
func (r *Run) Add(batch []byte) error {
	if r.Done() {
		return nil
	}
	b, err := fit.Decode[fit.Batch](batch)
	if err != nil {
		return err
	}
	return r.collector.Add(b)
}

// Done reports whether the run has converged, made its sweeps or been stopped.
func (r *Run) Done() bool { return r.exact != nil || r.collector.Done() }

// Stop ends a run that is not yet done, and keeps what has been drawn. The reason
// is [StopTimeLimit] or [StopInterrupted].
func (r *Run) Stop(reason Stop) {
	if !r.Done() {
		r.collector.Stop()
		r.stop = reason
	}
}

// Progress says how far the run has come.
func (r *Run) Progress() Progress {
	if r.exact != nil {
		return Progress{Fraction: 1, Sweeps: r.exact.Sweeps}
	}
	r.fraction = max(r.fraction, r.collector.Fraction())
	sweeps, warmup := r.collector.Sweeps()
	return Progress{Fraction: r.fraction, Sweeps: sweeps, Warmup: warmup, Rhat: r.collector.Rhat, ESS: r.collector.ESS}
}

// TakeDraws returns the draws made since it was last called. A chain may have run
// past the sweeps that the result counts.
func (r *Run) TakeDraws() (taken []Draws) {
	var all *fit.Draws
	if r.exact != nil {
		all = &r.exact.Draws
	} else {
		all = &r.collector.Draws
	}
	for chain, first := range r.taken {
		d := Draws{Chain: chain, First: first}
		for sweep := first; sweep < all.Len(chain); sweep++ {
			for q := range all.Queues() {
				d.MeanService = append(d.MeanService, all.At(chain, sweep, q, fit.MeanService))
			}
		}
		if r.taken[chain] = all.Len(chain); d.MeanService != nil {
			taken = append(taken, d)
		}
	}
	return taken
}

// A Chain is one of a [Run]'s chains.
type Chain struct {
	chain *fit.Chain
}

// NewChain returns the chain with the given number, from 0, of a [Run.Plan].
func NewChain(plan []byte, index int) (*Chain, error) {
	p, err := fit.Decode[fit.Plan](plan)
	if err != nil {
		return nil, err
	}
	if index < 0 || index >= p.Chains {
		return nil, fault.NewOption(fault.BadValue, "chains", "the run has chains 0 to %d, and no chain %d", p.Chains-1, index)
	}
	return &Chain{fit.NewChain(p, index)}, nil
}

// Next runs a batch of sweeps, which takes some tens of milliseconds, and returns
// it for [Run.Add]. It returns nil once [FitOptions.Sweeps] are done.
func (c *Chain) Next() []byte {
	b := c.chain.Next()
	if b == nil {
		return nil
	}
	return fit.Encode(b)
}
