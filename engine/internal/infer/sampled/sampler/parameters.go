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
	if c.mix != nil {
		c.mix.forget()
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
		s := &c.replay.stations[j.queue]
		if c.mix != nil {
			c.mix.add(c.rng, j, s.resolved(j.service, j.pinned)*s.perFactor)
		} else {
			c.learners[j.queue].Add(c.rng, s.resolved(j.service, j.pinned))
		}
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

func (c *Chain) nextStep() service.Step {
	switch {
	case c.options.EM:
		return service.Maximize
	case c.options.SliceOnly || c.rng.Float64() < plainDrawShare:
		return service.Draw
	}
	return service.Reflect
}

// updateParameters draws every parameter given the tallied history, or maximises.
func (c *Chain) updateParameters() {
	for i := range c.learners {
		c.learners[i].Update(c.rng, c.nextStep())
	}
	for i := range c.pools {
		c.pools[i].Draw(c.rng)
	}
	if c.network.LearnRoutes {
		c.drawRoutes()
	}
	if c.mix != nil {
		c.updateMix()
	}
	if c.network.Load != nil {
		c.drawLoad()
	}
	c.publish()
}

// publish gives the stations their factors, and lets them score exponential service without a density call.
func (c *Chain) publish() {
	for q := range c.replay.stations {
		s := &c.replay.stations[q]
		s.rate = 0
		if c.mix != nil {
			s.factor = c.mix.factor(q)
			s.perFactor = 1 / s.factor
		} else if d := s.densities[0]; d.Family() == service.Exponential {
			s.rate = 1 / d.Mean()
		}
	}
}

// drawRoutes is the Gibbs step for the routing probabilities, under a uniform
// prior on the routes out of each queue.
func (c *Chain) drawRoutes() {
	resetCounts(c.routes)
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
	c.drawFromCounts(c.routes)
}

func resetCounts(rows model.Routes) {
	for _, routes := range rows {
		for i := range routes {
			routes[i].Weight = 1
		}
	}
}

// drawFromCounts replaces each row's counts with a draw from the Dirichlet distribution that they give.
func (c *Chain) drawFromCounts(rows model.Routes) {
	for _, routes := range rows {
		for i := range routes {
			routes[i].Weight = random.Gamma(c.rng, routes[i].Weight)
		}
	}
	rows.Normalize()
}
