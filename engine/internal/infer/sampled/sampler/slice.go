package sampler

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/random"
)

// A ledger is one queue's timeline with each job's term in the log density, so
// that a move costs only as much as the terms that it changes.
type ledger struct {
	discipline.Timeline
	station *station
	pinned  []bool
	classes []uint16
	terms   []float64 // -Inf for an impossible job
}

// noSlot is the place of an unserved job, which takes no server and so is in no ledger.
const noSlot = -1

// A balance is the change in the log density over a run of moves. Impossible
// jobs are counted apart, so that a later move can take them back.
type balance struct {
	logDensity float64
	impossible int
}

func (b *balance) value() float64 {
	if b.impossible > 0 {
		return math.Inf(-1)
	}
	return b.logDensity
}

// post updates the terms of the jobs that a move affected. A term of exponential
// service leaves out the constant log(rate).
func (l *ledger) post(affected []int32, b *balance) {
	s := l.station
	for _, k := range affected {
		if before := l.terms[k]; before < -math.MaxFloat64 {
			b.impossible--
		} else {
			b.logDensity -= before
		}
		service := l.Service[k]
		if service < 0 {
			l.terms[k] = math.Inf(-1)
			b.impossible++
			continue
		}
		term := s.logFactor(l.Crowd[k]) - s.rate*service
		if s.rate == 0 {
			term += s.logDensity(service, l.classes[k], l.pinned[k])
		}
		l.terms[k] = term
		b.logDensity += term
	}
}

// sliceSweep is the paper's sampler: one slice update of each hidden time, given
// all the others. Paths and the number of tasks stay as they are.
func (c *Chain) sliceSweep() {
	c.openLedgers()
	jobs := c.history.all()
	previousEntry := math.Inf(-1)
	segment := 0
	for i := int32(0); int(i) < len(jobs); {
		next := nextTask(jobs, i)
		if jobs[i].source == hidden {
			for c.network.Segments[segment].End <= jobs[i].arrival {
				segment++
			}
			// A draw can round up to its bound, and the end belongs to the next segment.
			s := &c.network.Segments[segment]
			low, high := later(previousEntry, s.Start), math.Nextafter(s.End, s.Start)
			if int(next) < len(jobs) {
				high = earlier(high, jobs[next].arrival)
			}
			c.sliceEntry(i, low, high)
		}
		for previousEntry = jobs[i].arrival; i < next; i++ {
			if !jobs[i].pinned && (jobs[i].last || c.ledgerSlots[i+1] != noSlot) {
				c.sliceDeparture(i)
			}
		}
	}
	c.closeLedgers()
}

// sliceEntry updates the entry of the task that starts with job i. Its prior is
// uniform between low and high.
func (c *Chain) sliceEntry(i int32, low, high float64) {
	j := &c.history.jobs[i]
	l := &c.ledgers[j.queue]
	b := balance{}
	j.arrival = c.sliceTime(j.arrival, j, low, earlier(high, j.departure), func(t float64) float64 {
		l.post(l.MoveArrival(c.ledgerSlots[i], t), &b)
		return b.value()
	})
}

// sliceDeparture updates job i's departure, which is the next job's arrival.
func (c *Chain) sliceDeparture(i int32) {
	jobs := c.history.jobs
	j := &jobs[i]
	high := math.Inf(1)
	b := balance{}
	if !j.last {
		high = jobs[i+1].departure
	}
	j.departure = c.sliceTime(j.departure, j, j.arrival, high, func(t float64) float64 {
		c.moveDeparture(i, t, &b)
		return b.value()
	})
	if !j.last {
		jobs[i+1].arrival = j.departure
	}
}

func (c *Chain) moveDeparture(i int32, t float64, b *balance) {
	j := &c.history.jobs[i]
	l := &c.ledgers[j.queue]
	l.post(l.MoveDeparture(c.ledgerSlots[i], t), b)
	if !j.last {
		l = &c.ledgers[c.history.jobs[i+1].queue]
		l.post(l.MoveArrival(c.ledgerSlots[i+1], t), b)
	}
}

// sliceTime draws one of a job's times between low and high. logDensity moves the time, and
// returns the change in the log density since the update began. The interval
// starts a few service times wide, placed at random, and only shrinks.
func (c *Chain) sliceTime(t float64, j *job, low, high float64, logDensity func(float64) float64) float64 {
	width := 4 * c.replay.stations[j.queue].meanService(j.class)
	if q := &c.network.Queues[j.queue]; q.Discipline.Shares() {
		width = later(width, 2*q.Response)
	}
	left := t - width*c.rng.Float64()
	return random.Shrink(c.rng, t, later(low, left), earlier(high, left+width), -c.rng.ExpFloat64(), logDensity)
}

// openLedgers brings the ledgers up to date with the history and the parameters.
func (c *Chain) openLedgers() {
	if c.timesChanged {
		c.fillLedgers()
		c.timesChanged = false
	}
	for i, k := range c.ledgerSlots {
		if k != noSlot {
			j := &c.history.jobs[i]
			l := &c.ledgers[j.queue]
			l.classes[k] = j.class
			l.post([]int32{k}, &balance{})
		}
	}
}

func (c *Chain) fillLedgers() {
	if c.ledgers == nil {
		c.reserveLedgers()
	}
	for q := range c.ledgers {
		l := &c.ledgers[q]
		l.Reset(c.totals[q].jobs)
		l.pinned = l.pinned[:0]
		l.classes = l.classes[:0]
		l.terms = l.terms[:0]
	}
	c.ledgerSlots = c.ledgerSlots[:0]
	jobs := c.history.all()
	for i := range jobs {
		j := &jobs[i]
		if j.service < 0 {
			c.ledgerSlots = append(c.ledgerSlots, noSlot)
			continue
		}
		l := &c.ledgers[j.queue]
		j.departure = later(j.departure, j.arrival) // they may differ by rounding
		c.ledgerSlots = append(c.ledgerSlots, l.Add(j.arrival, j.departure))
		l.pinned = append(l.pinned, j.pinned)
		l.classes = append(l.classes, j.class)
		l.terms = append(l.terms, 0)
	}
	for q := range c.ledgers {
		l := &c.ledgers[q]
		l.Sort()
		l.Invert(c.network.Queues[q].Structure)
	}
}

// closeLedgers copies the service times that the new times imply into the history.
func (c *Chain) closeLedgers() {
	jobs := c.history.all()
	for i := range jobs {
		j := &jobs[i]
		l := &c.ledgers[j.queue]
		k := c.ledgerSlots[i]
		if k == noSlot {
			continue
		}
		j.service = later(l.Service[k], 0)
		if l.station.kind == discipline.PS {
			j.crowd = l.Crowd[k]
		}
	}
}
