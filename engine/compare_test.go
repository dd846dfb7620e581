package engine

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

func TestAChangeInLatencyIsTracedToItsCause(t *testing.T) {
	longtest.Skip(t)
	record := func(rate, work float64, servers int, seed uint64) *Result {
		m := mustModel(t, fmt.Sprintf(`{"queues": [{"name": "web", "discipline": "delay", "mean": 0.02}, {"name": "db", "discipline": "fcfs", "servers": %d, "mean": %v}],
			"routes": {"start": ["web"], "web": ["db"], "db": ["end"]}}`, servers, work))
		return mustFit(t, mustSimulate(t, m, SimulateOptions{Rate: rate, Tasks: 4000, Seed: seed}).Trace(), FitOptions{Model: m})
	}
	mm1 := func(rate, work float64) float64 { return work / (1 - rate*work) }
	before := record(4, 0.1, 1, 1)
	for cause, c := range map[string]struct {
		rate, work float64
		servers    int
		words      string
	}{
		"none":    {4, 0.1, 1, "no more than chance"},
		"load":    {7, 0.1, 1, "because of more load"},
		"service": {4, 0.05, 1, "changed at db (from"},
		"both":    {5.6, 0.125, 1, "both more load and more work"},
		"other":   {4, 0.1, 3, "the servers of db went from 1 to 3"},
	} {
		d, err := Compare(context.Background(), before, record(c.rate, c.work, c.servers, 2), CompareOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if t.Log(d.Summary); d.Cause != cause || !says(d.Summary, c.words) {
			t.Errorf("want %s, got %s", cause, d.Cause)
		}
		load := (mm1(c.rate, 0.1) - mm1(4, 0.1) + mm1(c.rate, c.work) - mm1(4, c.work)) / 2
		service := mm1(c.rate, c.work) - mm1(4, 0.1) - load
		if math.Abs(d.Load.Mean-load) > 3*d.Load.SD || math.Abs(d.Service.Mean-service) > 3*d.Service.SD {
			t.Errorf("%s: load %+v against %v, service %+v against %v", cause, d.Load, load, d.Service, service)
		}
	}
	if _, err := Compare(context.Background(), before, textbooks[0].fit(t, 200, 1), CompareOptions{}); err == nil || !says([]string{err.Error()}, "no tier in common") {
		t.Error(err)
	}
}
