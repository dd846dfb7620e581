package sampler

import (
	"math"
	"slices"
)

// Mending is the search for a possible history: blocks near the unserved jobs are
// redrawn, with a penalty on each such job, until none is left.

const (
	// maxSearchSweeps bounds the search.
	maxSearchSweeps = 1000
	mendingRepeats  = 10
	// restartEvery is odd, so that restarts look back by varying lengths.
	restartEvery = 61
	// A free RSS job with a ticket above this lets pinned ones go first.
	yieldingTicket = 1.5
)

type stay struct{ arrival, departure float64 }

// nearUnserved reports whether tasks that enter in a window could be in time to
// make room for an unserved job. How far it looks varies from sweep to sweep.
func (c *Chain) nearUnserved(w window) bool {
	var response float64
	for _, q := range c.network.Queues {
		response = max(response, q.Response)
	}
	lead := response * float64(int(1)<<(c.settled%4))
	return slices.ContainsFunc(c.unserved, func(u stay) bool { return w.start < u.departure && u.arrival < w.end+lead })
}

// restartIfStuck now and then shrinks the free jobs around the unserved ones to their
// seeds. That frees a search in which the long job that blocks one pinned job is needed
// by another.
func (c *Chain) restartIfStuck() {
	if c.settled%restartEvery != 0 || c.settled > maxSearchSweeps-3*restartEvery {
		return
	}
	jobs := c.history.all()
	for i := range jobs {
		if j := &jobs[i]; !j.pinned && c.nearUnserved(window{start: j.arrival, end: j.departure}) {
			j.service *= seedShare
		}
	}
	c.replayAll()
	c.tally()
}

// chooseFitting picks an RSS queue's next job. It returns the place of the most urgent
// free job, of those that would not outlast a waiting pinned job and do not yield to it,
// or else of the first pinned job to depart.
func (r *replay) chooseFitting(waiting []slot, now float64) (chosen int) {
	deadline := math.Inf(1)
	first := math.Inf(1)
	for k, w := range waiting {
		if j := &r.jobs[w.id]; j.pinned && j.departure < deadline {
			chosen = k
			deadline = j.departure
		}
	}
	for k, w := range waiting {
		j := &r.jobs[w.id]
		fits := math.IsInf(deadline, 1) || now+j.service < deadline && j.ticket < yieldingTicket
		if !j.pinned && fits && r.urgency(w.id) < first {
			chosen = k
			first = r.urgency(w.id)
		}
	}
	return chosen
}

// urgency orders free jobs: a hidden one by its arrival, and one of an observed task
// by the next time that was observed.
func (r *replay) urgency(i int32) float64 {
	if r.jobs[i].source == hidden {
		return r.jobs[i].arrival
	}
	for !r.jobs[i].pinned {
		i++
	}
	return r.jobs[i].departure
}
