package sampler

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A loadBin is a stretch whose arrival rate is inferred. Given the history, that
// rate has the likelihood rate^tasks * exp(-rate * exposure).
type loadBin struct {
	*partial.LoadBin
	logRate  float64
	exposure float64
}

// startLoad sets each segment's rate of hidden tasks to what the network expects.
func (c *Chain) startLoad() {
	for k, s := range c.network.Segments {
		c.hiddenRates[k] = s.Hidden / (s.End - s.Start)
	}
	if c.network.Load == nil {
		return
	}
	for i := range c.network.Load.Bins {
		b := &c.network.Load.Bins[i]
		expected := b.Expected
		for _, s := range c.network.Segments[b.First:b.End] {
			expected += s.Hidden
		}
		c.load = append(c.load, loadBin{b, b.LogRate, expected / math.Exp(b.LogRate)})
	}
}

func (c *Chain) tasksIn(b *loadBin) float64 {
	tasks := b.Observed
	for _, hidden := range c.hiddenTasks[b.First:b.End] {
		tasks += float64(hidden)
	}
	return tasks
}

func (c *Chain) setLogRate(b *loadBin, logRate float64) {
	b.logRate = logRate
	for k := b.First; k < b.End; k++ {
		s := &c.network.Segments[k]
		c.hiddenRates[k] = math.Exp(logRate-b.LogRate) * s.Hidden / (s.End - s.Start)
	}
}

// drawLoad is the Gibbs step for the arrival rates: each bin's in turn, and then
// their common level, which tight steps would let drift only slowly.
func (c *Chain) drawLoad() {
	prior := c.network.Load
	bins := c.load
	step := service.Belief{Spread: prior.Step, Heavy: true}
	var allTasks, expected float64
	for i := range bins {
		b := &bins[i]
		tasks := c.tasksIn(&bins[i])
		width := 3 * min(prior.Step, 1/math.Sqrt(1+tasks))
		b.logRate = random.Slice(c.rng, b.logRate, width, func(x float64) float64 {
			sum := tasks*x - math.Exp(x)*b.exposure
			if i == 0 {
				sum += prior.Level.LogDensity(x)
			} else {
				sum += step.LogDensity(x - bins[i-1].logRate)
			}
			if i+1 < len(bins) {
				sum += step.LogDensity(bins[i+1].logRate - x)
			}
			return sum
		})
		allTasks += tasks
		expected += math.Exp(b.logRate) * b.exposure
	}
	shift := random.Reflect(c.rng, 0, math.Log(max(allTasks, 1)/expected), func(x float64) float64 {
		return allTasks*x - math.Exp(x)*expected + prior.Level.LogDensity(bins[0].logRate+x)
	})
	for i := range bins {
		c.setLogRate(&bins[i], bins[i].logRate+shift)
	}
}
