package sampler

import (
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// Service returns the current mean and cv of a queue's service times, over all classes.
func (c *Chain) Service(queue int) (mean, cv float64) {
	if c.mix != nil {
		place := c.mix.places[queue]
		return c.mix.tiers[place.tier].Overall(place.replica)
	}
	return c.learners[queue].Mean(), c.learners[queue].CV()
}

// Distributions yields the current distribution of each of the network's Services.
func (c *Chain) Distributions(yield func(*service.Distribution) bool) {
	for i := range c.learners {
		if !yield(&c.learners[i].Distribution) {
			return
		}
	}
}

// Factor returns that by which a queue's service times exceed those of its classes' distributions.
func (c *Chain) Factor(queue int) float64 { return c.replay.stations[queue].factor }

// Routes returns the current routing probabilities, until the next sweep.
func (c *Chain) Routes() model.Routes { return c.routes }

// Load returns the number of jobs at a queue, and their mean wait.
func (c *Chain) Load(queue int) (jobs int, meanWait float64) {
	t := &c.totals[queue]
	return t.jobs, max(t.wait, 0) / max(t.weight, shortest)
}

// Unserved returns the number of observed jobs that the history fails to explain.
func (c *Chain) Unserved() int { return c.network.Impossible + len(c.unserved) }

// A Visit is one job of the current history.
type Visit struct {
	Entry         float64 // of its task
	Arrival       float64
	Wait, Service float64
	Queue         int32
	Source        int32 // its position in the trace's jobs; negative if it is hidden
	Class         int32
	First         bool // of its task
}

// Visits yields every job, task after task in order of entry.
func (c *Chain) Visits(yield func(Visit) bool) {
	v := Visit{First: true}
	jobs := c.history.all()
	for i := range jobs {
		j := &jobs[i]
		if v.First {
			v.Entry = j.arrival
		}
		v.Arrival = j.arrival
		v.Service = max(j.service, 0)
		v.Queue = j.queue
		v.Source = j.source
		v.Class = int32(j.class)
		v.Wait = max(j.departure-j.arrival-v.Service, 0)
		if !yield(v) {
			return
		}
		v.First = j.last
	}
}
