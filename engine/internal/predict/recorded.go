package predict

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Metrics names the numbers of a Latency.
var Metrics = []string{"mean", "p50", "p95", "p99"}

// quantiles are those of the metrics after the mean.
var quantiles = [...]float64{0.5, 0.95, 0.99}

// A Latency holds a value for each of Metrics.
type Latency [1 + len(quantiles)]float64

// Observed is one stretch of the trace.
type Observed struct {
	Rate     float64
	Tasks    int
	Response Latency
}

// headline returns the tasks whose responses count: no freaks and, if told, none that used no pool.
func headline(t *trace.Trace, freaks []posterior.Freak, lessDirect bool) []int32 {
	// A freak that the fit never saw has no label.
	least := math.Inf(1)
	for _, f := range freaks {
		if f.Job < 0 {
			least = min(least, f.Time)
		}
	}
	aside := t.Label(trace.AsideLabel)
	return t.Where(func(task int) bool {
		return t.Response(task) < least && !aside.Is(task, trace.Freak) && (!lessDirect || !aside.Is(task, trace.Direct))
	})
}

// recorded returns the latency of some tasks, and of stretches with equal counts of them.
func recorded(t *trace.Trace, counted []int32) (all Latency, stretches []Observed) {
	const leastTasks, most = 50, 24
	n := len(counted)
	count := max(1, min(n/leastTasks, most))
	for i := range count {
		own := counted[i*n/count : (i+1)*n/count]
		first, last := int(own[0]), int(counted[min((i+1)*n/count, n-1)])
		tasks := float64(last-first) / t.ObservedShare()
		if t.Counters != nil {
			tasks = float64(t.Counters[last] - t.Counters[first])
		}
		if duration := t.Entry(last) - t.Entry(first); duration > 0 {
			stretches = append(stretches, Observed{tasks / duration, len(own), latencyOf(t, own)})
		}
	}
	return latencyOf(t, counted), stretches
}

func latencyOf(t *trace.Trace, tasks []int32) (l Latency) {
	const enough = 20_000
	var some []float64
	for i, task := range tasks {
		response := t.Response(int(task))
		l[0] += response / float64(len(tasks))
		if i%(1+len(tasks)/enough) == 0 {
			some = append(some, response)
		}
	}
	slices.Sort(some)
	for i, p := range quantiles {
		l[1+i] = stats.Quantile(some, p)
	}
	return l
}
