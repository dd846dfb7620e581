package engine

import (
	"iter"

	"github.com/sojourn/sojourn/engine/internal/infer/sampled/sampler"
)

// A Job is one visit of a task to a queue. The part of its stay that was not service was waiting.
type Job struct {
	Task               int // from 0, in order of entry
	Queue              int // a position; see [Simulation.Jobs] and [Chain.Watch]
	Arrival, Departure float64
	Service            float64
	Hidden             bool // its task is not in the trace
}

// Jobs yields every job, hidden ones included, task after task and each along its path.
// Queues are numbered in the order of the model.
func (s *Simulation) Jobs() iter.Seq[Job] {
	return func(yield func(Job) bool) {
		all := s.truth.Trace
		counters := s.observed.Counters
		for task := range all.Tasks() {
			hidden := s.observed.Counters != nil
			if len(counters) > 0 && counters[0] == int64(task+1) {
				hidden = false
				counters = counters[1:]
			}
			for i := all.Starts[task]; i < all.Starts[task+1]; i++ {
				j := all.Jobs[i]
				if !yield(Job{task, int(j.Queue), j.Arrival, j.Departure, s.truth.Service[i], hidden}) {
					return
				}
			}
		}
	}
}

// Watch has [Chain.Next] call see after each sweep, counted from 0 with the warm-up. Until see
// returns, jobs yields that sweep's draw of every job, as [Simulation.Jobs] does the truth.
// Queues are numbered in the order of [Result.Queues]. Watching changes no draw.
func (c *Chain) Watch(see func(sweep int, jobs iter.Seq[Job])) {
	c.chain.Watch = func(sweep int, visits iter.Seq[sampler.Visit]) {
		see(sweep, func(yield func(Job) bool) {
			task := -1
			for v := range visits {
				if v.First {
					task++
				}
				if !yield(Job{task, int(v.Queue), v.Arrival, v.Arrival + v.Wait + v.Service, v.Service, v.Source < 0}) {
					return
				}
			}
		})
	}
}
