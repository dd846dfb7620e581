package coarse

import (
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// Anneal brings the chain from the prior to the posterior in the given number of sweeps.
func (c *chain) Anneal(sweeps int, work pace.Pace) {
	for step := 0; step < sweeps && work.Reach(float64(step)/float64(sweeps)); step++ {
		c.sweep(min(1, 2*float64(step+1)/float64(sweeps)))
		for q := range c.ledgers {
			if l := &c.ledgers[q]; l.law != nil && (step+1)%max(sweeps/16, 1) == 0 && work.Continue() {
				if 2*step > sweeps {
					l.law.LearnOutliers(l.weights)
				}
				l.learn()
			}
		}
	}
}

// Sweep updates every place, given the service distributions.
func (c *chain) Sweep() { c.sweep(1) }

// Tally gives a learner a queue's possible service times, at one level.
func (c *chain) Tally(queue int, learner *service.Learner) {
	l := &c.ledgers[queue]
	learner.Forget()
	for slot, s := range l.timeline.Service {
		if s >= 0 {
			learner.Add(c.rng, max(s, c.Step/4)/l.law.Levels[slot])
		}
	}
}

// SetService replaces a queue's service distribution. That is of all classes together, so where
// there are several, the law is fitted to the places as they stand instead.
func (c *chain) SetService(queue int, d service.Distribution) {
	l := &c.ledgers[queue]
	if l.classes != nil {
		l.learn()
		return
	}
	l.law.SetShape(d)
	l.reweigh()
}

// Job returns where one of the trace's jobs now departs, and its wait. An impossible
// job only waited.
func (c *chain) Job(i int) (departure, wait float64, possible bool) {
	r := &c.requests[i]
	s := c.ledgers[r.queue].timeline.Service[r.slot]
	wait = r.response - max(s, 0)
	if wait < c.Step/1000 {
		wait = 0
	}
	return r.departure, wait, s >= 0
}
