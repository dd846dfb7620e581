package breakdown

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// A Step is one job of a task.
type Step struct {
	Queue, Tier                      string
	Start                            float64 // after the task's entry
	Wait, Service, WaitLow, WaitHigh float64
	Critical                         float64 // the share of its time that adds to the response
}

// Steps returns a task's jobs, and the part of its response that none covers.
func Steps(p *posterior.Posterior, task int) (steps []Step, other float64) {
	var c path
	c.follow(p, task)
	var previous float64
	for i, j := range p.Trace.Path(task) {
		split := p.Split(c.first + i)
		q := &p.Model.Queues[j.Queue]
		critical := 1.0
		if stay := j.Departure - j.Arrival; stay > 0 {
			critical = c.times[i] / stay
		}
		if math.IsNaN(j.Arrival) {
			j.Arrival = previous
		}
		previous = j.Departure
		if math.IsNaN(previous) {
			previous = j.Arrival + split.Wait + split.Service
		}
		steps = append(steps, Step{q.Name, q.Tier, j.Arrival - p.Trace.Entry(task), split.Wait, split.Service, split.WaitLow, split.WaitHigh, critical})
	}
	return steps, c.other
}
