package sampled

import (
	"iter"

	"github.com/sojourn/sojourn/engine/internal/infer/sampled/sampler"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
)

// A Batch is a chain's consecutive sweeps. It has none while the chain initialises.
type Batch struct {
	Chain     int
	Draws     []float64 // by sweep, then queue, then quantity
	Snapshots []Snapshot
}

const (
	// batchJobs is the number of job updates in a batch: some tens of milliseconds.
	batchJobs      = 300_000
	maxBatchSweeps = 500
	// startCost is the cost of a step of initialisation, in sweeps.
	startCost = 2
)

// A Chain runs a sampler in batches.
type Chain struct {
	// Watch, if set, is shown the history after each sweep.
	Watch func(sweep int, visits iter.Seq[sampler.Visit])

	plan    *Plan
	index   int
	sampler *sampler.Chain
	sweeps  int
	batch   int // sweeps in a full batch
}

// NewChain returns a plan's chain with the given number, from 0.
func NewChain(plan *Plan, index int) *Chain {
	return &Chain{
		plan: plan, index: index,
		sampler: sampler.New(plan.Network, sampler.Options{SliceOnly: plan.SliceOnly, EM: plan.EM}, random.New(plan.Seed, index)),
		batch:   min(maxBatchSweeps, max(1, int(batchJobs/plan.Network.ExpectedJobs()))),
	}
}

// Next runs one batch. It returns nil once a fixed number of sweeps is done.
func (c *Chain) Next() *Batch {
	if c.plan.Sweeps > 0 && c.sweeps == c.plan.Sweeps {
		return nil
	}
	b := &Batch{Chain: c.index}
	for cost := startCost; !c.sampler.Start(); cost += startCost {
		if cost >= c.batch {
			return b
		}
	}
	// The first batches are short, so that something shows at once.
	n := min(c.batch, c.sweeps+2)
	if c.plan.Sweeps > 0 {
		n = min(n, c.plan.Sweeps-c.sweeps)
	}
	b.Draws = make([]float64, 0, n*len(c.plan.Network.Queues)*int(posterior.Quantities))
	for range n {
		c.sampler.Sweep(c.sweeps < c.plan.Tuning)
		b.Draws = c.appendDraw(b.Draws)
		if c.sweeps%c.plan.stride(c.sweeps) == 0 {
			b.Snapshots = append(b.Snapshots, c.snapshot())
		}
		if c.Watch != nil {
			c.Watch(c.sweeps, c.sampler.Visits)
		}
		c.sweeps++
	}
	return b
}

func (c *Chain) appendDraw(draws []float64) []float64 {
	start, end := c.plan.Network.Span()
	for q := range c.plan.Network.Queues {
		queue := &c.plan.Network.Queues[q]
		mean, cv := c.sampler.Service(q)
		jobs, wait := c.sampler.Load(q)
		if queue.Discipline.Unlimited() {
			wait = 0 // not the sum of rounding errors
		}
		rate := float64(jobs) / (end - start)
		if c.plan.Network.Narrowed {
			rate = queue.Rate
		}
		draws = append(draws, mean, cv, wait, queue.Utilization(rate*mean))
	}
	return draws
}
