package exact

import "github.com/sojourn/sojourn/engine/internal/discipline"

// A span ties a job to the request that it is part of.
type span struct {
	release float64 // when the request left the queue for good, no earlier than the job
	resumed bool    // an earlier job is part of the same request
}

// requests is the record of a queue's requests, from arrival to release.
type requests struct {
	*record
	openers []int32 // the first job of each
}

// callShare returns the time that the jobs' tasks spent in calls, over their time here.
func (r *record) callShare() float64 {
	if r.spans == nil {
		return 0
	}
	var away, here float64
	for _, j := range r.jobs {
		here += j.response()
		if span := r.spans[j.id]; !span.resumed {
			away += span.release - j.departure
		}
	}
	return away / max(here, r.Zero())
}

func (r *record) requests() *requests {
	if r.held != nil {
		return r.held
	}
	h := &requests{record: r.derive()}
	for i, j := range r.jobs {
		if span := r.spans[j.id]; !span.resumed || i == 0 {
			h.copyJob(r, j.id, j.arrival, span.release, !r.scored(j.id))
			h.openers = append(h.openers, j.id)
		}
	}
	h.timeline.Sort()
	h.list()
	r.held = h
	return h
}

// invertHeld is for servers that are held while a task calls other queues. A request then
// waits once, for a server to be released. That must be before its first job ends.
func (r *record) invertHeld(v *inversion, s discipline.Structure) {
	// A server is often let go a moment before the request is logged as done.
	const early = 0.01
	for _, j := range r.jobs {
		v.service[j.id] = j.response()
	}
	h := r.requests()
	whole := h.invert(s.Discipline.With(s.Servers))
	for request, id := range h.openers {
		held := whole.service[request]
		v.service[id] = held - (r.spans[id].release - r.timeline.Departure(id))
		v.impossible[id] = whole.impossible[request] || v.service[id] < -r.Slack-early*held
	}
	v.logFactor = whole.logFactor
}

// peakOf returns the most servers that could have been busy at once.
func (r *record) peakOf(holds bool) int {
	if holds {
		return r.requests().peak
	}
	return r.peak
}
