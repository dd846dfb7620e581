package sampler

// hidden is the source of a job whose task was not observed.
const hidden = -1

// A job is one visit of a task, observed or hidden, to a queue.
type job struct {
	arrival, departure float64
	// service is negative for an unserved job: a pinned one that had to depart
	// before its turn came. A possible history has none.
	service float64
	// ticket decides its turn at an RSS queue; see rss.go. For a pinned job at a PS
	// queue it is the station's virtual time at its arrival.
	ticket     float64
	weight     float32 // at an RSS queue; see rss.go
	crowd      int32   // at a PS queue, the jobs present as it departed
	source     int32   // its position in the trace's jobs, or hidden
	queue      int32
	class      uint16
	pinned     bool // its departure was observed
	last       bool // of its task
	impossible bool // it stays unserved
}

// A history holds every job, task after task in order of entry.
//
// A block sweep changes the number of jobs as it goes, so the history is a gap
// buffer: jobs[:done] are behind the sweep, jobs[ahead:] are before it, and a
// proposal is written into the gap. Between sweeps all jobs are in jobs[:done].
type history struct {
	jobs        []job
	done, ahead int32
}

func newHistory(capacity int) history {
	return history{jobs: make([]job, capacity), ahead: int32(capacity)}
}

// all returns the jobs, between sweeps.
func (h *history) all() []job { return h.jobs[:h.done] }

// rewind puts every job before the sweep.
func (h *history) rewind() {
	h.ahead = int32(len(h.jobs)) - h.done
	copy(h.jobs[h.ahead:], h.jobs[:h.done])
	h.done = 0
}

// keep moves the next n jobs behind the sweep, unchanged.
func (h *history) keep(n int32) {
	copy(h.jobs[h.done:], h.jobs[h.ahead:h.ahead+n])
	h.done += n
	h.ahead += n
}

// replace puts the gap's jobs, up to end, in place of the next n.
func (h *history) replace(n, end int32) {
	h.ahead += n - (end - h.done)
	copy(h.jobs[h.ahead:], h.jobs[h.done:end])
}

// widen makes the gap larger. It keeps the gap's contents and the positions
// behind it. The initial capacity makes this rare.
func (h *history) widen() {
	extra := len(h.jobs)/8 + 16
	jobs := make([]job, len(h.jobs)+extra)
	copy(jobs, h.jobs[:h.ahead])
	copy(jobs[int(h.ahead)+extra:], h.jobs[h.ahead:])
	h.jobs = jobs
	h.ahead += int32(extra)
}

// slot returns the place at position i of the gap, widening it if need be.
func (h *history) slot(i int32) *job {
	if i == h.ahead {
		h.widen()
	}
	return &h.jobs[i]
}

// nextTask returns the position after the task that job i belongs to.
func nextTask(jobs []job, i int32) int32 {
	for !jobs[i].last {
		i++
	}
	return i + 1
}
