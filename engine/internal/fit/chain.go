package fit

import (
	"iter"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/sampler"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A Quantity is one of the numbers drawn for every queue in every sweep.
type Quantity int

// The quantities.
const (
	MeanService Quantity = iota
	CV
	MeanWait
	Utilization
	quantities
)

// A Batch is a chain's consecutive sweeps. It has none while the chain initialises.
type Batch struct {
	Chain     int
	Draws     []float64 // by sweep, then queue, then quantity
	Snapshots []Snapshot
}

// A Snapshot is the part of a draw that is too large to keep from every sweep.
type Snapshot struct {
	Sweep         int
	Wait, Service []float32 // of each job of the trace
	Course        Course
	Parts         [][2]service.Part // by queue
	Routes        model.Routes
	Unserved      int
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
		sampler: sampler.New(plan.Network, plan.Sampler, random.New(plan.Seed, index)),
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
	b.Draws = make([]float64, 0, n*len(c.plan.Network.Queues)*int(quantities))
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
		queue, d := &c.plan.Network.Queues[q], c.sampler.Distribution(q)
		jobs, wait := c.sampler.Load(q)
		if queue.Discipline == discipline.Delay {
			wait = 0 // not the sum of rounding errors
		}
		rate := float64(jobs) / (end - start)
		if c.plan.Network.Narrowed {
			rate = queue.Rate
		}
		draws = append(draws, d.Mean(), d.CV(), wait, utilization(queue.Discipline, queue.Servers, rate*d.Mean()))
	}
	return draws
}

// utilization returns the load per server, for an offered load in servers.
func utilization(kind discipline.Kind, servers int, offered float64) float64 {
	if kind == discipline.Delay {
		return 0
	}
	return offered / float64(servers)
}

func (c *Chain) snapshot() Snapshot {
	p := c.plan.Network
	s := Snapshot{
		Sweep: c.sweeps, Wait: make([]float32, len(p.Jobs)), Service: make([]float32, len(p.Jobs)),
		Course: newCourse(c.plan.Bins, len(p.Queues)), Routes: c.sampler.Routes().Clone(), Unserved: c.sampler.Unserved(),
	}
	for q := range p.Queues {
		s.Parts = append(s.Parts, c.sampler.Distribution(q).Parts())
	}
	var bin int
	var binned bool
	for v := range c.sampler.Visits {
		if v.Source >= 0 {
			s.Wait[v.Source], s.Service[v.Source] = float32(v.Wait), float32(v.Service)
		} else if p.Narrowed {
			continue
		}
		if v.First {
			if bin, binned = c.plan.Bins.of(v.Entry); binned {
				s.Course.Tasks[bin]++
			}
		}
		if binned {
			s.Course.addJob(v.Queue, bin, v.Wait, v.Service)
		}
	}
	return s
}
