package sampler

import "math"

// At a PS station virtual time grows at the speed with which each job is served.
// A free job leaves when that has grown by its service time, and a pinned job's
// service time is the growth until it leaves.

func (r *replay) arrivePS(s *station, i int32, now float64, pinned bool) {
	j := &r.jobs[i]
	if pinned && j.departure < now {
		r.setService(s, i, -1, 0)
		return
	}
	if s.present > 0 {
		s.virtual += (now - s.clock) / s.stretch
		r.calendar.remove(^j.queue)
	} else {
		s.virtual = 0
	}
	s.clock = now
	s.present++
	if pinned {
		j.ticket = s.virtual
		s.pinned.push(j.departure, i)
	} else {
		s.free.push(s.virtual+j.service, i)
	}
	r.calendar.push(s.planPS(), ^j.queue)
}

// planPS sets the speed for the jobs now present, and returns the next departure.
func (s *station) planPS() float64 {
	s.stretch = float64(max(s.present, s.servers)) * s.perServer
	return earlier(s.clock+(s.free.top().key-s.virtual)*s.stretch, s.pinned.top().key)
}

func (r *replay) departPS(queue int32, now float64) {
	s := &r.stations[queue]
	onward := int32(-1)
	if leaving := s.pinned.top(); leaving.key <= now {
		s.virtual += (now - s.clock) / s.stretch
		s.pinned.pop()
		r.setService(s, leaving.id, math.Abs(s.virtual-r.jobs[leaving.id].ticket), s.present)
	} else {
		leaving = s.free.top()
		s.virtual = leaving.key
		s.free.pop()
		r.setDeparture(leaving.id, now, s.present)
		if !r.jobs[leaving.id].last {
			onward = leaving.id + 1
		}
	}
	s.clock = now
	s.present--
	if s.present > 0 {
		r.calendar.push(s.planPS(), ^queue)
	}
	if onward >= 0 {
		r.arrive(onward, now)
	}
}

// remembersPS reports whether a job that was present during a change still is.
// The histories cannot rejoin before its old departure, so the horizon moves there.
func (r *replay) remembersPS(s *station) (remembers bool) {
	for _, present := range [...]list{s.free, s.pinned} {
		for _, item := range present.items() {
			if j := &r.jobs[item.id]; j.arrival <= s.changedUntil {
				remembers = true
				r.horizon = later(r.horizon, j.departure)
			}
		}
	}
	return remembers
}
