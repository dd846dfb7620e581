package engine

import (
	"context"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/fit"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// A Run is a fit whose chains the caller steps, perhaps in other processes. Send
// [Run.Plan] to [NewChain] for each of [Run.Chains], and pass what [Chain.Next]
// returns to [Run.Add] until [Run.Done]. The result is the same as [Fit]'s.
//
// Plans and batches are for the same build of this package, not for keeping.
// A Run is not safe for concurrent use.
type Run struct {
	trace   *Trace
	options infer.Options
	given   FitOptions
	stated  *model.Model // what was known before the fit, of every queue

	fit *fit.Run

	knownFlows []Flow
	final      *Result // kept once the run is done
	stop       Stop
	fraction   float64
	taken      []int // by chain: draws that TakeDraws has returned

	// A run that repeats a saved one ends as that did.
	replayedStop   Stop
	replayedSweeps int
}

// Complete reports whether the trace has every request and all of its times. Its fit then needs no
// chains, and ends by itself.
func (t *Trace) Complete() bool { return t.data.Complete() }

// NewRun is [StartRun] with no way to stop it.
func NewRun(t *Trace, opts FitOptions) (*Run, error) { return StartRun(context.Background(), t, opts) }

// StartRun does all of a fit that needs no chains, which with complete data is the whole. It calls
// [FitOptions.Progress] as it goes. If ctx ends first, the run is done, with what it had by then.
func StartRun(ctx context.Context, t *Trace, opts FitOptions) (*Run, error) {
	options, err := opts.settle()
	if err != nil {
		return nil, err
	}
	if t.data.Tasks() == 0 {
		return nil, fault.NewInput(fault.NoRequests, "the trace has no requests")
	}
	r := &Run{options: options, given: opts, taken: make([]int, options.Chains)}
	work := pace.New(ctx, func(fraction float64) {
		r.fraction = fraction
		if opts.Progress != nil {
			opts.Progress(Progress{Fraction: fraction})
		}
	})
	t = t.arranged(&opts, work.Part(0, arrangeShare))
	m, err := t.statedModel(&opts)
	if err != nil {
		return nil, err
	}
	if most := limit.Draws / options.Chains / len(m.Queues); options.Sweeps > most {
		return nil, fault.NewOption(fault.Limit, "sweeps", "with %d chains and %d queues the limit is %d sweeps, not %d", options.Chains, len(m.Queues), most, options.Sweeps)
	}
	r.trace = t
	r.stated = m
	if r.fit, err = fit.Start(t.data, m, options, work.Part(arrangeShare, 1)); err != nil {
		return nil, err
	}
	if work.Stopped() {
		r.stop = stopOf(ctx)
	}
	if !r.Done() {
		r.replayedStop, r.replayedSweeps = t.replayedStop(&opts)
	}
	if r.replayedStop != "" {
		r.fit.StopAt(r.replayedSweeps)
	}
	return r, nil
}

// arrangeShare is the part of a run's progress that goes to [fit.Arrange].
const arrangeShare = 0.02

// arranged returns the trace as it is fitted. That of a saved analysis was saved so.
func (t *Trace) arranged(opts *FitOptions, work pace.Pace) *Trace {
	if t.saved != nil {
		return t
	}
	arranged := *t
	arranged.data = fit.Arrange(t.data, opts.network(), opts.Set, work)
	return &arranged
}

// network returns the model that is stated, or nil.
func (o *FitOptions) network() *model.Model {
	if o.Model == nil {
		return nil
	}
	return o.Model.network
}

// statedModel returns what the options state of each queue. A fact that the fit could not honour is
// refused. One from a model file or a saved analysis, which must keep opening, gets a note instead.
func (t *Trace) statedModel(opts *FitOptions) (*model.Model, error) {
	m, err := model.ForTrace(t.data, opts.network(), opts.Set)
	if err != nil {
		return nil, err
	}
	for _, fact := range opts.Set {
		if t.saved != nil && slices.Contains(t.saved.Fit.Set, fact) {
			continue
		}
		if err := fit.CheckFact(t.data, m, fact); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// Chains returns the number of chains to step, unless the run is done. It is 0 for complete data.
func (r *Run) Chains() int {
	if r.fit.Plan() == nil {
		return 0
	}
	return r.options.Chains
}

// Plan returns what [NewChain] needs, or nil if there are no chains.
func (r *Run) Plan() []byte {
	if r.fit.Plan() == nil {
		return nil
	}
	return sampled.Encode(r.fit.Plan())
}

// Add takes a chain's next batch. Chains may interleave, but the run advances
// with the slowest. Batches that come after the run is done are ignored.
func (r *Run) Add(batch []byte) error {
	if r.Done() {
		return nil
	}
	b, err := sampled.Decode[sampled.Batch](batch)
	if err != nil {
		return err
	}
	return r.fit.Add(b)
}

// Done reports whether the run has converged, made its sweeps or been stopped.
func (r *Run) Done() bool { return r.fit.Done() }

// Stop ends a run that is not yet done, and keeps what has been drawn. The reason
// is [StopTimeLimit] or [StopInterrupted].
func (r *Run) Stop(reason Stop) {
	if !r.Done() {
		r.fit.Stop()
		r.stop = reason
	}
}

// Progress says how far the run has come.
func (r *Run) Progress() Progress {
	p := r.fit.Progress()
	r.fraction = max(r.fraction, p.Fraction)
	return Progress{Fraction: r.fraction, Sweeps: p.Sweeps, Warmup: p.Warmup, Rhat: p.Rhat, ESS: p.ESS}
}

// TakeDraws returns the draws made since it was last called. A chain may have run
// past the sweeps that the result counts.
func (r *Run) TakeDraws() (taken []Draws) {
	all := r.fit.Draws()
	for chain, first := range r.taken {
		d := Draws{Chain: chain, First: first}
		for sweep := first; sweep < all.Len(chain); sweep++ {
			for q := range all.Queues() {
				d.MeanService = append(d.MeanService, all.At(chain, sweep, q, posterior.MeanService))
			}
		}
		if r.taken[chain] = all.Len(chain); d.MeanService != nil {
			taken = append(taken, d)
		}
	}
	return taken
}
