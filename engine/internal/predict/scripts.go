package predict

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// scriptJobs bounds the jobs that are kept of a long trace.
	scriptJobs = 60_000
	// overrun is the share of its length by which a step may outlast what it held up, as
	// clocks that differ make it do.
	overrun = 0.1

	noCallee = -1
	noQueue  = -1
)

// scripts are recorded tasks, reduced to what they did and in what order. Replaying these,
// and not a Markov chain of routes, keeps fan-outs, the number of calls and the time between them.
type scripts struct {
	tasks   []int32 // each one's own visit, which is at noQueue and calls the others. Those follow it
	visits  []visit
	steps   []step
	between float64 // the total of the responses that no job covers
}

// A visit has the steps from first up to end, in order of their starts.
type visit struct {
	queue, first, end int32
	awaited           int32   // the steps that it waits for
	tail              float32 // from the last of those until its own end
}

// A step is a job or a call. It starts lag after so many of its visit's steps are done,
// which covers calls in sequence, all at once, and a few at a time.
type step struct {
	after    int32
	lag      float32
	callee   int32   // a visit, or noCallee for a job
	job      int32   // in the trace
	rank     float32 // of the job's service time among its queue's, from 0 to 1
	detached bool    // nothing waits for it
}

func affordableTasks(t *trace.Trace) int {
	return max(100, int(scriptJobs*float64(t.Tasks())/float64(len(t.Jobs))))
}

// visitsOf returns a task's visits to queues.
func (s *scripts) visitsOf(task int) []visit {
	if task+1 < len(s.tasks) {
		return s.visits[s.tasks[task]+1 : s.tasks[task+1]]
	}
	return s.visits[s.tasks[task]+1:]
}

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
	own, entry := int32(len(s.visits)), t.Entry(task)
	s.tasks, s.timed = append(s.tasks, own), s.timed[:0]

	// The task's own visit comes first, so a visit's number here is one more than in the tree.
	spans := []timedStep{{start: entry, end: entry + t.Response(task)}}
	for _, v := range s.tree.Visits {
		spans = append(spans, timedStep{start: s.path[v.First].Arrival, end: s.path[v.First].Departure})
	}
	isRoot := func(v trace.Visit) bool { return t.Calls[t.Starts[task]+v.First].Visit == 1 }
	recorded, covered := t.Calls != nil && t.Calls[t.Starts[task]].Visit > 0, entry
	if recorded {
		start := spans[1+slices.IndexFunc(s.tree.Visits, isRoot)].start
		spans[0].start, spans[0].end = start, start+t.Response(task)
	}
	s.between += t.Response(task)
	for i, j := range s.path {
		v := s.tree.VisitOf[i]
		s.timed = append(s.timed, timedStep{step{callee: noCallee, job: t.Starts[task] + int32(i)}, v + 1, j.Arrival, j.Departure})
		if end := min(j.Departure, spans[0].end); end > covered {
			s.between, covered = s.between-(end-max(covered, min(j.Arrival, end))), end
		}
		s.extend(spans, v, j.Departure, recorded)
	}
	for i, v := range s.tree.Visits {
		call, caller := spans[i+1], &spans[v.Caller+1]
		call.callee, call.visit = own+int32(i)+1, v.Caller+1
		call.detached = call.end-caller.end > overrun*(call.end-call.start)
		if v.Caller == trace.NoCaller {
			call.detached = recorded && !isRoot(v)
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

// extend makes a visit last until its release. Without spans that is when its last job
// or call has ended.
func (s *scribe) extend(spans []timedStep, v int32, departure float64, recorded bool) {
	if recorded {
		spans[v+1].end = s.tree.Visits[v].Release
		return
	}
	for ; v != trace.NoCaller; v = s.tree.Visits[v].Caller {
		spans[v+1].end = max(spans[v+1].end, departure)
	}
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
