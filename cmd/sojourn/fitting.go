package main

import (
	"context"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
)

const defaultTimeLimit = "2m"

// fittingFlags are the flags of every command that fits a trace.
type fittingFlags struct {
	reading          readFlags
	options          engine.FitOptions
	model, timeLimit string
	seedGiven        bool
	limit            time.Duration // 0 for none
}

func (f *fittingFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.model, "model", "", "a model `FILE` with what is known")
	flags.StringArrayVar(&f.options.Set, "set", nil, "a known fact as `NAME.KEY=VALUE`; NAME is a queue, a tier or *, and KEY is discipline, servers, service, holds, pooled, balance or priority")
	f.reading.register(command)
	flags.StringVar(&f.options.Method, "method", "", "the `METHOD`: bayes or em (default bayes)")
	flags.StringVar(&f.options.Sampler, "sampler", "", "the `SAMPLER`: auto or slice (default auto)")
	flags.IntVar(&f.options.Chains, "chains", 0, "run `N` chains (default 4)")
	flags.IntVar(&f.options.Sweeps, "sweeps", 0, "run `N` sweeps per chain, warm-up included (default: until converged)")
	flags.StringVar(&f.timeLimit, "time-limit", "", "stop after this `DURATION`, such as 30s or 10m; 0 for never (default "+defaultTimeLimit+", or never with --sweeps or in the fit of a complete log)")
	flags.Uint64Var(&f.options.Seed, "seed", defaultSeed, "the same `SEED` gives the same result")
}

// open checks the flags, opens the files and reads the model.
func (f *fittingFlags) open(command *cobra.Command, in *inputs, paths []string) (files []engine.File, err error) {
	if err := rejectZero(command, "chains", "sweeps"); err != nil {
		return nil, err
	}
	f.seedGiven = command.Flags().Changed("seed")
	if f.limit, err = f.parseLimit(); err != nil {
		return nil, err
	}
	if files, err = f.reading.open(command, in, paths); err == nil && f.model != "" {
		f.options.Model, err = in.readModel(f.model)
	}
	return files, err
}

func (f *fittingFlags) parseLimit() (time.Duration, error) {
	text := f.timeLimit
	if text == "" && f.options.Sweeps > 0 {
		return 0, nil
	} else if text == "" {
		text = defaultTimeLimit
	}
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit < 0 {
		return 0, usagef("--time-limit takes a duration such as 30s or 10m, not %q", f.timeLimit)
	}
	return limit, nil
}

// fit reads opened files and fits them.
func (f *fittingFlags) fit(files []engine.File) (*engine.Result, error) {
	trace, err := f.reading.read(files)
	if err != nil {
		return nil, err
	}
	return f.fitTrace(trace)
}

func (f *fittingFlags) fitTrace(trace *engine.Trace) (*engine.Result, error) {
	options := f.optionsFor(trace)
	limit := f.limit
	if f.timeLimit == "" && trace.Complete() {
		limit = 0 // the default is for chains, which may never converge
	}
	ctx, stop := stageWithin(limit)
	defer stop()
	bar := newProgressBar()
	defer bar.close()
	options.Progress = bar.showFit
	return engine.Fit(ctx, trace, options)
}

// optionsFor lays the flags that were given over the options of a saved analysis.
func (f *fittingFlags) optionsFor(trace *engine.Trace) engine.FitOptions {
	saved := trace.Saved()
	if saved == nil {
		return f.options
	}
	options := saved.With(f.options)
	options.Seed = saved.Fit.Seed
	if f.seedGiven {
		options.Seed = f.options.Seed
	}
	return options
}

// stage returns the context of one long step, which Ctrl-C or the time limit ends.
func (f *fittingFlags) stage() (context.Context, context.CancelFunc) { return stageWithin(f.limit) }

// stageWithin takes 0 for no limit.
func stageWithin(limit time.Duration) (context.Context, context.CancelFunc) {
	ctx, stop := interruptible()
	if limit == 0 {
		return ctx, stop
	}
	ctx, cancel := context.WithTimeout(ctx, limit)
	return ctx, func() { cancel(); stop() }
}
