package simulate

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Observe is the paper's observation scheme: it keeps each task of a complete
// trace with probability p, with its id and the count of tasks entered so far.
// The result has all the queues of the original, and may have no tasks.
func Observe(all *trace.Trace, p float64, rng *rand.Rand) *trace.Trace {
	tasks := all.Where(func(int) bool { return rng.Float64() < p })
	t := all.Select(tasks)
	t.IDs = make([]string, len(tasks))
	t.Counters = make([]int64, len(tasks))
	for i, task := range tasks {
		t.IDs[i] = all.ID(int(task))
		t.Counters[i] = int64(task + 1)
	}
	return t
}
