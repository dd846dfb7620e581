package predict

import (
	"slices"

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

// recorded returns the latency of all observed tasks, and of stretches with equal counts.
func recorded(t *trace.Trace) (all Latency, stretches []Observed) {
	const leastTasks, most = 50, 24
	n := t.Tasks()
	count := max(1, min(n/leastTasks, most))
	for i := range count {
		first, end := i*n/count, (i+1)*n/count
		last := min(end, n-1)
		tasks := float64(last-first) / t.ObservedShare()
		if t.Counters != nil {
			tasks = float64(t.Counters[last] - t.Counters[first])
		}
		if duration := t.Entry(last) - t.Entry(first); duration > 0 {
			stretches = append(stretches, Observed{tasks / duration, end - first, latencyOf(t, first, end)})
		}
	}
	return latencyOf(t, 0, n), stretches
}

func latencyOf(t *trace.Trace, first, end int) (l Latency) {
	const enough = 20_000
	var some []float64
	for task := first; task < end; task++ {
		l[0] += t.Response(task) / float64(end-first)
		if (task-first)%(1+(end-first)/enough) == 0 {
			some = append(some, t.Response(task))
		}
	}
	slices.Sort(some)
	for i, p := range quantiles {
		l[1+i] = stats.Quantile(some, p)
	}
	return l
}
