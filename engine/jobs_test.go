package engine_test

import (
	"bytes"
	"iter"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func TestAChainRedrawsHiddenJobsAroundTheObservedOnes(t *testing.T) {
	m, err := engine.ParseModel("model", []byte(`{"queues": [
		{"name": "web", "discipline": "ps", "mean": 0.05}, {"name": "db", "discipline": "fcfs", "mean": 0.06}],
		"routes": {"start": ["web"], "web": ["db"], "db": ["end"]}}`))
	if err != nil {
		t.Fatal(err)
	}
	sim, err := engine.Simulate(m, engine.SimulateOptions{Rate: 10, Tasks: 200, Observe: 0.3})
	if err != nil {
		t.Fatal(err)
	}
	run, err := engine.NewRun(sim.Trace(), engine.FitOptions{Model: m})
	if err != nil {
		t.Fatal(err)
	}
	only := func(hidden bool, jobs iter.Seq[engine.Job]) []engine.Job {
		return slices.DeleteFunc(slices.Collect(jobs), func(j engine.Job) bool { return j.Hidden != hidden })
	}
	observed, before := only(false, sim.Jobs()), only(true, sim.Jobs())
	if len(observed) != 2*run.Result().Tasks.Observed || len(observed)+len(before) != 400 {
		t.Fatalf("%d observed and %d hidden jobs", len(observed), len(before))
	}

	watched, _ := engine.NewChain(run.Plan(), 0)
	unwatched, _ := engine.NewChain(run.Plan(), 0)
	sweeps := 0
	watched.Watch(func(sweep int, jobs iter.Seq[engine.Job]) {
		pinned := slices.EqualFunc(observed, only(false, jobs), func(a, b engine.Job) bool {
			return a.Queue == b.Queue && a.Arrival == b.Arrival && math.Abs(a.Departure-b.Departure) < 1e-9
		})
		hidden := only(true, jobs)
		if redrawn := !slices.Equal(hidden, before); sweep != sweeps || !pinned || !redrawn {
			t.Errorf("sweep %d, seen as %d: observed jobs stay %v, hidden ones move %v", sweeps, sweep, pinned, redrawn)
		}
		sweeps, before = sweeps+1, hidden
	})
	for sweeps < 10 {
		if !bytes.Equal(watched.Next(), unwatched.Next()) {
			t.Fatal("watching changed the draws")
		}
	}
}

func TestARareLoopThatAllButNeverEndsIsRefused(t *testing.T) {
	_, err := engine.ParseModel("model", []byte(`{"queues": [{"name": "a"}, {"name": "b"}],
		"routes": {"start": ["a"], "a": {"b": 1e-8, "end": 1}, "b": {"b": 1, "end": 1e-300}}}`))
	if err == nil || !strings.Contains(err.Error(), "too many jobs on average: the limit is 1,000") {
		t.Errorf("got %v", err)
	}
}
