//go:build js && wasm

package wasm

import (
	"context"
	"iter"
	"syscall/js"
	"time"

	"github.com/sojourn/sojourn/engine"
)

// An inquiryHost runs the start of a fit, forecasts, detections and comparisons as coroutines, by id. A worker
// sees no message while WebAssembly runs, so each pauses when the engine reports its progress.
type inquiryHost struct {
	run  *runHost
	open map[int]inquiry
}

// shortestStep keeps the messages between steps from slowing work that reports very often.
const shortestStep = 30 * time.Millisecond

type inquiry struct {
	next func() (step, error, bool)
	// stop has the work hurry to its last step, and abandon ends it with none.
	stop    context.CancelCauseFunc
	abandon func()
}

// A step is the InquiryStep of protocol.ts.
type step struct {
	Fraction float64 `json:"fraction"`
	Answer   any     `json:"answer"`
	Done     bool    `json:"done"`
}

// start returns the settings of a saved analysis, or else null.
func (h *inquiryHost) start(args []js.Value) (any, error) {
	opts, settings, err := h.run.fitOptions(args[1], args[2])
	if err != nil {
		return nil, err
	}
	starting := begin(func(ctx context.Context, progress func(float64, *int)) (*int, error) {
		opts.Progress = func(p engine.Progress) { progress(p.Fraction, nil) }
		chains, err := h.run.start(ctx, opts)
		return &chains, err
	})
	h.open[args[0].Int()] = starting
	h.run.stopStart = starting.stop
	return settings, nil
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
	ctx, stop := context.WithCancelCause(context.Background())
	next, release := iter.Pull2(func(yield func(step, error) bool) {
		var resumed time.Time
		wanted := true
		answer, err := work(ctx, func(fraction float64, sofar *Answer) {
			if ctx.Err() != nil || sofar == nil && time.Since(resumed) < shortestStep {
				return
			}
			wanted = yield(step{Fraction: fraction, Answer: sofar}, nil)
			resumed = time.Now()
		})
		if wanted {
			yield(step{Fraction: 1, Answer: answer, Done: true}, err)
		}
	})
	abandon := func() {
		stop(context.Canceled)
		release()
	}
	return inquiry{next, stop, abandon}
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
