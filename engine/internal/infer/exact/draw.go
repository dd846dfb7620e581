package exact

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// maxMixtureSample bounds the service times whose parts are redrawn for each draw.
const maxMixtureSample = 2000

// drawParameters draws a candidate for each queue, and then its parameters, over and over
// or until the pace stops it.
func drawParameters(t *trace.Trace, m *model.Model, candidates [][]candidate, options infer.Options, rng *rand.Rand, p pace.Pace) posterior.Draws {
	draws := posterior.NewDraws(len(m.Queues), options.Chains)
	for q := range candidates {
		if !p.Continue() {
			return draws
		}
		for i := range candidates[q] {
			c := &candidates[q][i]
			c.learner = service.NewLearner(c.Service, service.PriorFor(len(c.sample), c.Service.Mean()))
			c.learn(rng)
		}
	}
	pools := infer.NewPools(m, func(q int) *service.Learner { return &candidates[q][0].learner })
	first, last := t.Span()
	sweeps := options.Draws(len(m.Queues))
	total := options.Chains * sweeps
	for n := 0; n < total && p.Reach(float64(n)/float64(total)); n++ {
		for q := range candidates {
			c := pick(rng, candidates[q])
			c.draw(rng, options)
			mean := c.learner.Mean()
			offered := (float64(len(c.services))*mean + c.held) / max(last-first, mean)
			if c.Sizes != nil { // as if it had always had its last size
				offered *= float64(c.Servers) * (last - first) / posterior.Capacity(c.Sizes, first, last)
			}
			draws.Add(n/sweeps, mean, c.learner.CV(), c.meanWait, c.Utilization(offered))
		}
		for i := range pools {
			pools[i].Draw(rng)
		}
	}
	return draws
}

func pick(rng *rand.Rand, candidates []candidate) *candidate {
	u := rng.Float64()
	for i := range candidates {
		u -= candidates[i].Weight
		if u < 0 {
			return &candidates[i]
		}
	}
	return &candidates[0]
}

func (c *candidate) learn(rng *rand.Rand) {
	c.learner.Forget()
	for _, s := range c.sample {
		c.learner.Add(rng, s)
	}
}

func (c *candidate) draw(rng *rand.Rand, options infer.Options) {
	// A large mixture keeps its first assignment to parts. That matters little to
	// the mean and the cv, which are what is reported.
	if c.learner.Family() == service.Mixture && len(c.sample) <= maxMixtureSample {
		c.learn(rng)
	}
	options.Update(&c.learner, rng)
	if len(c.drawn) < posterior.VersionDraws {
		c.drawn = append(c.drawn, posterior.Parameters{Mean: c.learner.Mean(), CV: c.learner.CV()})
	}
}
