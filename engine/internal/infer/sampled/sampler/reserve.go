package sampler

import (
	"math"
	"slices"
)

// Scratch space is set aside before the first sweep, so that sweeps do not allocate.
// It still grows if a queue or a busy period is longer than this.
const (
	reservedPresent = 128  // jobs at one queue
	reservedChanges = 4096 // by one proposal
)

// roomFor returns a capacity that a number of jobs which varies by chance will not outgrow.
func roomFor(jobs int) int { return jobs + 8*int(math.Sqrt(float64(jobs))) + 16 }

func (c *Chain) reserve() {
	r := &c.replay
	r.undoLog = slices.Grow(r.undoLog[:0], min(reservedChanges, 4*len(c.history.jobs)))
	r.paces = slices.Grow(r.paces, reservedPresent)
	r.calendar = slices.Grow(r.calendar, 4*reservedPresent)
	for q := range r.stations {
		s := &r.stations[q]
		s.free = slices.Grow(s.free, reservedPresent)
		s.pinned = slices.Grow(s.pinned, reservedPresent)
	}
	for i := range c.checkpoints {
		saved := &c.checkpoints[i]
		saved.slots = slices.Grow(saved.slots, 4*reservedPresent)
		saved.stations = slices.Grow(saved.stations, len(r.stations))
	}
	c.entries = slices.Grow(c.entries, 4*maxBlockTasks)
	c.recounts = slices.Grow(c.recounts, 4*maxBlockTasks)
}

// reserveLedgers is apart, as many chains never make a slice pass.
func (c *Chain) reserveLedgers() {
	c.ledgers = make([]ledger, len(c.network.Queues))
	c.ledgerSlots = make([]int32, 0, len(c.history.jobs))
	for q := range c.ledgers {
		l := &c.ledgers[q]
		room := roomFor(c.totals[q].jobs)
		l.Reset(room)
		l.station = &c.replay.stations[q]
		l.pinned = make([]bool, 0, room)
		l.classes = make([]uint16, 0, room)
		l.terms = make([]float64, 0, room)
	}
}
