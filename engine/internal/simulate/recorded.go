package simulate

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// overrun is the share of its length by which a step may outlast what it held up, as
// clocks that differ make it do.
const overrun = 0.1

// Scripts are recorded tasks, reduced to what they did and in what order. Replaying these,
// and not a Markov chain of routes, keeps fan-outs, the number of calls and the time between them.
type Scripts struct {
	// Tasks holds each task's visits. The first is its own, at [NoQueue], and is the one to enter.
	Tasks [][]Visit
	// Jobs holds the place in the trace of each [Step.Job]. They are numbered visit after visit.
	Jobs []int32
	// Between is the total of the responses that no job covers.
	Between float64
}

// A timedStep is a step as it was recorded.
type timedStep struct {
	Step
	visit      int32 // within its task, whose own is 0
	start, end float64
}

// A scriptWriter writes the scripts of one task after another.
type scriptWriter struct {
	Scripts
	tree  trace.Tree
	path  []trace.Job
	timed []timedStep
	open  minheap.Heap[float64] // the ends of steps under way
}

// Recorded returns the scripts of some of a trace's tasks.
func Recorded(t *trace.Trace, tasks []int32) Scripts {
	var w scriptWriter
	classes := t.Label(trace.ClassLabel)
	for i, task := range tasks {
		w.write(t, int(task))
		if classes != nil {
			w.Tasks[i][0].Class = classes.Of[task]
		}
	}
	return w.Scripts
}

func (w *scriptWriter) write(t *trace.Trace, task int) {
	w.tree.Load(t, task)
	w.path = fillTimes(append(w.path[:0], t.Path(task)...))
	first := t.Starts[task]
	root := -1 // the visit of the root span, if there are spans
	if t.Calls != nil {
		root = slices.IndexFunc(w.tree.Visits, func(v trace.Visit) bool { return t.Calls[first+v.First].Visit == 1 })
	}
	spans := w.timeVisits(root >= 0)
	spans[0].start = spans[max(root, 0)+1].start
	spans[0].end = spans[0].start + t.Response(task)
	w.Between += t.Response(task)
	w.takeCovered(spans[0].start, spans[0].end)

	visits := make([]Visit, len(spans))
	visits[0].Queue = NoQueue
	w.timed = w.timed[:0]
	for i, j := range w.path {
		w.timed = append(w.timed, timedStep{Step{Job: first + int32(i)}, w.tree.VisitOf[i] + 1, j.Arrival, j.Departure})
	}
	for i, v := range w.tree.Visits {
		call := spans[i+1]
		call.Callee = &visits[i+1]
		call.Callee.Queue = v.Queue
		call.visit = v.Caller + 1
		if v.Caller == trace.NoCaller {
			call.Detached = root >= 0 && i != root
		} else {
			call.Detached = call.end-spans[call.visit].end > overrun*(call.end-call.start)
		}
		w.timed = append(w.timed, call)
	}
	slices.SortStableFunc(w.timed, func(a, b timedStep) int {
		return cmp.Or(cmp.Compare(a.visit, b.visit), cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
	})
	steps := make([]Step, len(w.timed))
	for i, end := 0, 0; i < len(visits); i++ {
		start := end
		for end < len(w.timed) && w.timed[end].visit == int32(i) {
			end++
		}
		visits[i].Steps = steps[start:end:end]
		w.order(&visits[i], &spans[i], w.timed[start:end])
	}
	w.Tasks = append(w.Tasks, visits)
}

// takeCovered takes from Between the part of a response that the path's jobs cover.
func (w *scriptWriter) takeCovered(from, until float64) {
	covered := from
	for _, j := range w.path {
		if end := min(j.Departure, until); end > covered {
			w.Between -= end - max(covered, min(j.Arrival, end))
			covered = end
		}
	}
}

// timeVisits returns when each visit began and ended, after a place for the task's own. A visit
// begins with its first job or call. Without spans it ends with its last.
func (w *scriptWriter) timeVisits(hasSpans bool) []timedStep {
	spans := make([]timedStep, 1, 1+len(w.tree.Visits))
	for _, v := range w.tree.Visits {
		span := timedStep{start: w.path[v.First].Arrival, end: v.Release}
		if !hasSpans {
			span.end = span.start
		}
		spans = append(spans, span)
	}
	for i, j := range w.path {
		for v := w.tree.VisitOf[i]; v != trace.NoCaller; v = w.tree.Visits[v].Caller {
			span := &spans[v+1]
			if hasSpans && span.start < j.Arrival {
				break
			}
			span.start = min(span.start, j.Arrival)
			if !hasSpans {
				span.end = max(span.end, j.Departure)
			}
		}
	}
	return spans
}

// order fills in a visit's steps, with what each waited for.
func (w *scriptWriter) order(v *Visit, span *timedStep, steps []timedStep) {
	latest := span.start
	finishBy := func(now float64) {
		for w.open.Len() > 0 && w.open.Min() <= now {
			_, ended := w.open.Pop()
			v.Awaited++
			latest = max(latest, ended)
		}
	}
	for i, t := range steps {
		finishBy(t.start)
		t.After = v.Awaited
		t.Lag = float32(max(t.start-latest, 0))
		if t.Callee == nil {
			w.Jobs = append(w.Jobs, t.Job)
			t.Job = int32(len(w.Jobs) - 1)
		}
		v.Steps[i] = t.Step
		if !t.Detached {
			w.open.Push(t.end-overrun*(t.end-t.start), t.end)
		}
	}
	finishBy(math.Inf(1))
	v.Tail = float32(max(span.end-latest, 0))
}

// fillTimes spreads the unobserved times of a path evenly between the observed ones.
func fillTimes(path []trace.Job) []trace.Job {
	for i := range path {
		if !math.IsNaN(path[i].Departure) {
			continue
		}
		last := i + 1
		for math.IsNaN(path[last].Departure) {
			last++
		}
		path[i].Departure = path[i].Arrival + (path[last].Departure-path[i].Arrival)/float64(last-i+1)
		path[i+1].Arrival = path[i].Departure
	}
	return path
}
