package engine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
)

// A stopCase is a trace for one way of fitting.
type stopCase struct {
	trace *Trace
	opts  FitOptions
}

// stopCases returns them by [Result.Inference]. All leave the structures to the data.
func stopCases(t *testing.T) map[string]stopCase {
	m := mustModel(t, twoTiers)
	var wholeSeconds strings.Builder
	for i := range 60 {
		fmt.Fprintf(&wholeSeconds, `10.9.8.7 - - [01/Feb/2026:10:00:%02d +0200] "GET / HTTP/1.1" 200 5 "-" "-" rt=0.%03d ua="10.0.0.%d:80"`+"\n", i/2, 100+i*37%400, 1+i%2)
	}
	return map[string]stopCase{
		"exact":   {trace: mustSimulate(t, m, SimulateOptions{Rate: 2, Tasks: 400, Seed: 1}).Trace()},
		"imputed": {mustRead(t, wholeSeconds.String(), ReadOptions{}), FitOptions{Set: []string{"*.discipline=fcfs"}}},
		"chains":  {mustSimulate(t, m, SimulateOptions{Rate: 2, Tasks: 100, Observe: 0.4, Seed: 1}).Trace(), FitOptions{Chains: 2, Sweeps: 20}},
	}
}

// A watchedContext counts how often it is asked after its end. Work asks at every turn, so
// that is the turns that it took to stop.
type watchedContext struct {
	context.Context
	lateTurns int
}

func (c *watchedContext) Err() error {
	err := c.Context.Err()
	if err != nil {
		c.lateTurns++
	}
	return err
}

// startUntil ends a run's start for a cause, once its progress has reached a fraction.
func (c stopCase) startUntil(t *testing.T, fraction float64, cause error) *Run {
	t.Helper()
	parent, stop := context.WithCancelCause(t.Context())
	defer stop(nil)
	ctx := &watchedContext{Context: parent}
	c.opts.Progress = func(p Progress) {
		if p.Fraction >= fraction {
			stop(cause)
		}
	}
	run, err := StartRun(ctx, c.trace, c.opts)
	if err != nil {
		t.Fatal(err)
	}
	const mostLateTurns = 10 // each loop that is under way asks once more
	if !run.Done() || ctx.lateTurns == 0 || ctx.lateTurns > mostLateTurns {
		t.Fatalf("at %v: done %v, after %d more turns", fraction, run.Done(), ctx.lateTurns)
	}
	return run
}

func hasNote(r *Result, code, option string) bool {
	return slices.ContainsFunc(r.Notes, func(n Note) bool { return n.Code == code && n.Option == option })
}

func isStoppedError(err error) bool {
	input, ok := errors.AsType[*InputError](err)
	return ok && input.Code == "stopped" && input.Option == "time-limit"
}

func TestProgressRisesThroughEveryPath(t *testing.T) {
	for inference, c := range stopCases(t) {
		var all, beforeChains []float64
		c.opts.Progress = func(p Progress) {
			all = append(all, p.Fraction)
			if p.Sweeps == 0 {
				beforeChains = append(beforeChains, p.Fraction)
			}
		}
		result := mustFit(t, c.trace, c.opts)
		if result.Inference != inference || result.Rough || c.trace.Complete() != (inference != "chains") {
			t.Errorf("%s: inference %q, rough %v, complete %v", inference, result.Inference, result.Rough, c.trace.Complete())
		}
		last := all[len(all)-1]
		if !slices.IsSorted(all) || all[0] < 0 || last < 0.9 || last > 1 {
			t.Errorf("%s: from %v to %v, sorted %v", inference, all[0], last, slices.IsSorted(all))
		}
		if steps := len(slices.Compact(beforeChains)); steps < 5 {
			t.Errorf("%s: only %d steps before any chain", inference, steps)
		}
	}
}

func TestACompleteFitStopsAnywhereAndSaysWhatItHas(t *testing.T) {
	cases := stopCases(t)
	for inference, fractions := range map[string][]float64{"exact": {0, 0.3, 0.6, 0.75, 0.9}, "imputed": {0, 0.05, 0.2, 0.5, 0.8}} {
		c := cases[inference]
		var unexamined []int
		for _, fraction := range fractions {
			result := c.startUntil(t, fraction, context.DeadlineExceeded).Result()
			t.Run(fmt.Sprint(inference, " at ", fraction), func(t *testing.T) {
				wantCoherent(t, result, c.trace)
				if result.Rough {
					wantRough(t, result)
				} else if inference == "exact" || !hasNote(result, "not_converged", "time-limit") {
					t.Errorf("not rough, with the notes %v", result.Notes)
				}
			})
			unexamined = append(unexamined, len(slices.DeleteFunc(slices.Clone(result.Queues), func(q QueueResult) bool { return !q.Unexamined })))
		}
		slices.Reverse(unexamined)
		if !slices.IsSorted(unexamined) || unexamined[0] != 0 || unexamined[len(unexamined)-1] != len(c.trace.data.Queues) {
			t.Errorf("%s: unexamined queues, from the last stop to the first: %v", inference, unexamined)
		}
	}
}

// wantCoherent checks a result that ran out of time.
func wantCoherent(t *testing.T, r *Result, trace *Trace) {
	t.Helper()
	if r.Stop != StopTimeLimit || r.Converged || says(r.Summary, "healthy") {
		t.Errorf("stop %q, converged %v: %q", r.Stop, r.Converged, r.Summary)
	}
	if logged := trace.Inspect().MeanResponse; math.Abs(r.Breakdown.total()-logged) > 0.01*logged {
		t.Errorf("the parts add up to %v, and the log has %v", r.Breakdown.total(), logged)
	}
	wantNoNullList(t, "result", generic(t, r))
	if err := errors.Join(r.WriteJobs(io.Discard), r.WriteDraws(io.Discard)); err != nil {
		t.Error(err)
	}
}

func wantRough(t *testing.T, r *Result) {
	t.Helper()
	if !hasNote(r, "stopped", "time-limit") || len(r.Findings)+len(r.Checks) > 0 {
		t.Errorf("notes %v, findings %v, %d checks", r.Notes, r.Findings, len(r.Checks))
	}
	for _, q := range r.Queues {
		anySplit := q.MeanService.Low == 0 && q.MeanWait.Low == 0 && q.MeanWait.High > 0
		if q.Unexamined != anySplit || q.Unexamined != (len(q.Candidates) == 0) {
			t.Errorf("%+v", q)
		}
		if q.Unexamined && (says(r.Summary, "work at") || !says(r.Summary, "anything from")) {
			t.Errorf("%s was not examined, but: %q", q.Name, r.Summary)
		}
	}
	_, predictErr := Predict(t.Context(), r, PredictOptions{})
	_, detectErr := Detect(t.Context(), r, DetectOptions{})
	_, compareErr := Compare(t.Context(), r, r, CompareOptions{})
	if !isStoppedError(predictErr) || !isStoppedError(detectErr) || !isStoppedError(compareErr) {
		t.Errorf("predict: %v; detect: %v; compare: %v", predictErr, detectErr, compareErr)
	}
}

func TestASampleStopsInItsSearch(t *testing.T) {
	c := stopCases(t)["chains"]
	for _, fraction := range []float64{0, 0.01, 0.03} {
		r := c.startUntil(t, fraction, context.Canceled).Result()
		if r.Stop != StopInterrupted || r.Sweeps != 0 || len(r.Summary) > 0 || len(r.Notes) != 1 || !hasNote(r, "stopped", "") {
			t.Errorf("at %v: stop %q after %d sweeps, with %q and %v", fraction, r.Stop, r.Sweeps, r.Summary, r.Notes)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Fit(ended, c.trace, c.opts); !isStoppedError(err) || !strings.Contains(err.Error(), "choosing each queue's") {
		t.Errorf("got %v", err)
	}
}

func TestAStoppedCompleteFitIsFinishedWhenItIsReopened(t *testing.T) {
	c := stopCases(t)["exact"]
	stopped := c.startUntil(t, 0.3, context.Canceled).Result()
	reopened := mustRead(t, savedBytes(t, stopped, PredictOptions{}), ReadOptions{})
	if !reopened.Saved().Result.Rough {
		t.Error("the saved result is not rough")
	}
	if jsonOf(t, mustFit(t, reopened, reopened.Saved().Fit)) != jsonOf(t, mustFit(t, c.trace, c.opts)) {
		t.Error("the result is not that of a whole fit")
	}
}
