package engine

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

func truthRows(t testing.TB, s *Simulation) []jobRow {
	t.Helper()
	var text bytes.Buffer
	if err := s.WriteTruth(&text); err != nil {
		t.Fatal(err)
	}
	return jobRows(t, text.Bytes())
}

func TestEveryWayOfBeingObservedFindsTheTruth(t *testing.T) {
	longtest.Skip(t)
	m := mustModel(t, twoTiers)
	rows := truthRows(t, mustSimulate(t, m, SimulateOptions{Rate: 1, EndRate: 3, Tasks: 1500, Seed: 1}))
	header := "task,queue,arrival,departure\n"
	sample, ends, entered := header, header, make([]int, 1+int(rows[len(rows)-2].arrival/20))
	for i := 0; i < len(rows); i += 2 {
		web, db := rows[i], rows[i+1]
		entered[int(web.arrival/20)]++
		ends += fmt.Sprintf("%s,%s,%v,\n%[1]s,db,,%[4]v\n", web.task, web.queue, web.arrival, db.departure)
		if i%6 == 0 {
			sample += fmt.Sprintf("%s,%s,%v,%v\n%[1]s,db,%[4]v,%[5]v\n", web.task, web.queue, web.arrival, web.departure, db.departure)
		}
	}
	var counts string
	for i, n := range entered {
		counts += fmt.Sprintf("%d,%d\n", 20*i, n)
	}
	for name, c := range map[string]struct {
		trace  *Trace
		hidden int
	}{
		"counts":         {mustRead(t, sample, ReadOptions{Counts: &File{"counts.csv", strings.NewReader(counts)}}), 1000},
		"sampling rate":  {mustRead(t, sample, ReadOptions{SampleRate: 1.0 / 3}), 1000},
		"entry and exit": {mustRead(t, ends, ReadOptions{}), 0},
	} {
		t.Run(name, func(t *testing.T) {
			result := mustFit(t, c.trace, FitOptions{Model: m, Chains: 2, Sweeps: 400})
			checkMeans(t, result, m)
			if result.Tasks.Hidden < c.hidden*98/100 || result.Tasks.Hidden > c.hidden || warned(result, "ended before") {
				t.Errorf("tasks %+v, warnings %q", result.Tasks, result.Warnings)
			}
			for _, q := range result.Queues {
				if e := q.MeanService; e.SD > 0.15*e.Mean {
					t.Errorf("%s is barely known: %+v", q.Name, e)
				}
			}
			for _, row := range fittedJobs(t, result) {
				if math.Abs(row.departure-row.arrival-row.wait-row.service) > 1e-4 {
					t.Fatalf("the times do not add up: %+v", row)
				}
			}
		})
	}
}

func TestEMAndTheSliceSamplerAgreeWithTheDefault(t *testing.T) {
	longtest.Skip(t)
	trace, m := smallSample(t)
	want := mustFit(t, trace, FitOptions{Model: m})
	for warning, opts := range map[string]FitOptions{"EM gives": {Method: "em"}, "slice sampler": {Sampler: "slice"}} {
		opts.Model, opts.Sweeps = m, 1000
		got := mustFit(t, trace, opts)
		for i, q := range got.Queues {
			if e := want.Queues[i].MeanService; math.Abs(q.MeanService.Mean-e.Mean) > 0.5*e.SD {
				t.Errorf("%s, %s: %+v against %+v", warning, q.Name, q.MeanService, e)
			}
		}
		if !warned(got, warning) {
			t.Errorf("no warning with %q in %q", warning, got.Warnings)
		}
	}
}

func TestPoolingHelpsARareReplicaAndKeepsASlowOne(t *testing.T) {
	longtest.Skip(t)
	m := mustModel(t, `{"queues": [
		{"name": "web1", "tier": "web", "discipline": "ps", "mean": 0.1}, {"name": "web2", "tier": "web", "discipline": "ps", "mean": 0.1},
		{"name": "web3", "tier": "web", "discipline": "ps", "mean": 0.1}, {"name": "web4", "tier": "web", "discipline": "ps", "mean": 0.3},
		{"name": "web5", "tier": "web", "discipline": "ps", "mean": 0.1}],
		"routes": {"start": {"web1": 0.25, "web2": 0.25, "web3": 0.25, "web4": 0.24, "web5": 0.01},
			"web1": ["end"], "web2": ["end"], "web3": ["end"], "web4": ["end"], "web5": ["end"]}}`)
	for _, observe := range []float64{1, 0.4} {
		trace := mustSimulate(t, m, SimulateOptions{Rate: 4, Tasks: int(500 / observe), Observe: observe, Seed: 1}).Trace()
		apart := mustFit(t, trace, FitOptions{Model: m, Sweeps: 400})
		pooled := mustFit(t, trace, FitOptions{Model: m, Sweeps: 400, Set: []string{"web.pooled=true"}})
		checkMeans(t, pooled, m)
		if a, p := apart.Queues[4].MeanService, pooled.Queues[4].MeanService; p.SD/p.Mean > 0.8*a.SD/a.Mean {
			t.Errorf("observing %v, the rare replica is %+v apart and %+v pooled", observe, a, p)
		}
		if slow := queuesFound(pooled, "slow"); !slices.Equal(slow, []string{"web4"}) {
			t.Errorf("observing %v, the slow replicas are %v", observe, slow)
		}
	}
}

func TestAMixtureShowsItsFastAndSlowPath(t *testing.T) {
	m := mustModel(t, `{"queues": [{"name": "app", "discipline": "fcfs", "servers": 2, "service": "mixture",
		"parts": [{"weight": 0.8, "mean": 0.05, "cv": 0.3}, {"weight": 0.2, "mean": 0.5, "cv": 0.3}]}]}`)
	trace := mustSimulate(t, m, SimulateOptions{Rate: 7, Tasks: 3000, Observe: 0.4, Seed: 1}).Trace()
	result := mustFit(t, trace, FitOptions{Model: m, Chains: 2, Sweeps: 300})
	checkMeans(t, result, m)
	for i, want := range m.network.Queues[0].Parts {
		got := result.Model().network.Queues[0].Parts[i]
		if math.Abs(got.Weight-want.Weight) > 0.05 || math.Abs(got.Mean/want.Mean-1) > 0.1 {
			t.Errorf("part %d is %+v, want %+v", i, got, want)
		}
	}
}

func TestOnlyABusyQueueIsCalledOverloaded(t *testing.T) {
	m := mustModel(t, twoTiers)
	m.network.Queues[0].Mean, m.network.Queues[1].Mean = 0.1, 0.1
	for endRate, want := range map[float64][]string{1.5: nil, 4: {"db"}} {
		trace := mustSimulate(t, m, SimulateOptions{Rate: 1, EndRate: endRate, Tasks: 3000, Seed: 1}).Trace()
		if got := queuesFound(mustFit(t, trace, FitOptions{}), "overloaded"); !slices.Equal(got, want) {
			t.Errorf("up to %v a second, overloaded: %v, want %v", endRate, got, want)
		}
	}
}
