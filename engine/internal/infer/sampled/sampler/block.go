package sampler

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// A schedule gives the shape of each block of a sweep in turn, and hears how
// it went. Shapes must not depend on the state.
type schedule interface {
	next(rng *rand.Rand) blockShape
	record(outcome)
}

// An outcome is what became of a window's proposals.
type outcome struct {
	proposals, accepts int
	work, tailWork     int // simulated jobs: all, and those of tasks after the window
}

// blockSweep is one pass of block re-simulation, from the start of time to its end.
//
// The hidden tasks that enter in a window of time are redrawn from the prior:
// entries, classes, paths and service times. So are the unobserved service times of the
// observed tasks there. All other free jobs keep their service times and the
// pinned ones their departures, and the network is simulated until it rejoins its
// old history. The prior cancels, so the acceptance ratio is that of the pinned
// jobs' densities.
func (c *Chain) blockSweep(blocks schedule) {
	if c.hasRSS && c.started {
		c.drawTickets()
	}
	h := &c.history
	h.rewind()
	c.replay.jobs = h.jobs
	c.replay.empty()
	c.replay.save(&c.checkpoints[c.base])
	c.baseEntered = 0

	windows := windowCursor{segments: c.network.Segments, time: c.network.Segments[0].Start}
	for !windows.done() {
		shape := blocks.next(c.rng)
		if o := c.updateWindow(windows.next(shape.tasks), shape); o.proposals > 0 {
			blocks.record(o)
		}
	}
	h.keep(int32(len(h.jobs)) - h.ahead)
	c.timesChanged = true
}

// updateWindow makes a window's Metropolis-Hastings updates, and moves the sweep past it.
func (c *Chain) updateWindow(w window, shape blockShape) (o outcome) {
	h := &c.history
	var jobs int32
	c.replay.work = 0
	c.tailWork = 0
	for range shape.repeats {
		old, logRatio := c.drawEntries(w)
		jobs = old.jobs
		if old.free == 0 && len(c.entries) == 0 || c.mending && !c.nearUnserved(w) {
			continue
		}
		o.proposals++
		end := c.writeProposal(jobs)
		if !c.simulateProposal(w, jobs, end, shape.reach) || c.replay.logRatio+logRatio < -c.rng.ExpFloat64() {
			c.replay.undo()
			continue
		}
		o.accepts++
		c.acceptEntries()
		h.replace(jobs, end)
		c.accepted, c.proposed = c.proposed, c.accepted
		jobs = end - h.done
	}
	h.keep(jobs)
	if o.accepts > 0 {
		c.base, c.accepted = c.accepted, c.base
		c.baseEntered = h.done
	}
	o.work = c.replay.work
	o.tailWork = c.tailWork
	return o
}

// simulateProposal replays the history with the jobs in the gap, up to end, in place
// of the next n. It reports whether that history is possible.
func (c *Chain) simulateProposal(w window, n, end int32, reach int) bool {
	h := &c.history
	r := &c.replay
	if len(r.jobs) != len(h.jobs) { // the gap was widened
		r.jobs = h.jobs
	}
	r.restore(&c.checkpoints[c.base])
	if c.baseEntered < h.done { // it lags behind after a window that did not change
		r.begin(true)
		r.run(c.baseEntered, h.done, w.start)
		r.save(&c.checkpoints[c.base])
		c.baseEntered = h.done
	}

	r.begin(!c.started)
	// Serving an unserved job may be at the cost of another, so half the proposals do not try.
	r.retrying = r.retrying || len(c.unserved) > 0 && c.rng.Uint64()&1 == 0
	for i := h.ahead; i < h.ahead+n; i++ {
		if j := &h.jobs[i]; !j.pinned {
			r.touchDeparture(i, j.departure)
			if c.hasRSS {
				r.weights /= float64(j.weight)
			}
		}
	}
	for i := h.done; i < end; i = nextTask(h.jobs, i) {
		if j := &h.jobs[i]; j.source == hidden {
			r.touch(j.queue, j.arrival)
		}
	}
	r.run(h.done, end, w.end)
	if !r.failed {
		r.save(&c.checkpoints[c.proposed])
		before := r.work
		if c.hasRSS {
			reach = math.MaxInt // paces depend on which jobs are pinned
		}
		r.rejoin(h.ahead+n, reach)
		c.tailWork += r.work - before
	}
	if r.weights != 1 {
		r.logRatio += math.Log(r.weights)
	}
	return !r.failed
}

// writeProposal merges new hidden tasks at c.entries with the observed tasks among
// the next n jobs, into the gap. It returns the position after the last job written.
func (c *Chain) writeProposal(n int32) (end int32) {
	h := &c.history
	end = h.done
	entries := c.entries
	atEntry := true
	for k := range n {
		j := h.jobs[h.ahead+k]
		if j.source == hidden {
			continue
		}
		for ; atEntry && len(entries) > 0 && entries[0] < j.arrival; entries = entries[1:] {
			end = c.writeHiddenTask(end, entries[0])
		}
		if !j.pinned {
			c.redraw(&j)
		}
		*h.slot(end) = j
		end++
		atEntry = j.last
	}
	for _, entry := range entries {
		end = c.writeHiddenTask(end, entry)
	}
	return end
}

// writeHiddenTask draws a task into the gap at end, and returns the position after it.
func (c *Chain) writeHiddenTask(end int32, entry float64) int32 {
	var class uint16
	routes := c.routes
	if c.mix != nil {
		class = c.mix.drawClass(c.rng, entry)
		routes = c.mix.routes[class]
	}
	for queue := routes.Next(c.rng, model.Outside); queue != model.Outside; end++ {
		next := routes.Next(c.rng, queue)
		j := c.history.slot(end)
		*j = job{arrival: entry, source: hidden, queue: queue, class: class, last: next == model.Outside}
		c.redraw(j)
		queue = next
	}
	return end
}

// redraw gives a free job new randomness, and a departure that any replay changes.
func (c *Chain) redraw(j *job) {
	s := &c.replay.stations[j.queue]
	j.service = s.factor * s.densities[j.class].Rand(c.rng)
	j.departure = math.Inf(-1)
	j.weight = 1
	if s.kind == discipline.RSS {
		j.ticket = c.rng.ExpFloat64()
	}
}
