package reconstruct

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// steadyPool is an M/M/2 queue with a mean service of 0.1, a load of 0.6 and so a mean response of 0.15625.
func steadyPool(t *testing.T) (*Reference, *simulate.Truth) {
	t.Helper()
	m, err := model.Parse("pool", []byte(`{"queues": [{"name": "pool", "discipline": "fcfs", "servers": 2, "mean": 0.1}]}`))
	if err == nil {
		m, err = simulate.Settle(m)
	}
	if err != nil {
		t.Fatal(err)
	}
	rng := random.New(1, 0)
	truth := simulate.Run(m, simulate.Constant(20000, 12, rng), rng)
	r, err := NewReference(truth.Trace, []string{"*.discipline=fcfs", "*.servers=2", "*.service=exponential"})
	if err != nil {
		t.Fatal(err)
	}
	return r, truth
}

func TestReferenceIsTheTrueService(t *testing.T) {
	r, truth := steadyPool(t)
	want := r.newTally()
	for _, v := range r.visits(truth.Trace) {
		want.add(v.tier, v.bin, truth.Service[v.source], 1)
	}
	if rmse := r.RMSE(want.means()); r.Bins.Count != 50 || rmse > 1e-5 {
		t.Errorf("%d bins, with an error of %v", r.Bins.Count, rmse)
	}
}

func TestBaselinesMeetTheirOwnAssumptions(t *testing.T) {
	r, _ := steadyPool(t)
	s := r.Observe(0.5, 1)
	for name, c := range map[string]struct {
		got  Grid
		want float64
	}{
		"NoWait": {s.NoWait(), 0.15625}, "NoWaitAll": {s.NoWaitAll(), 0.15625}, "RegressionAll": {s.RegressionAll(), 0.1},
		"Formula": {s.Formula(), 0.1}, "FormulaPooled": {s.FormulaPooled(), 0.1},
	} {
		if got := stat.Mean(c.got[0], nil); math.Abs(got/c.want-1) > 0.05 {
			t.Errorf("%s has a mean service of %.4f, want %v", name, got, c.want)
		}
	}
}

// A pool's waits are not proportional to workload, so the trace is given some that are.
func TestRegressionRemovesWaitsProportionalToWorkload(t *testing.T) {
	r, truth := steadyPool(t)
	for job, workload := range recentArrivals(r.visits(truth.Trace)) {
		j := &r.posterior.Trace.Jobs[job]
		j.Departure = j.Arrival + truth.Service[job] + 0.01*workload
	}
	if got := stat.Mean(r.Observe(0.5, 1).Regression()[0], nil); math.Abs(got/0.1-1) > 0.1 {
		t.Errorf("the mean service is %.4f, want 0.1 of a response of 0.16", got)
	}
}

func TestOneServerInvertsInClosedForm(t *testing.T) {
	got := invert(&model.Queue{Discipline: discipline.PS, Servers: 1}, []float64{8}, 0.5)
	if want := 0.5 / (1 + 8*0.5); math.Abs(got-want) > 1e-9 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWorkloadIsTheLastHalfSecond(t *testing.T) {
	var visits []visit
	for _, arrival := range []float64{0.3, 0, 0.4, 0.7, 2} {
		visits = append(visits, visit{Job: trace.Job{Arrival: arrival}})
	}
	if got := recentArrivals(visits); !slices.Equal(got, []float64{1, 0, 2, 2, 0}) {
		t.Errorf("got %v", got)
	}
}

func TestAnEmptyBinTakesTheMeanOfTheOthers(t *testing.T) {
	got := tally{sums: Grid{{2, 0, 9}}, jobs: Grid{{2, 0, 3}}}.means()
	if !slices.Equal(got[0], []float64{1, 2, 3}) {
		t.Errorf("got %v", got)
	}
}

func TestInferStopsWithItsContext(t *testing.T) {
	r, _ := steadyPool(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := r.Observe(0.5, 1).Infer(ctx, 100); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
