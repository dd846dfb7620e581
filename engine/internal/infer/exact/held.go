package exact

import "github.com/sojourn/sojourn/engine/internal/discipline"

// minAwayShare is the least time in calls, beside that at the queue, for which holding
// a server could make a difference.
const minAwayShare = 0.05

// A span ties a job to the request that it is part of.
type span struct {
	Release float64 // when the request left the queue for good, no earlier than the job
	Resumed bool    // an earlier job is part of the same request
}

// requests is the record of a queue's requests, from arrival to release.
type requests struct {
	*record
	openers []int32 // the first job of each
}

// canHold reports whether the jobs' tasks spent time in calls.
func (r *record) canHold() bool {
	if r.spans == nil {
		return false
	}
	var away, here float64
	for _, j := range r.jobs {
		if here += j.response(); !r.spans[j.id].Resumed {
			away += r.spans[j.id].Release - j.departure
		}
	}
	return away > minAwayShare*here
}

func (r *record) requests() *requests {
	if r.held != nil {
		return r.held
	}
	h := &requests{record: &record{timeline: new(discipline.Timeline), Scale: r.Scale}}
	for i, j := range r.jobs {
		if span := r.spans[j.id]; !span.Resumed || i == 0 {
			h.timeline.Add(j.arrival, span.Release)
			h.openers, h.context = append(h.openers, j.id), append(h.context, !r.scored(j.id))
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
		v.service[id] = held - (r.spans[id].Release - r.timeline.Departure(id))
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
