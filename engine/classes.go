package engine

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/breakdown"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A ClassResult is what the requests of one kind did, such as those of an endpoint.
type ClassResult struct {
	Name     string           `json:"name"`
	Requests int              `json:"requests"` // observed
	Response Latency[float64] `json:"response"` // as logged
	// Service and Wait are per request, along its critical path.
	Service Estimate `json:"service"`
	Wait    Estimate `json:"wait"`
	// BusyShare is its part of all work, and CausedWaitShare its part of the blame for all waiting.
	BusyShare       float64        `json:"busy_share"`
	CausedWaitShare float64        `json:"caused_wait_share"`
	Outcomes        map[string]int `json:"outcomes"` // as in [Result]
	// Direct says that these requests never used a pool, as with static files and cache hits.
	Direct bool `json:"direct"`
}

// A ClassTimeline holds, per bin, what the requests of one class add to the mean response of all.
type ClassTimeline struct {
	Class   string    `json:"class"`
	Wait    []float64 `json:"wait"`
	Service []float64 `json:"service"`
}

// A Blame is the part of one request's wait that it spent behind requests of one class.
type Blame struct {
	Class    string  `json:"class"` // empty if the log has no classes
	Wait     float64 `json:"wait"`
	Requests int     `json:"requests"`
	Worst    string  `json:"worst"` // the id of the one that is blamed most
}

func (r *Result) addClasses(p *posterior.Posterior, classes []breakdown.Class) {
	r.Classes = []ClassResult{}
	for _, c := range classes {
		r.Classes = append(r.Classes, ClassResult{
			Name: c.Name, Requests: c.Tasks, Response: Latency[float64]{c.Response[0], c.Response[1], c.Response[2], c.Response[3]},
			Service: estimateOf(c.Service), Wait: estimateOf(c.Wait),
			BusyShare: c.Busy, CausedWaitShare: c.Caused, Outcomes: c.Outcomes, Direct: c.Direct,
		})
	}
	r.Timeline.Classes = []ClassTimeline{}
	for _, line := range breakdown.ClassTimelines(p, classes) {
		r.Timeline.Classes = append(r.Timeline.Classes, ClassTimeline{line.Tier, line.Wait, line.Service})
	}
}

// countOutcomes leaves out the tasks that have none.
func countOutcomes(t *trace.Trace) map[string]int {
	outcomes := map[string]int{}
	l := t.Label(trace.OutcomeLabel)
	if l == nil {
		return outcomes
	}
	counts := make([]int, len(l.Values))
	for _, place := range l.Of {
		counts[place]++
	}
	for place, n := range counts {
		if place > 0 && n > 0 {
			outcomes[l.Values[place]] = n
		}
	}
	return outcomes
}

// priorityOf returns the classes in the order in which they are served, and the level of each, from 1.
func priorityOf(levels [][]string) (classes []string, ranks []int) {
	for rank, level := range levels {
		classes = append(classes, level...)
		ranks = append(ranks, slices.Repeat([]int{rank + 1}, len(level))...)
	}
	return classes, ranks
}

// labelOf returns a task's value in a label that the trace may lack.
func labelOf(t *trace.Trace, name string, task int) string {
	if l := t.Label(name); l != nil {
		return l.Value(task)
	}
	return ""
}
