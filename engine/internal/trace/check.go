package trace

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// Check returns an input error if t breaks an invariant of [Trace]. Importers
// catch what they can name a line for; this is the net under all of them.
func (t *Trace) Check() error {
	n := t.Tasks()
	switch {
	case n == 0:
		return fault.NewInput(fault.NoRequests, "the trace has no tasks")
	case t.Starts[0] != 0 || int(t.Starts[n]) != len(t.Jobs):
		return fault.NewInput(fault.BadTrace, "the trace has jobs that belong to no task")
	case t.IDs != nil && len(t.IDs) != n, t.Counters != nil && len(t.Counters) != n:
		return fault.NewInput(fault.BadTrace, "only some tasks have an id or a counter")
	case (t.Calls == nil) != (t.Responses == nil), t.Calls != nil && (len(t.Calls) != len(t.Jobs) || len(t.Responses) != n):
		return fault.NewInput(fault.BadTrace, "only some jobs have a place in a tree of calls")
	case slices.ContainsFunc(t.Labels, func(l Label) bool { return !l.fits(n) }):
		return fault.NewInput(fault.BadTrace, "a label does not have one of its values for each task")
	case t.Leeways != nil && len(t.Leeways) != n:
		return fault.NewInput(fault.BadTrace, "only some tasks say how coarse their stamps are")
	}
	for i := range n {
		if t.Starts[i] >= t.Starts[i+1] || t.Starts[i+1] > t.Starts[n] {
			return fault.NewInput(fault.BadTrace, "task %q has no jobs", t.ID(i))
		}
		if cause := t.taskFault(i); cause != "" {
			return fault.NewInput(fault.BadTrace, "task %q %s", t.ID(i), cause)
		}
	}
	return t.checkSampling()
}

func (t *Trace) taskFault(i int) string {
	switch {
	case math.IsNaN(t.Entry(i)) || math.IsNaN(t.Exit(i)):
		return "has no entry or no exit"
	case i > 0 && t.Entry(i) < t.Entry(i-1):
		return "is out of order"
	case t.Counters != nil && (t.Counters[i] < 1 || i > 0 && t.Counters[i] <= t.Counters[i-1]):
		return "has a counter that does not rise"
	case t.Leeways != nil && !(min(t.Leeways[i].Earlier, t.Leeways[i].Later) >= 0 && t.Leeways[i].Log >= 0):
		return "lies outside its stamp"
	}
	path := t.Path(i)
	since := t.Entry(i)
	for j, job := range path {
		if !math.IsNaN(job.Arrival) {
			since = job.Arrival
		}
		switch {
		case job.Queue < 0 || int(job.Queue) >= len(t.Queues):
			return "visits an unknown queue"
		case math.IsInf(job.Arrival, 0) || math.IsInf(job.Departure, 0):
			return "has an infinite time"
		case job.Departure < since:
			return "leaves a queue before it arrives"
		case j > 0 && math.IsNaN(job.Arrival) != math.IsNaN(path[j-1].Departure):
			return "has a time that is unobserved on one side only"
		}
	}
	return t.callFault(i)
}

func (t *Trace) callFault(i int) string {
	if t.Calls == nil {
		return ""
	}
	if !(t.Responses[i] >= 0) || math.IsInf(t.Responses[i], 0) {
		return "has no response time"
	}
	path := t.Path(i)
	for j, call := range t.Calls[t.Starts[i]:t.Starts[i+1]] {
		switch {
		case j > 0 && path[j].Arrival < path[j-1].Arrival:
			return "has jobs that are out of order"
		case call.Release < path[j].Departure, math.IsNaN(call.Release) != math.IsNaN(path[j].Departure):
			return "has a job that outlasts its span"
		case !(call.Critical >= 0 && call.Critical <= 1):
			return "has a job whose share of the critical path is not between 0 and 1"
		case (call.Visit == 0) != (t.Calls[t.Starts[i]].Visit == 0), int(call.Visit) > len(path), call.Caller < 0, call.Caller >= max(call.Visit, 1), call.Visit < 0:
			return "has calls that form no tree"
		}
	}
	return ""
}

func (t *Trace) checkSampling() error {
	if !(t.SampleRate >= 0 && t.SampleRate <= 1) {
		return fault.NewInput(fault.BadTrace, "the sample rate %v is not a probability", t.SampleRate)
	}
	if t.Counters != nil && t.Counts != nil || t.SampleRate > 0 && (t.Counters != nil || t.Counts != nil) {
		return fault.NewInput(fault.BadTrace, "the trace says in more than one way how many tasks are hidden")
	}
	if len(t.Counts) == 1 {
		return fault.NewInput(fault.BadTrace, "the counts have one interval, of no known length")
	}
	for i, c := range t.Counts {
		if c.Tasks < 0 || math.IsNaN(c.Start) || math.IsInf(c.Start, 0) || i > 0 && c.Start <= t.Counts[i-1].Start {
			return fault.NewInput(fault.BadTrace, "interval %d of the counts is out of order or has a negative count", i+1)
		}
	}
	return nil
}
