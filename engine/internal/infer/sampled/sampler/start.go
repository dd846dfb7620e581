package sampler

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/service"
)

const (
	// growingSweeps lets hidden jobs grow to their size before parameters move.
	growingSweeps = 8
	// A quick job's long wait is explained only by several long hidden jobs at once, which blocks are slow to
	// find. Until they do it passes for service, and would widen its class. So classes keep their first fit
	// for more sweeps, whose blocks are wider and repeated.
	classSweeps, classWidth, classRepeats = 40, 3, 4
	// seedShare is a hidden job's first service time, as a share of the mean.
	seedShare = 1e-6
	// holdShare is the share of a run of unobserved times that follows its holder.
	holdShare = 1e-3
)

// Initialisation follows the paper: hidden tasks get paths from the prior and
// exponential service times, a draw that conflicts with an observation is
// rejected, and what cannot be placed stays near zero. The draws are block moves,
// which start from near-zero service because FCFS and PS always allow that. RSS
// does not, nor does an unobserved time inside a task, so the moves go on until
// no pinned job is unserved.

// seed writes the observed tasks, and hidden tasks with next to no service.
func (c *Chain) seed() {
	for i, stated := range c.network.Services() {
		// Chains start apart, or R-hat would mean little.
		mean := stated.Guess * math.Exp(0.7*c.rng.Float64()-0.55)
		c.learners[i] = service.NewLearner(service.New(service.Exponential, mean, 1), stated.Prior)
	}
	c.startTiers()
	c.publish()

	c.entries = c.entries[:0]
	for k, s := range c.network.Segments {
		c.hiddenTasks[k] = int(s.Hidden)
		if s.Tally == partial.Poisson {
			c.hiddenTasks[k] = c.drawPoissonEntries(s.Start, s.End, c.hiddenRates[k])
		} else {
			c.drawUniformEntries(s.Start, s.End, c.hiddenTasks[k])
		}
	}
	h := &c.history
	for _, j := range c.network.Jobs {
		*h.slot(h.done) = job{
			arrival: j.Arrival, departure: j.Departure, source: j.Source, queue: j.Queue, class: j.Class, weight: 1,
			pinned: !math.IsNaN(j.Departure), last: j.Last, impossible: j.Impossible,
		}
		if j.Impossible {
			h.jobs[h.done].service = -1
		}
		h.done++
	}
	observed := h.done
	h.rewind()
	h.done = c.writeProposal(observed)
	h.ahead = int32(len(h.jobs))
	c.entries = nil

	jobs := h.all()
	for i := range jobs {
		if j := &jobs[i]; !j.pinned {
			j.service *= seedShare
		}
	}
	held := c.holdSlack()
	c.replay.choice = byFit
	c.replayAll()
	c.replay.undoLog = nil
	for _, i := range held {
		jobs[i].pinned = false
	}
}

// holdSlack looks at each run of unobserved times that ends at an FCFS or RSS queue,
// which allows only some orders. If the run passes a queue that allows any, it pins
// the departure from that one just before the run's end. It returns the jobs pinned.
func (c *Chain) holdSlack() (held []int32) {
	jobs := c.history.all()
	holder := int32(-1)
	known := 0.0
	for i := range int32(len(jobs)) {
		j := &jobs[i]
		if j.source == hidden {
			continue
		}
		if i == 0 || jobs[i-1].pinned || jobs[i-1].last {
			holder = -1
			known = j.arrival
		}
		if !c.network.Queues[j.queue].Discipline.WaitsInLine() {
			holder = i
		}
		if j.pinned && holder >= 0 && holder < i {
			release := j.departure - holdShare*(j.departure-known)
			jobs[holder].departure = release
			jobs[holder].pinned = true
			jobs[holder+1].arrival = release
			held = append(held, holder)
		}
	}
	return held
}

// untunedShape cycles through small blocks, since none is known to fit yet.
func untunedShape(sweep int) blockShape {
	return blockShape{tasks: float64(1 + sweep%5), repeats: 1, reach: defaultReach}
}

// settle makes one sweep of initialisation, and ends it when it is done.
func (c *Chain) settle() {
	shape := untunedShape(c.settled)
	if c.mending {
		shape.repeats = mendingRepeats
		c.restartIfStuck()
	}
	c.blockSweep(shape)
	c.tally()
	c.settled++
	c.mending = c.settled >= growingSweeps && len(c.unserved) > 0 && c.settled < maxSearchSweeps
	if c.mending || c.settled < growingSweeps {
		return
	}
	for i, stated := range c.network.Services() {
		l := &c.learners[i]
		start := service.New(stated.Family, l.Mean(), math.Exp(0.6*c.rng.Float64()-0.4))
		if stated.CV > 0 {
			start = service.New(stated.Family, stated.Guess*math.Exp(0.3*c.rng.Float64()-0.15), stated.CV)
			c.reshaping = classSweeps
		}
		if stated.Family == service.Mixture && stated.Parts[0].Weight > 0 {
			start = c.mixtureNear(stated.Parts)
			c.reshaping = max(c.reshaping, growingSweeps)
		}
		*l = service.NewLearner(start, stated.Prior)
	}
	c.startPools()
	c.startTiers()
	c.listDeadlines()
	c.reserve()
	c.publish()
	c.replay.choice = byTicket
	c.started = true
}

// mixtureNear returns a start near a mixture's first fit. Real service times can be cut in
// two in several ways, and a chain never leaves a poor cut once hidden jobs have taken its
// shape. So chains start apart in the parts' weights, and by less than a part's width in scale.
func (c *Chain) mixtureNear(parts [2]service.Part) service.Distribution {
	apart := func(width float64) float64 { return math.Exp(width * (2*c.rng.Float64() - 1)) }
	odds := parts[1].Weight / parts[0].Weight * apart(0.5)
	parts[0].Weight = 1 / (1 + odds)
	parts[1].Weight = odds / (1 + odds)
	d := service.NewMixture(parts)
	return d.Stretched(apart(min(parts[0].CV/2, parts[1].CV/2, 0.25)), 1, 0)
}

// reshape redraws the hidden jobs under the starting parameters, which stay as they are.
func (c *Chain) reshape() {
	c.reshaping--
	shape := untunedShape(c.reshaping)
	if c.mix != nil {
		shape.tasks *= classWidth
		shape.repeats = classRepeats
	}
	c.blockSweep(shape)
	c.tally()
}

// startPools ties pooled queues together, unless they are in tiers, which do that.
func (c *Chain) startPools() {
	if c.mix != nil {
		return
	}
	for _, queues := range c.network.Pools {
		var members []*service.Learner
		for _, q := range queues {
			members = append(members, &c.learners[q])
		}
		c.pools = append(c.pools, service.NewPool(members))
	}
}
