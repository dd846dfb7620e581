package calltree

import "cmp"

// A piece is a stretch of a visit in which it waits for no call.
type piece struct {
	interval
	visit *visit
	step  step
}

// A step is a class of pieces: those at one queue between calls to the same two
// tiers. A visit's first piece comes after no call, and its last before none.
type step struct {
	queue         int32
	after, before string
	first         bool
}

// A cutter cuts the visits of one trace at a time into pieces.
type cutter struct {
	*network
	calls  []*visit
	pieces []piece
}

func (c *cutter) cut(visits []visit) []piece {
	c.calls = c.calls[:0]
	c.pieces = c.pieces[:0]
	for i := range visits {
		if visits[i].caller != none {
			c.calls = append(c.calls, &visits[i])
		}
	}
	sortBy(c.calls, func(x, y **visit) int {
		a := *x
		b := *y
		return cmp.Or(cmp.Compare(a.caller, b.caller), cmp.Compare(a.awaited.from, b.awaited.from), cmp.Compare(a.queue, b.queue))
	})
	visits[0].critical = visits[0].interval
	visits[0].onPath = true
	calls := c.calls
	for i := range visits {
		n := 0
		for n < len(calls) && calls[n].caller == int32(i) {
			n++
		}
		c.cutVisit(&visits[i], calls[:n])
		markCritical(&visits[i], calls[:n])
		calls = calls[n:]
	}
	return c.pieces
}

// cutVisit takes the calls, which are in order of their starts, out of a visit.
// Its first piece stays even if empty, so that every visit is a job.
func (c *cutter) cutVisit(v *visit, calls []*visit) {
	at := step{queue: v.queue, first: true}
	free := v.from
	for _, call := range calls {
		wait := call.awaited.within(v.interval)
		if wait.from > wait.until {
			continue
		}
		tier := c.queues[call.queue].Tier
		if wait.from > free || at.first && !v.relay {
			at.before = tier
			c.pieces = append(c.pieces, piece{interval{free, wait.from}, v, at})
			at.first = false
		}
		if wait.until >= free {
			at.after = tier
			free = wait.until
		}
	}
	at.before = ""
	if v.until > free || at.first {
		c.pieces = append(c.pieces, piece{interval{free, v.until}, v, at})
	}
}

// A census sums up the pieces of all traces, to tell which steps are work and
// which are the moment between one call's return and what follows.
type census struct {
	steps  map[step]*stepTotal
	firsts map[int32][]int64 // by queue: the length of each first piece
}

type stepTotal struct {
	pieces, visits int
	time, stay     float64 // of the pieces, and of the visits that have them
	last           *visit
	lastTrace      int
}

func (c *census) add(trace int, pieces []piece) {
	for _, p := range pieces {
		if p.step.first {
			c.firsts[p.step.queue] = append(c.firsts[p.step.queue], p.length())
			continue
		}
		total := c.steps[p.step]
		if total == nil {
			total = &stepTotal{}
			c.steps[p.step] = total
		}
		total.pieces++
		total.time += float64(p.length())
		if total.last != p.visit || total.lastTrace != trace {
			total.last = p.visit
			total.lastTrace = trace
			total.visits++
			total.stay += float64(p.visit.length())
		}
	}
}

// substantial returns the steps after the first whose pieces are jobs, and how
// many jobs there are in all. A step is negligible if it adds little to the work
// of the first piece, or if its pieces are both brief and a sliver of their visits.
func (c *census) substantial() (steps map[step]bool, jobs int) {
	const shareOfFirst, shareOfStay = 0.05, 0.02
	for _, lengths := range c.firsts {
		sortTimes(lengths)
		jobs += len(lengths)
	}
	steps = map[step]bool{}
	for s, total := range c.steps {
		firsts := c.firsts[s.queue]
		work := float64(firsts[len(firsts)/4]) // a low quantile leaves out the wait
		little := total.time < shareOfFirst*work*float64(total.visits)
		sliver := total.time < slack*float64(total.pieces) && total.time < shareOfStay*total.stay
		if !little && !sliver {
			steps[s] = true
			jobs += total.pieces
		}
	}
	return steps, jobs
}
