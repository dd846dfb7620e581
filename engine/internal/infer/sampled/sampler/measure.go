package sampler

import (
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// Distribution returns a queue's current service distribution.
func (c *Chain) Distribution(queue int) *service.Distribution { return &c.learners[queue].Distribution }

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
	First         bool  // of its task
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
		v.Wait = max(j.departure-j.arrival-v.Service, 0)
		if !yield(v) {
			return
		}
		v.First = j.last
	}
}
