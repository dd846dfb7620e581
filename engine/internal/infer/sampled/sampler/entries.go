package sampler

import "github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"

// A window is a stretch of time, and the segments that it overlaps.
type window struct {
	start, end  float64
	first, last int
}

// A windowCursor cuts time into windows that hold given numbers of tasks on average.
type windowCursor struct {
	segments []partial.Segment
	segment  int
	time     float64
}

func (c *windowCursor) done() bool { return c.segment == len(c.segments) }

func (c *windowCursor) next(tasks float64) window {
	w := window{start: c.time, first: c.segment}
	for ; !c.done(); c.segment++ {
		s := &c.segments[c.segment]
		w.last = c.segment
		rate := (s.Hidden + float64(s.Observed)) / (s.End - s.Start)
		if left := (s.End - c.time) * rate; left <= tasks {
			tasks -= left
			c.time = s.End
			continue
		}
		c.time += tasks / rate
		break
	}
	w.end = c.time
	return w
}

// A census counts the jobs of the tasks that enter in a window.
type census struct {
	jobs, free int32
}

// A recount is a proposed change in the number of a segment's hidden tasks.
type recount struct {
	segment, by int
}

// drawEntries proposes, in c.entries, the entry times of a window's hidden tasks.
// It returns a census of the window as it stands, and the part of the log
// acceptance ratio that is due to counts.
func (c *Chain) drawEntries(w window) (old census, logRatio float64) {
	jobs := c.history.jobs[c.history.ahead:]
	c.entries = c.entries[:0]
	c.recounts = c.recounts[:0]
	for k := w.first; k <= w.last; k++ {
		s := &c.network.Segments[k]
		start, end := s.Start, s.End
		if k == w.first {
			start = w.start
		}
		if k == w.last {
			end = w.end
		}
		tasks := 0
		for int(old.jobs) < len(jobs) && jobs[old.jobs].arrival < end {
			if jobs[old.jobs].source == hidden {
				tasks++
			}
			for last := false; !last; old.jobs++ {
				last = jobs[old.jobs].last
				if !jobs[old.jobs].pinned {
					old.free++
				}
			}
		}
		// A counted segment resists a change of number, so half of its proposals make none.
		if s.Tally == partial.Exact || s.Tally == partial.Counted && c.rng.Uint64()&1 == 0 {
			c.drawUniformEntries(start, end, tasks)
			continue
		}
		by := c.drawPoissonEntries(start, end, c.hiddenRates[k]) - tasks
		c.recounts = append(c.recounts, recount{k, by})
		if s.Tally == partial.Counted {
			excess := float64(c.hiddenTasks[k]) - s.Count
			logRatio -= float64(by) * (float64(by)/2 + excess) / (s.Slack * s.Slack)
		}
	}
	return old, logRatio
}

// acceptEntries records the numbers of hidden tasks that drawEntries proposed.
func (c *Chain) acceptEntries() {
	for _, r := range c.recounts {
		c.hiddenTasks[r.segment] += r.by
	}
}

// drawUniformEntries appends n sorted uniform times, as normalised sums of exponentials.
func (c *Chain) drawUniformEntries(start, end float64, n int) {
	if n == 0 {
		return
	}
	first := len(c.entries)
	total := c.rng.ExpFloat64()
	for range n {
		c.entries = append(c.entries, total)
		total += c.rng.ExpFloat64()
	}
	scale := (end - start) / total
	previous := start
	for i := first; i < len(c.entries); i++ {
		// Rounding must not push an entry into the next segment.
		if entry := start + scale*c.entries[i]; entry < end {
			previous = entry
		}
		c.entries[i] = previous
	}
}

// drawPoissonEntries appends the times of a Poisson process, and returns how many.
func (c *Chain) drawPoissonEntries(start, end, rate float64) (n int) {
	for t := start + c.rng.ExpFloat64()/rate; t < end; t += c.rng.ExpFloat64() / rate {
		c.entries = append(c.entries, t)
		n++
	}
	return n
}
