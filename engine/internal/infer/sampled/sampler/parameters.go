package sampler

import (
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// total is the sum over one queue's jobs.
type total struct {
	jobs         int
	weight, wait float64 // see weightOf
}

// tally reads the history into the learners and the totals.
func (c *Chain) tally() {
	clear(c.totals)
	for q := range c.learners {
		c.learners[q].Forget()
	}
	c.unserved = c.unserved[:0]
	jobs := c.history.all()
	for i := range jobs {
		j := &jobs[i]
		if j.service < 0 {
			if !j.impossible {
				c.unserved = append(c.unserved, stay{j.arrival, j.departure})
			}
			continue
		}
		t := &c.totals[j.queue]
		t.jobs++
		weight := c.weightOf(j)
		t.weight += weight
		t.wait += weight * (j.departure - j.arrival - j.service)
		c.learners[j.queue].Add(c.rng, c.replay.stations[j.queue].resolved(j.service, j.pinned))
	}
}

// weightOf returns a job's weight in its queue's mean wait. In a narrowed network only
// the observed jobs are typical, and a Bayesian bootstrap allows for their being few.
func (c *Chain) weightOf(j *job) float64 {
	switch {
	case !c.network.Narrowed:
		return 1
	case j.source == hidden:
		return 0
	}
	return c.rng.ExpFloat64()
}

// plainDrawShare is the share of over-relaxed sweeps that make a plain Gibbs
// draw, which renews the distance from the centre that a reflection keeps.
const plainDrawShare = 0.1

// updateParameters draws every parameter given the tallied history, or maximises.
func (c *Chain) updateParameters() {
	for q := range c.learners {
		switch l := &c.learners[q]; {
		case c.options.EM:
			l.Maximize()
		case c.options.SliceOnly || c.rng.Float64() < plainDrawShare:
			l.Draw(c.rng)
		default:
			l.Reflect(c.rng)
		}
	}
	for i := range c.pools {
		c.pools[i].Draw(c.rng)
	}
	if c.network.LearnRoutes {
		c.drawRoutes()
	}
	if c.network.Load != nil {
		c.drawLoad()
	}
	c.publishRates()
}

// publishRates lets the replay score exponential service without a density call.
func (c *Chain) publishRates() {
	for q := range c.learners {
		s := &c.replay.stations[q]
		s.rate = 0
		if s.density.Family() == service.Exponential {
			s.rate = 1 / s.density.Mean()
		}
	}
}

// drawRoutes is the Gibbs step for the routing probabilities, under a uniform
// prior on the routes out of each queue.
func (c *Chain) drawRoutes() {
	for _, routes := range c.routes {
		for i := range routes {
			routes[i].Weight = 1
		}
	}
	from := int32(model.Outside)
	count := func(to int32) {
		c.routes.From(from)[c.routes.Find(from, to)].Weight++
		from = to
	}
	jobs := c.history.all()
	for i := range jobs {
		count(jobs[i].queue)
		if jobs[i].last {
			count(model.Outside)
		}
	}
	for _, routes := range c.routes {
		for i := range routes {
			routes[i].Weight = random.Gamma(c.rng, routes[i].Weight)
		}
	}
	c.routes.Normalize()
}
