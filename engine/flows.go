package engine

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Flow is the calls that one queue made to another, among the observed tasks. A
// step back to a queue that a task came from is a return, and no call.
type Flow struct {
	From       string  `json:"from"` // empty where a task enters, and for work that no one waits for
	To         string  `json:"to"`
	PerRequest float64 `json:"per_request"`
}

func (r *Run) flows() []Flow {
	if r.knownFlows != nil {
		return r.knownFlows
	}
	t := r.trace.data
	counts := map[[2]int32]int{}
	var tree trace.Tree
	for task := range t.Tasks() {
		tree.Load(t, task)
		for _, v := range tree.Visits {
			from := int32(trace.NoCaller)
			if v.Caller != trace.NoCaller {
				from = tree.Visits[v.Caller].Queue
			}
			counts[[2]int32{from, v.Queue}]++
		}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(counts), func(a, b [2]int32) int { return int(cmp.Or(a[0]-b[0], a[1]-b[1])) }) {
		flow := Flow{To: t.Queues[pair[1]].Name, PerRequest: float64(counts[pair]) / float64(t.Tasks())}
		if pair[0] != trace.NoCaller {
			flow.From = t.Queues[pair[0]].Name
		}
		r.knownFlows = append(r.knownFlows, flow)
	}
	return r.knownFlows
}
