//go:build js && wasm

package wasm

import (
	"context"
	"iter"
	"syscall/js"

	"github.com/sojourn/sojourn/engine"
)

// An inquiryHost runs forecasts, detections and comparisons as coroutines, by id. A worker sees no message
// while WebAssembly runs, so each pauses whenever the engine reports its progress.
type inquiryHost struct {
	run  *runHost
	open map[int]inquiry
}

type inquiry struct {
	next    func() (step, error, bool)
	abandon func()
}

// A step is the InquiryStep of protocol.ts.
type step struct {
	Fraction float64 `json:"fraction"`
	Answer   any     `json:"answer"`
	Done     bool    `json:"done"`
}

func (h *inquiryHost) predict(args []js.Value) (any, error) {
	id, options, schedule := args[0].Int(), args[1], args[2]
	var opts engine.PredictOptions
	if err := decodeOptions(options, &opts); err != nil {
		return nil, err
	}
	if schedule.Truthy() {
		opts.Schedule = new(fileFromJS(schedule))
	}
	h.open[id] = begin(func(ctx context.Context, progress func(float64, *engine.Forecast)) (*engine.Forecast, error) {
		opts.Progress = progress
		opts.Seed = seedOf(options, opts.Seed, h.run.seed)
		return engine.Predict(ctx, h.run.result(), opts)
	})
	return nil, nil
}

func (h *inquiryHost) detect(args []js.Value) (any, error) {
	var opts engine.DetectOptions
	if err := decodeOptions(args[1], &opts); err != nil {
		return nil, err
	}
	h.open[args[0].Int()] = begin(func(ctx context.Context, progress func(float64, *engine.Detection)) (*engine.Detection, error) {
		opts.Progress = progress
		opts.Seed = seedOf(args[1], opts.Seed, h.run.seed)
		return engine.Detect(ctx, h.run.result(), opts)
	})
	return nil, nil
}

// compare sets the run's result beside the one that was kept.
func (h *inquiryHost) compare(args []js.Value) (any, error) {
	h.open[args[0].Int()] = begin(func(ctx context.Context, progress func(float64, *engine.Difference)) (*engine.Difference, error) {
		return engine.Compare(ctx, h.run.kept, h.run.result(), engine.CompareOptions{
			Seed: h.run.seed, Progress: func(fraction float64) { progress(fraction, nil) },
		})
	})
	return nil, nil
}

// begin does none of the work yet.
func begin[Answer any](work func(context.Context, func(float64, *Answer)) (*Answer, error)) inquiry {
	ctx, cancel := context.WithCancel(context.Background())
	next, stop := iter.Pull2(func(yield func(step, error) bool) {
		answer, err := work(ctx, func(fraction float64, sofar *Answer) {
			if ctx.Err() == nil {
				yield(step{Fraction: fraction, Answer: sofar}, nil)
			}
		})
		if ctx.Err() == nil {
			yield(step{Fraction: 1, Answer: answer, Done: true}, err)
		}
	})
	return inquiry{next, func() { cancel(); stop() }}
}

func (h *inquiryHost) advance(args []js.Value) (any, error) {
	s, err, _ := h.open[args[0].Int()].next()
	if err != nil {
		return nil, err
	}
	return asObject(s)
}

// end frees an inquiry, whether it is done, failed or under way.
func (h *inquiryHost) end(args []js.Value) (any, error) {
	id := args[0].Int()
	if i, ok := h.open[id]; ok {
		delete(h.open, id)
		i.abandon()
	}
	return nil, nil
}
