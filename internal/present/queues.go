package present

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

// directQueue is where the engine puts the requests that used no pool.
const directQueue = "static"

// DirectRequests counts the observed requests that used no pool.
func DirectRequests(r *engine.Result) (n int) {
	for i := range r.Classes {
		if r.Classes[i].Direct {
			n += r.Classes[i].Requests
		}
	}
	return n
}

// IsDirect reports whether a queue or a tier only stands for the requests that used no pool.
func IsDirect(r *engine.Result, name string) bool {
	return name == directQueue && DirectRequests(r) > 0
}

// Pools returns the queues less the one of [IsDirect].
func Pools(r *engine.Result) []engine.QueueResult {
	return slices.DeleteFunc(slices.Clone(r.Queues), func(q engine.QueueResult) bool { return IsDirect(r, q.Name) })
}

// Priority says in which order a queue serves its classes: "a, then b and c". It is empty for the order of arrival.
func Priority(q *engine.QueueResult) string {
	var levels []string
	first := 0
	for i := range q.Priority {
		if i+1 >= len(q.PriorityLevels) || q.PriorityLevels[i+1] != q.PriorityLevels[i] {
			levels = append(levels, words.ShortSeries(q.Priority[first:i+1]))
			first = i + 1
		}
	}
	return strings.Join(levels, ", then ")
}
