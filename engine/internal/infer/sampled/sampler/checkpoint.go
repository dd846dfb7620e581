package sampler

import "math"

// An occupancy is the state of a PS or RSS station. A station has a departure in
// the calendar just when jobs are present; otherwise its lists are empty.
type occupancy struct {
	progress
	// For PS, the free jobs by the virtual time at which they finish, and the
	// pinned jobs by departure. For RSS, free holds every waiting job.
	free, pinned list
}

// progress is the part of an occupancy that has a fixed size.
type progress struct {
	present int32
	serving int32   // RSS
	clock   float64 // PS: the last event. RSS: since when jobs have been waiting
	virtual float64
	stretch float64 // PS: the time that a unit of service now takes
}

// A checkpoint is a replay's state at one instant. It refers only to jobs that
// had entered by then. Its size is that of the busy stations, not of the network.
type checkpoint struct {
	releases []float64
	stations []savedStation
	// slots holds the calendar's items, and then each station's: the free jobs, and the
	// pinned jobs with their tickets, which a later replay may overwrite, as keys.
	slots  list
	events int // in the calendar
}

type savedStation struct {
	progress
	queue, free, pinned int32
}

// vacate empties the calendar and the busy stations.
func (r *replay) vacate() {
	for _, e := range r.calendar.items() {
		if e.id < 0 {
			s := &r.stations[^e.id]
			s.present = 0
			s.free.clear()
			s.pinned.clear()
		}
	}
	r.calendar.clear()
}

// empty puts the replay at the start of time.
func (r *replay) empty() {
	r.vacate()
	for i := range r.releases {
		r.releases[i] = math.Inf(-1)
	}
}

func (r *replay) save(c *checkpoint) {
	copy(c.releases, r.releases)
	c.stations = c.stations[:0]
	c.slots = c.slots[:0]
	c.slots.extend(r.calendar.items())
	c.events = len(c.slots)
	for _, e := range r.calendar.items() {
		if e.id < 0 {
			s := &r.stations[^e.id]
			c.stations = append(c.stations, savedStation{s.progress, ^e.id, int32(len(s.free) - 1), int32(len(s.pinned) - 1)})
			c.slots.extend(s.free.items())
			for _, item := range s.pinned.items() {
				c.slots = append(c.slots, slot{r.jobs[item.id].ticket, item.id})
			}
		}
	}
}

func (r *replay) restore(c *checkpoint) {
	r.vacate()
	copy(r.releases, c.releases)
	r.calendar.extend(c.slots[:c.events])
	slots := c.slots[c.events:]
	for i := range c.stations {
		saved := &c.stations[i]
		s := &r.stations[saved.queue]
		s.progress = saved.progress
		s.free.extend(slots[:saved.free])
		for _, item := range slots[saved.free : saved.free+saved.pinned] {
			j := &r.jobs[item.id]
			j.ticket = item.key
			s.pinned = append(s.pinned, slot{j.departure, item.id})
		}
		slots = slots[saved.free+saved.pinned:]
	}
}
