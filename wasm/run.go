//go:build js && wasm

package wasm

import (
	"context"
	"io"
	"runtime/debug"
	"syscall/js"

	"github.com/sojourn/sojourn/engine"
)

// A runHost is the state of the worker that reads the files and gathers the
// chains' batches.
type runHost struct {
	trace *engine.Trace
	run   *engine.Run
	seed  uint64
	// stopStart is set while a run is being started.
	stopStart context.CancelCauseFunc
	// aliased takes the place of the run's result while it is set.
	aliased *engine.Result
	// kept is the result of an earlier run, to compare with.
	kept *engine.Result
}

// samplingGCPercent keeps the heap close to the draws, which are most of it and cost nothing to mark.
const samplingGCPercent = 30

// defaultSeed is the command's, so that both give the same answer.
const defaultSeed = 1

// seedOf returns the seed among some options, or else the fallback.
func seedOf(options js.Value, given, fallback uint64) uint64 {
	if options.Get("seed").Type() == js.TypeNumber {
		return given
	}
	return fallback
}

func (h *runHost) result() *engine.Result {
	if h.aliased != nil {
		return h.aliased
	}
	return h.run.Result()
}

func (h *runHost) read(args []js.Value) (_ any, err error) {
	logs, counts, options := args[0], args[1], args[2]
	var opts engine.ReadOptions
	if err := decodeOptions(options, &opts); err != nil {
		return nil, err
	}
	if counts.Truthy() {
		opts.Counts = new(fileFromJS(counts))
	}
	files := make([]engine.File, logs.Length())
	for i := range files {
		files[i] = fileFromJS(logs.Index(i))
	}
	if h.trace, err = engine.Read(files, opts); err != nil {
		return nil, err
	}
	return asObject(h.trace.Inspect())
}

// fitOptions also returns the settings of a saved analysis, or else nil.
func (h *runHost) fitOptions(model, options js.Value) (opts engine.FitOptions, settings any, err error) {
	if err := decodeOptions(options, &opts); err != nil {
		return opts, nil, err
	}
	if model.Truthy() {
		opts.Model, err = readModel(fileFromJS(model))
		if err != nil {
			return opts, nil, err
		}
	}
	saved := h.trace.Saved()
	if saved == nil {
		opts.Seed = seedOf(options, opts.Seed, defaultSeed)
		return opts, nil, nil
	}
	seed := seedOf(options, opts.Seed, saved.Fit.Seed)
	opts = saved.With(opts)
	opts.Seed = seed
	settings, err = describeSaved(saved)
	return opts, settings, err
}

// start returns the number of chains to step.
func (h *runHost) start(ctx context.Context, opts engine.FitOptions) (int, error) {
	run, err := engine.StartRun(ctx, h.trace, opts)
	h.stopStart = nil
	if err != nil {
		return 0, err
	}
	h.run = run
	h.seed = opts.Seed
	if run.Done() {
		return 0, nil
	}
	debug.SetGCPercent(samplingGCPercent)
	return run.Chains(), nil
}

func (h *runHost) plan([]js.Value) (any, error) { return bytesToJS(h.run.Plan()), nil }

func describeSaved(s *engine.Saved) (any, error) {
	q := s.Predict
	return asObject(savedSettings{
		Set:      append([]string{}, s.Fit.Set...),
		Model:    s.Fit.Model != nil,
		Forecast: savedQuestion{Load: q.Load, Rate: q.Rate, Change: append([]string{}, q.Change...), Target: q.Target},
	})
}

func readModel(file engine.File) (*engine.Model, error) {
	const enough = 64 << 20 // to be past the limit, which ParseModel then names
	data, err := io.ReadAll(io.LimitReader(file.Reader, enough))
	if err != nil {
		return nil, &engine.InputError{File: file.Name, Cause: err.Error(), Code: "unreadable", Option: "model"}
	}
	return engine.ParseModel(file.Name, data)
}

func (h *runHost) add(args []js.Value) (any, error) {
	if err := h.run.Add(bytesFromJS(args[0])); err != nil {
		return nil, err
	}
	progress := h.run.Progress()
	return map[string]any{"done": h.run.Done(), "sweeps": progress.Sweeps, "fraction": progress.Fraction}, nil
}

func (h *runHost) stop(args []js.Value) (any, error) {
	reason := engine.Stop(args[0].String())
	switch {
	case h.stopStart == nil:
		h.run.Stop(reason)
	case reason == engine.StopTimeLimit:
		h.stopStart(context.DeadlineExceeded)
	default:
		h.stopStart(context.Canceled)
	}
	return js.Undefined(), nil
}

func (h *runHost) snapshot([]js.Value) (any, error) {
	progress, err := asObject(h.run.Progress())
	if err != nil {
		return nil, err
	}
	result, err := asObject(h.run.Result())
	if err != nil {
		return nil, err
	}
	draws := []any{}
	for _, d := range h.run.TakeDraws() {
		draws = append(draws, map[string]any{"chain": d.Chain, "first": d.First, "meanService": floatsToJS(d.MeanService)})
	}
	return map[string]any{"progress": progress, "result": result, "draws": draws}, nil
}

func (h *runHost) request(args []js.Value) (any, error) {
	request, err := h.result().Request(args[0].String())
	if err != nil {
		return nil, err
	}
	return asObject(request)
}

func (h *runHost) useAliases(args []js.Value) (any, error) {
	h.aliased = nil
	if args[0].Bool() {
		h.aliased, _ = h.run.Result().WithAliases()
	}
	return asObject(h.result())
}

func (h *runHost) keep([]js.Value) (any, error) {
	h.kept = h.run.Result()
	return nil, nil
}
