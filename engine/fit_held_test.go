package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/internal/longtest"
)

func holdsServers(q model.Queue) bool { return q.Holding == model.Holds }

// A served is one request to an app that works, calls a database, and ends.
type served struct{ arrival, start, call, end float64 }

// serveApp simulates a pool of workers in front of a database that never makes a call wait.
func serveApp(workers int, holds bool, seed uint64) (requests []served, truth []jobRow) {
	const work, call, utilization = 0.05, 0.08, 0.75
	rng, free, busy := random.New(seed, 0), make([]float64, workers), work
	if holds {
		busy += call
	}
	var now float64
	for range 2000 {
		now += rng.ExpFloat64() * busy / (utilization * float64(workers))
		worker := slices.Index(free, slices.Min(free))
		r := served{arrival: now, start: max(now, free[worker])}
		r.call = r.start + work*random.Gamma(rng, 2)/2
		r.end = r.call + call*random.Gamma(rng, 3)/3
		if free[worker] = r.call; holds {
			free[worker] = r.end
		}
		requests = append(requests, r)
		truth = append(truth, jobRow{queue: "app", departure: r.call, wait: r.start - r.arrival}, jobRow{queue: "db", departure: r.end})
	}
	return requests, truth
}

func asTable(requests []served) string {
	text := []byte("task,queue,arrival,departure\n")
	for i, r := range requests {
		text = fmt.Appendf(text, "%d,app,%.6f,%.6f\n%[1]d,db,%.6[3]f,%.6[4]f\n", i, r.arrival, r.call, r.end)
	}
	return string(text)
}

func asZipkin(requests []served) string {
	var spans []string
	span := func(trace int, ids, kind, endpoints string, from, to float64) {
		spans = append(spans, fmt.Sprintf(`{"traceId":"%016x",%s,"kind":%q,"timestamp":%.0f,"duration":%.0f,%s}`,
			trace+1, ids, kind, 1.7e15+math.Round(1e6*from), math.Round(1e6*to)-math.Round(1e6*from), endpoints))
	}
	const app = `"localEndpoint":{"serviceName":"app"}`
	for i, r := range requests {
		span(i, `"id":"000000000000000a"`, "SERVER", app, r.arrival, r.end+50e-6)
		span(i, `"id":"000000000000000b","parentId":"000000000000000a"`, "CLIENT", app+`,"remoteEndpoint":{"serviceName":"db"}`, r.call, r.end)
	}
	return "[" + strings.Join(spans, ",\n") + "]"
}

func TestAThreadPoolAndItsAsyncTwinAreToldApart(t *testing.T) {
	longtest.Skip(t)
	for seed, workers := range []int{1, 4, 16} {
		for _, holds := range []bool{true, false} {
			requests, truth := serveApp(workers, holds, uint64(seed))
			for format, text := range map[string]string{"table": asTable(requests), "spans": asZipkin(requests)} {
				t.Run(fmt.Sprintf("%d workers, holds %v, %s", workers, holds, format), func(t *testing.T) {
					result := mustFit(t, mustRead(t, text, ReadOptions{}), FitOptions{})
					app := result.Queues[0]
					if !hasServers(app, workers) || holdsServers(result.Model().network.Queues[0]) != holds || math.Abs(app.Utilization.Mean-0.75) > 0.05 {
						t.Errorf("%+v", app)
					}
					if relative := waitError(t, fittedJobs(t, result), truth); relative > 0.05 {
						t.Errorf("the wait RMSE is %.0f%% of that of no wait", 100*relative)
					}
				})
			}
		}
	}
}

func TestHoldingCanBeStatedAndIsSaved(t *testing.T) {
	requests, _ := serveApp(4, true, 1)
	trace := mustRead(t, asTable(requests), ReadOptions{})
	saved, err := mustFit(t, trace, FitOptions{}).Model().MarshalJSON()
	if err != nil {
		t.Fatal(err)
	}
	for want, opts := range map[bool]FitOptions{true: {Model: mustModel(t, string(saved))}, false: {Set: []string{"app.holds=false"}}} {
		if app := mustFit(t, trace, opts).Model().network.Queues[0]; holdsServers(app) != want {
			t.Errorf("want holds %v: %+v", want, app)
		}
	}
}
