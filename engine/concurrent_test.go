package engine

import (
	"context"
	"runtime"
	"sync"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

// `make test-race` runs the tests with "Concurrent" in their names under the race detector.
// Their callbacks count with no lock, so that it also finds any two calls that overlap.

// withProcessors lets the engine start so many goroutines, however many cores there are.
func withProcessors(t *testing.T, n int) {
	before := runtime.GOMAXPROCS(n)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

func TestConcurrentChainsGiveTheResultOfOneAtATime(t *testing.T) {
	longtest.Skip(t)
	trace, model := smallSample(t)
	for name, opts := range map[string]FitOptions{"a model": {Model: model}, "no model": {}} {
		calls := 0
		opts.Chains = 3
		opts.Sweeps = 40
		opts.Progress = func(Progress) { calls++ }
		withProcessors(t, 1)
		want := jsonOf(t, mustFit(t, trace, opts))
		withProcessors(t, 4)
		if got := jsonOf(t, mustFit(t, trace, opts)); got != want || calls == 0 {
			t.Errorf("with %s, after %d calls of Progress:\n%s\nwant\n%s", name, calls, got, want)
		}
	}
}

func TestConcurrentForecastsFromOneResultMatchThoseMadeInTurn(t *testing.T) {
	withProcessors(t, 4)
	sample, model := smallSample(t)
	complete := mustSimulate(t, model, SimulateOptions{Rate: 2, Tasks: 400, Seed: 1}).Trace()
	questions := []PredictOptions{
		{Load: 1.2},
		{Load: 1.2, Seed: 2},
		{Change: []string{"db.servers=4"}},
		{Rate: 3, Change: []string{"web.replicas=3", "*.speed=2"}},
		{Target: "p95=3s"},
	}
	for name, fit := range map[string]func() *Result{
		"a sample":      func() *Result { return mustFit(t, sample, FitOptions{Model: model, Chains: 2, Sweeps: 40}) },
		"complete data": func() *Result { return mustFit(t, complete, FitOptions{Model: model}) },
	} {
		// No forecast has been asked of this result, so they also race for what it works out once.
		result := fit()
		forecasts := make([]*Forecast, len(questions))
		var asked sync.WaitGroup
		for i, question := range questions {
			asked.Go(func() {
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				question.Progress = stopAtAnswer(1, cancel)
				var err error
				if forecasts[i], err = Predict(ctx, result, question); err != nil {
					t.Error(err)
				}
			})
		}
		asked.Wait()
		alone := fit()
		for i, question := range questions {
			got := jsonOf(t, forecasts[i])
			if want := jsonOf(t, roughly(t, alone, question)); got != want {
				t.Errorf("%s, question %d:\n%s\nwant\n%s", name, i, got, want)
			}
		}
	}
}

func TestConcurrentWorkOfDetectAndCompareGivesTheSameAnswer(t *testing.T) {
	model := mustModel(t, twoTiers)
	before := mustFit(t, mustSimulate(t, model, SimulateOptions{Rate: 1, Tasks: 100, Seed: 1}).Trace(), FitOptions{Model: model})
	after := mustFit(t, mustSimulate(t, model, SimulateOptions{Rate: 2, Tasks: 100, Seed: 2}).Trace(), FitOptions{Model: model})
	calls := 0
	answers := func(processors int) string {
		withProcessors(t, processors)
		difference, err := Compare(t.Context(), before, after, CompareOptions{Progress: func(float64) { calls++ }})
		if err != nil {
			t.Fatal(err)
		}
		detection := mustDetect(t.Context(), t, after, DetectOptions{Progress: func(float64, *Detection) { calls++ }})
		return jsonOf(t, []any{difference, detection})
	}
	want := answers(1)
	if got := answers(4); got != want || calls == 0 {
		t.Errorf("after %d calls of Progress:\n%s\nwant\n%s", calls, got, want)
	}
}
