package engine

import (
	"cmp"
	"context"
	"errors"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// FitOptions are the choices of a fit. The zero value is the default for each.
type FitOptions struct {
	Model *Model   // what is known of the network; the rest is chosen from the data
	Set   []string // more facts, each NAME.KEY=VALUE, which override the model

	Method  string // bayes, or em for stochastic EM
	Sampler string // auto, or slice for the paper's sampler alone
	Chains  int    // 4 by default
	Sweeps  int    // per chain, warm-up included; by default, until converged
	Seed    uint64 // the same seed gives the same result

	// Progress, if set, is called now and then by [Fit] and [StartRun], on their goroutine.
	Progress func(Progress)
}

// Disciplines returns the names that a model or a fact may give as a queue's discipline.
func Disciplines() []string { return discipline.Names() }

const defaultChains = 4

func (o *FitOptions) settle() (infer.Options, error) {
	var err error
	switch {
	case o.Method != "" && o.Method != "bayes" && o.Method != "em":
		err = fault.NewOption(fault.BadValue, "method", "the method is bayes or em, not %q", o.Method)
	case o.Sampler != "" && o.Sampler != "auto" && o.Sampler != "slice":
		err = fault.NewOption(fault.BadValue, "sampler", "the sampler is auto or slice, not %q", o.Sampler)
	case o.Chains < 0:
		err = fault.NewOption(fault.BadValue, "chains", "the number of chains is 1 or more, not %d", o.Chains)
	case limit.Chains.Passed(o.Chains):
		err = fault.AsOption("chains", limit.Chains.Refusal(float64(o.Chains)))
	case o.Sweeps < 0:
		err = fault.NewOption(fault.BadValue, "sweeps", "the number of sweeps is 1 or more, not %d", o.Sweeps)
	}
	return infer.Options{
		SliceOnly: o.Sampler == "slice", EM: o.Method == "em",
		Chains: cmp.Or(o.Chains, defaultChains), Sweeps: o.Sweeps, Seed: o.Seed,
	}, err
}

// Fit splits a trace's response times into waiting and service. Chains run in
// parallel, no more at once than there are processors.
//
// When ctx ends, Fit returns what it has, with [Result.Stop] saying why. Of complete data that may
// be a [Result.Rough] one. Of a sample it is the draws so far, or an error if there are none.
func Fit(ctx context.Context, t *Trace, opts FitOptions) (*Result, error) {
	r, err := StartRun(ctx, t, opts)
	if err != nil {
		return nil, err
	}
	err = r.fit.Finish(ctx, func() {
		if opts.Progress != nil {
			opts.Progress(r.Progress())
		}
	})
	if err != nil {
		return nil, err
	}
	r.Stop(stopOf(ctx))
	result := r.Result()
	if result.Sweeps == 0 {
		return nil, stoppedBeforeDraws(result.detail.posterior)
	}
	return result, nil
}

// stopOf says why a context has ended.
func stopOf(ctx context.Context) Stop {
	if errors.Is(context.Cause(ctx), context.DeadlineExceeded) {
		return StopTimeLimit
	}
	return StopInterrupted
}

func stoppedBeforeDraws(p *posterior.Posterior) error {
	cause := "the fit was stopped before its first draw; give it more time, or fit a shorter stretch of the trace (--from, --until)"
	if p.Stopped {
		cause = "the fit was stopped before its first draw, while it was choosing each queue's discipline and servers; give it more time, or state them and the service with --set, which skips that step"
	}
	return fault.About("time-limit", fault.NewInput(fault.Stopped, "%s", cause))
}
