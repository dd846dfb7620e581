package simulate

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
)

func responses(truth *Truth) (all []float64) {
	for task := range truth.Trace.Tasks() {
		all = append(all, truth.Trace.Response(task))
	}
	return all
}

// A worker that is held for three exponential stages in a row is an M/E3/1 queue.
func TestAHeldWorkerIsBusyDuringCalls(t *testing.T) {
	const rate, stage = 0.6, `"mean": 0.3333333333`
	for name, file := range map[string]string{
		"by routes": `{"queues": [{"name": "app", "discipline": "fcfs", "holds": true, ` + stage + `},
			{"name": "b", "discipline": "delay", ` + stage + `}, {"name": "c", "discipline": "delay", ` + stage + `}],
			"routes": {"start": ["app"], "app": ["b"], "b": ["c"], "c": ["end"]}}`,
		"by calls": `{"queues": [{"name": "app", "discipline": "fcfs", "holds": true, "calls": ["b"], ` + stage + `},
			{"name": "b", "discipline": "delay", "calls": ["c"], ` + stage + `}, {"name": "c", "discipline": "delay", ` + stage + `}],
			"routes": {"start": ["app"], "app": ["end"]}}`,
	} {
		truth := run(settled(t, file), 100_000, rate)
		var waits []float64
		for _, first := range truth.Trace.Starts[:truth.Trace.Tasks()] {
			waits = append(waits, truth.Wait(int(first)))
		}
		want := pollaczekKhinchine(rate, math.Sqrt(1.0/3))
		checkMean(t, name+": the wait for the worker", waits, want)
		checkMean(t, name+": the response", responses(truth), want+1)
	}
}

// The longest of three exponentials of mean 1 has the mean 1 + 1/2 + 1/3.
func TestParallelCallsWaitForTheSlowest(t *testing.T) {
	truth := run(settled(t, `{"queues": [{"name": "app", "discipline": "delay", "mean": 1, "calls": ["db", "db", "db"]},
		{"name": "db", "discipline": "delay", "mean": 1}, {"name": "log", "discipline": "delay", "mean": 1}],
		"routes": {"start": ["app"], "app": ["log"], "log": ["end"]}}`), 20_000, 1)
	checkMean(t, "the response", responses(truth), 2+11.0/6)
	tr := truth.Trace
	for task := range tr.Tasks() {
		var critical float64
		for i, j := range tr.Path(task) {
			critical += float64(tr.Calls[int(tr.Starts[task])+i].Critical) * (j.Departure - j.Arrival)
		}
		if math.Abs(critical-tr.Response(task)) > 1e-9 || tr.Calls[tr.Starts[task]].Release != tr.Exit(task) {
			t.Fatalf("task %d has a critical path of %v and a response of %v", task, critical, tr.Response(task))
		}
	}
}

func replicas(balance string, secondMean float64) string {
	return fmt.Sprintf(`{"queues": [{"name": "a", "tier": "web", "discipline": "fcfs", "mean": 1, "balance": %q},
		{"name": "b", "tier": "web", "discipline": "fcfs", "mean": %v}],
		"routes": {"start": ["a", "b"], "a": ["end"], "b": ["end"]}}`, balance, secondMean)
}

func TestBalancers(t *testing.T) {
	// In turn, each replica is an E2/M/1 queue, whose root at half load solves x = 1/(2-x)².
	root := (3 - math.Sqrt(5)) / 2
	for balance, want := range map[string]float64{"random": 2, "round_robin": 1 / (1 - root), "least_busy": shortestOfTwo(1)} {
		checkMean(t, balance, responses(run(settled(t, replicas(balance, 1)), 100_000, 1)), want)
	}
}

// shortestOfTwo returns the mean response of two M/M/1 queues of which arrivals join the shorter,
// by iterating their uniformised Markov chain.
func shortestOfTwo(rate float64) float64 {
	const most = 20
	var p [most + 1][most + 1]float64
	p[0][0] = 1
	for range 2000 {
		var next [most + 1][most + 1]float64
		for a := range most {
			for b := range most {
				share := p[a][b] / (rate + 2)
				next[max(a-1, 0)][b] += share
				next[a][max(b-1, 0)] += share
				next[min(a, b)+1][max(a, b)] += rate * share
			}
		}
		p = next
	}
	var present float64
	for a := range p {
		for b := range p {
			present += float64(a+b) * p[a][b]
		}
	}
	return present / rate
}

func TestAJobTakesTheServiceOfTheReplicaThatItReaches(t *testing.T) {
	truth := run(settled(t, replicas("least_busy", 3)), 40_000, 0.8)
	var services [2][]float64
	for i, j := range truth.Trace.Jobs {
		services[j.Queue] = append(services[j.Queue], truth.Service[i])
	}
	checkMean(t, "the fast replica's service", services[0], 1)
	checkMean(t, "the slow replica's service", services[1], 3)
	if len(services[0]) < 3*len(services[1])/2 {
		t.Errorf("the fast replica got %d jobs, and the slow one %d", len(services[0]), len(services[1]))
	}
}

func TestTurnsFollowTheRoutesWeights(t *testing.T) {
	truth := run(settled(t, `{"queues": [{"name": "a", "tier": "web", "discipline": "delay", "mean": 1, "balance": "round_robin"},
		{"name": "b", "tier": "web", "discipline": "delay", "mean": 1}],
		"routes": {"start": {"a": 0.75, "b": 0.25}, "a": ["end"], "b": ["end"]}}`), 400, 1)
	for jobs := range slices.Chunk(truth.Trace.Jobs, 4) {
		if second := jobs[0].Queue + jobs[1].Queue + jobs[2].Queue + jobs[3].Queue; second != 1 {
			t.Fatalf("the second replica got %d of four turns", second)
		}
	}
}

// Scripts that are taken from a trace, and run with its service times, give its responses back.
func TestRecordedScriptsReplayExactly(t *testing.T) {
	m := settled(t, `{"queues": [{"name": "app", "discipline": "fcfs", "servers": 4, "holds": true, "mean": 0.2, "calls": ["db", "cache"]},
		{"name": "db", "discipline": "fcfs", "mean": 0.3}, {"name": "cache", "discipline": "ps", "mean": 0.2}, {"name": "log", "discipline": "ps", "mean": 0.1}],
		"routes": {"start": ["app"], "app": ["log", "end"], "log": ["app", "end"]}}`)
	truth := run(m, 2000, 1.5)
	tr := truth.Trace
	scripts := Recorded(tr, tr.Where(func(int) bool { return true }))
	got := make([]float64, tr.Tasks())
	n := NewNetwork(layoutOf(m, nil), Hooks{
		Service:   func(job, _ int32, _ float64) float64 { return truth.Service[scripts.Jobs[job]] },
		TaskEnded: func(task int32, response float64) { got[task] = response },
	}, random.New(1, 0))
	for task, visits := range scripts.Tasks {
		n.Enter(tr.Entry(task), &visits[0], int32(task))
	}
	if !n.Drain() {
		t.Fatal("some tasks never ended")
	}
	for task, want := range responses(truth) {
		if math.Abs(got[task]-want) > 1e-6 {
			t.Fatalf("task %d took %v, and %v in the replay", task, want, got[task])
		}
	}
}
