package predict

import (
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// scriptJobs bounds the jobs that are kept of a long trace.
	scriptJobs = 60_000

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
