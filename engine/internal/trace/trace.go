// Package trace holds tasks, their jobs, and what was observed of them.
package trace

import (
	"math"
	"slices"
	"strconv"
)

// A Queue is one server, or one pool of servers, that jobs visit.
type Queue struct {
	Name string
	Tier string // shared by replicas; the name itself for a queue that stands alone
}

// A Job is one visit of a task to a queue. A time between two jobs of a task
// that was not observed is NaN on both sides; entries and exits never are.
type Job struct {
	Arrival, Departure float64
	Queue              int32
}

// A Call places a job in its task's tree of calls.
type Call struct {
	// Release is when the span that the job is part of ended, its calls to others
	// included. The jobs of one span have the same queue and Release.
	Release float64
	// Critical is the share of the job's time that lies on the task's critical path.
	Critical float32
	// Visit numbers the span within its task, from 1, and Caller the span that waits for
	// it. Caller is 0 if none does, and both are 0 for a job from a log.
	Visit, Caller int32
}

// A Leeway is how far a task with a coarse stamp may lie from where it was placed, in
// seconds. All of its times move together. It is zero for a task with a precise stamp.
type Leeway struct {
	Earlier, Later float32
	// Log numbers the file, from 1, whose tasks left in the order in which they were
	// placed. It is 0 where the order of the lines says nothing.
	Log int32
}

// An Interval says how many tasks, hidden ones included, entered from Start up
// to the next interval's Start. The last is as long as the one before it.
type Interval struct {
	Start float64
	Tasks int64
}

// A Trace is the observed tasks, in order of entry.
type Trace struct {
	Queues []Queue
	Jobs   []Job    // task after task, each in the order of its path
	Starts []int32  // task i has Jobs[Starts[i]:Starts[i+1]]; one longer than the tasks
	IDs    []string // the input's own name for each task; nil if it has none
	Labels []Label

	// Origin is the whole second of the input's clock from which every time
	// here is counted, so that a float64 keeps the nanoseconds of an epoch.
	Origin int64
	// Resolution is the step of the input's times, in seconds; 0 if unknown.
	Resolution float64

	// These are nil unless the input has spans. A job from a log beside them is
	// wholly critical, and released as it departs.
	Calls     []Call    // per job
	Responses []float64 // per task: the duration of its root span

	// Leeways is per task, and nil unless some stamps are coarser than their durations.
	Leeways []Leeway

	// At most one of these says how many tasks are hidden.
	Counters   []int64    // per task: tasks entered so far, itself included; increasing
	Counts     []Interval // by increasing Start
	SampleRate float64    // the chance that a task was observed; 0 if not given
}

// Tasks returns the number of observed tasks.
func (t *Trace) Tasks() int { return max(0, len(t.Starts)-1) }

// Path returns the jobs of task i.
func (t *Trace) Path(i int) []Job { return t.Jobs[t.Starts[i]:t.Starts[i+1]] }

// Entry returns the time at which task i entered the network.
func (t *Trace) Entry(i int) float64 { return t.Jobs[t.Starts[i]].Arrival }

// Exit returns the time at which task i left the network. Where jobs overlap, that
// need not be the departure of the last to arrive.
func (t *Trace) Exit(i int) float64 {
	exit := t.Jobs[t.Starts[i+1]-1].Departure
	for _, job := range t.Path(i) {
		if job.Departure > exit {
			exit = job.Departure
		}
	}
	return exit
}

// Response returns how long task i took, as its client saw it.
func (t *Trace) Response(i int) float64 {
	if t.Responses != nil {
		return t.Responses[i]
	}
	return t.Exit(i) - t.Entry(i)
}

// ID returns the input's name for task i, or else its rank by entry, from 1.
func (t *Trace) ID(i int) string {
	if t.IDs == nil {
		return strconv.Itoa(i + 1)
	}
	return t.IDs[i]
}

// Span returns the first entry and the last exit.
func (t *Trace) Span() (first, last float64) {
	first, last = t.Entry(0), t.Exit(0)
	for i := range t.Tasks() {
		last = max(last, t.Exit(i))
	}
	return first, last
}

// ObservedShare returns the share of all tasks that the trace holds.
func (t *Trace) ObservedShare() float64 {
	n := t.Tasks()
	switch {
	case t.Counters != nil && n > 1:
		return float64(n-1) / float64(t.Counters[n-1]-t.Counters[0])
	case t.Counters != nil:
		return 1 / float64(t.Counters[0])
	case t.Counts != nil:
		var total int64
		for _, c := range t.Counts {
			total += c.Tasks
		}
		return min(1, float64(n)/float64(total))
	case t.SampleRate > 0:
		return t.SampleRate
	}
	return 1
}

// Complete reports whether every task and every time was observed.
func (t *Trace) Complete() bool {
	return t.ObservedShare() == 1 &&
		!slices.ContainsFunc(t.Jobs, func(j Job) bool { return math.IsNaN(j.Departure) })
}
