package predict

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

// A timedStep is a step as it was recorded.
type timedStep struct {
	step
	visit      int32 // within its task, whose own is 0
	start, end float64
}

// A scribe writes the scripts of one task after another.
type scribe struct {
	scripts
	tree  trace.Tree
	path  []trace.Job
	timed []timedStep
	open  minheap.Heap[float64] // the ends of steps under way
}

func newScripts(t *trace.Trace, tasks []int32) scripts {
	var s scribe
	for _, task := range tasks {
		s.write(t, int(task))
	}
	return s.scripts
}

func (s *scribe) write(t *trace.Trace, task int) {
	s.tree.Load(t, task)
	s.path = fillTimes(append(s.path[:0], t.Path(task)...))
	own, first := int32(len(s.visits)), t.Starts[task]
	s.tasks, s.timed = append(s.tasks, own), s.timed[:0]

	root := -1 // the visit of the root span, if there are spans
	if t.Calls != nil {
		root = slices.IndexFunc(s.tree.Visits, func(v trace.Visit) bool { return t.Calls[first+v.First].Visit == 1 })
	}
	spans := s.timeVisits(root >= 0)
	spans[0].start = spans[max(root, 0)+1].start
	spans[0].end = spans[0].start + t.Response(task)
	covered := spans[0].start
	s.between += t.Response(task)
	for i, j := range s.path {
		s.timed = append(s.timed, timedStep{step{callee: noCallee, job: first + int32(i)}, s.tree.VisitOf[i] + 1, j.Arrival, j.Departure})
		if end := min(j.Departure, spans[0].end); end > covered {
			s.between, covered = s.between-(end-max(covered, min(j.Arrival, end))), end
		}
	}
	for i, v := range s.tree.Visits {
		call := spans[i+1]
		call.callee, call.visit = own+int32(i)+1, v.Caller+1
		if call.detached = call.end-spans[call.visit].end > overrun*(call.end-call.start); v.Caller == trace.NoCaller {
			call.detached = root >= 0 && i != root
		}
		s.timed = append(s.timed, call)
	}
	slices.SortStableFunc(s.timed, func(a, b timedStep) int {
		return cmp.Or(cmp.Compare(a.visit, b.visit), cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
	})
	rest := s.timed
	for i, span := range spans {
		n, queue := 0, int32(noQueue)
		for n < len(rest) && rest[n].visit == int32(i) {
			n++
		}
		if i > 0 {
			queue = s.tree.Visits[i-1].Queue
		}
		s.addVisit(queue, span.start, span.end, rest[:n])
		rest = rest[n:]
	}
}

// timeVisits returns when each visit began and ended, after a place for the task's own. A visit
// begins with its first job or call. Without spans it ends with its last.
func (s *scribe) timeVisits(hasSpans bool) []timedStep {
	spans := make([]timedStep, 1, 1+len(s.tree.Visits))
	for _, v := range s.tree.Visits {
		span := timedStep{start: s.path[v.First].Arrival, end: v.Release}
		if !hasSpans {
			span.end = span.start
		}
		spans = append(spans, span)
	}
	for i, j := range s.path {
		for v := s.tree.VisitOf[i]; v != trace.NoCaller; v = s.tree.Visits[v].Caller {
			span := &spans[v+1]
			if hasSpans && span.start < j.Arrival {
				break
			}
			if span.start = min(span.start, j.Arrival); !hasSpans {
				span.end = max(span.end, j.Departure)
			}
		}
	}
	return spans
}

func (s *scribe) addVisit(queue int32, start, end float64, steps []timedStep) {
	v := visit{queue: queue, first: int32(len(s.steps)), end: int32(len(s.steps) + len(steps))}
	done, latest := int32(0), start
	finishBy := func(now float64) {
		for s.open.Len() > 0 && s.open.Min() <= now {
			_, ended := s.open.Pop()
			done, latest = done+1, max(latest, ended)
		}
	}
	for _, t := range steps {
		finishBy(t.start)
		t.after, t.lag = done, float32(max(t.start-latest, 0))
		if s.steps = append(s.steps, t.step); !t.detached {
			s.open.Push(t.end-overrun*(t.end-t.start), t.end)
		}
	}
	finishBy(math.Inf(1))
	v.awaited, v.tail = done, float32(max(end-latest, 0))
	s.visits = append(s.visits, v)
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
