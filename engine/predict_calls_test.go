package engine

import (
	"fmt"
	"strings"
	"testing"
)

func TestAForecastWaitsForTheLongerOfParallelCalls(t *testing.T) {
	result := mustFit(t, mustRead(t, fanOut(200), ReadOptions{}), FitOptions{Set: []string{"*.discipline=delay"}})
	for change, want := range map[string]float64{"ads.speed=1": 0.094, "ads.speed=4": 0.094, "search.speed=2": 0.053, "search.speed=10": 0.044} {
		within(t, change, roughly(t, result, PredictOptions{Change: []string{change}}).Response.Mean.Mean, want, 0.01)
	}
}

func TestAHeldWorkerCountsItsCallsTowardsCapacity(t *testing.T) {
	for holds, capacity := range map[bool]float64{true: 4 / 0.13, false: 4 / 0.05} {
		requests, _ := serveApp(4, holds, 1)
		for format, text := range map[string]string{"table": asTable(requests), "spans": asZipkin(requests)} {
			name := fmt.Sprintf("%s, holds %v", format, holds)
			result := mustFit(t, mustRead(t, text, ReadOptions{}), FitOptions{Set: []string{"db.discipline=delay"}})
			f := roughly(t, result, PredictOptions{})
			within(t, name+": the capacity", f.Capacity.Mean, capacity, 0.05)
			within(t, name+": the mean", f.Response.Mean.Mean, f.Recorded.Mean, 0.15)
		}
	}
}

// Two held workers in front of one server, all exponential, are a machine-repair model.
func TestAHeldPoolSaturatesWithTheQueueBehindIt(t *testing.T) {
	m := mustModel(t, `{"queues": [{"name": "app", "discipline": "delay", "mean": 0.1}, {"name": "db", "discipline": "fcfs", "mean": 0.1}],
		"routes": {"start": ["app"], "app": ["db"], "db": ["end"]}}`)
	trace := mustSimulate(t, m, SimulateOptions{Rate: 0.01, Tasks: 10_000, Seed: 1}).Trace()
	result := mustFit(t, trace, FitOptions{Set: []string{"*.discipline=fcfs", "*.service=exponential", "db.servers=1", "app.servers=50", "app.holds=true"}})
	for workers, capacity := range map[int]float64{1: 5, 2: 8, 3: 9.375, 50: 10} {
		f := roughly(t, result, PredictOptions{Change: []string{fmt.Sprint("app.servers=", workers)}})
		within(t, fmt.Sprint("the capacity of ", workers), f.Capacity.Mean, capacity, 0.04)
		if want := map[bool]string{true: "db", false: "app"}[workers == 50]; f.Bottleneck != want {
			t.Errorf("with %d workers the bottleneck is %s", workers, f.Bottleneck)
		}
	}
}

// A proxy reports one client span, and its own time comes after the call that it relays.
func TestAProxysCallIsNotCountedTwice(t *testing.T) {
	var spans []string
	for i := range 100 {
		const span = `{"traceId":"%016x",%s,"timestamp":%d,"duration":%d,"localEndpoint":{"serviceName":%q}}`
		start := 1_700_000_000_000_000 + i*1_000_000
		spans = append(spans, fmt.Sprintf(span, i+1, `"id":"000000000000000a","kind":"CLIENT"`, start, 50_000, "proxy"),
			fmt.Sprintf(span, i+1, `"id":"000000000000000b","parentId":"000000000000000a","kind":"SERVER"`, start+1000, 45_000, "app"))
	}
	result := mustFit(t, mustRead(t, "["+strings.Join(spans, ",")+"]", ReadOptions{}), FitOptions{})
	within(t, "the mean", roughly(t, result, PredictOptions{}).Response.Mean.Mean, 0.05, 0.01)
}
