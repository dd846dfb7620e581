// Package arrange finds which requests used the same servers, where a log does not say or says otherwise.
//
// Some lines of an access log never reached the application, and some named queues are served by one
// pool of workers, perhaps by priority. Each is found before the fit, from the crowds that requests met
// and by the likelihood of [exact.Probe].
package arrange

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Stated is what a user has said that bears on the arrangement.
type Stated struct {
	// Named reports whether a fact or a model names a queue or tier. Such a queue is not merged away.
	Named func(name string) bool
	// Closed says that the network can have no queue but those that are named.
	Closed bool
	// All says that a fact is about every queue, whichever they are. None is then merged unless a pool is named.
	All bool
}

func (s *Stated) allowsStatic() bool { return !s.Closed || s.Named(trace.StaticQueue) }

// Arrange returns the trace with each job at the queue that served it, and the requests that used no
// pool set aside. If the pace stops it, some of that is left undone.
func Arrange(t *trace.Trace, stated Stated, work pace.Pace) *trace.Trace {
	if len(t.Jobs) == t.Tasks() {
		switch {
		case len(t.Queues) == 1 && stated.allowsStatic():
			t = moveDirect(t, work)
		case len(t.Queues) > 1:
			t = mergeShared(moveAbandoned(t, stated), stated, work)
		}
		if stated.allowsStatic() {
			t = moveRejected(t, stated)
		}
	}
	return markDirect(t)
}

// precise reports whether a likelihood can be had by inversion.
func precise(t *trace.Trace) bool { return t.Leeways == nil && t.Complete() }

// moved returns a trace whose tasks have one job each, with each at the queue that the function gives it.
// The queues keep their order, less those that are left with no job.
func moved(t *trace.Trace, queues []trace.Queue, queueOf func(task int) int32) *trace.Trace {
	result := *t
	result.Jobs = slices.Clone(t.Jobs)
	used := make([]bool, len(queues))
	for task := range result.Jobs {
		result.Jobs[task].Queue = queueOf(task)
		used[result.Jobs[task].Queue] = true
	}
	result.Queues = nil
	places := make([]int32, len(queues))
	for q, queue := range queues {
		if used[q] {
			places[q] = int32(len(result.Queues))
			result.Queues = append(result.Queues, queue)
		}
	}
	for task := range result.Jobs {
		result.Jobs[task].Queue = places[result.Jobs[task].Queue]
	}
	return &result
}

// splitClasses gives a class a name for each of the parts into which its tasks fall, unless all fall into one.
// Part returns what to add to the name, which may be empty.
func splitClasses(t *trace.Trace, part func(task int) string) *trace.Trace {
	classes := t.CopyLabel(trace.ClassLabel)
	firsts := map[int32]string{}
	mixed := make([]bool, len(classes.Values))
	for task, class := range classes.Of {
		first, seen := firsts[class]
		if !seen {
			firsts[class] = part(task)
		} else if first != part(task) {
			mixed[class] = true
		}
	}
	type key struct {
		class int32
		part  string
	}
	places := map[key]int32{}
	for task, class := range classes.Of {
		k := key{class, part(task)}
		if !mixed[class] || k.part == "" {
			continue
		}
		if _, known := places[k]; !known {
			places[k] = classes.Place(classes.Values[class] + " (" + k.part + ")")
		}
		classes.Of[task] = places[k]
	}
	return t.WithLabel(classes)
}
