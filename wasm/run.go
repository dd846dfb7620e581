//go:build js && wasm

package wasm

import (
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

func (h *runHost) start(args []js.Value) (_ any, err error) {
	model, options := args[0], args[1]
	var opts engine.FitOptions
	if err := decodeOptions(options, &opts); err != nil {
		return nil, err
	}
	if model.Truthy() {
		if opts.Model, err = readModel(fileFromJS(model)); err != nil {
			return nil, err
		}
	}
	started := map[string]any{}
	h.seed = seedOf(options, opts.Seed, defaultSeed)
	if saved := h.trace.Saved(); saved != nil {
		h.seed = seedOf(options, opts.Seed, saved.Fit.Seed)
		opts = saved.With(opts)
		if started["saved"], err = describeSaved(saved); err != nil {
			return nil, err
		}
	}
	opts.Seed = h.seed
	if h.run, err = engine.NewRun(h.trace, opts); err != nil {
		return nil, err
	}
	if h.run.Chains() > 0 {
		debug.SetGCPercent(samplingGCPercent)
	}
	started["chains"] = h.run.Chains()
	started["plan"] = bytesToJS(h.run.Plan())
	return started, nil
}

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
	return map[string]any{"done": h.run.Done(), "sweeps": h.run.Progress().Sweeps}, nil
}

func (h *runHost) stop(args []js.Value) (any, error) {
	h.run.Stop(engine.Stop(args[0].String()))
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
