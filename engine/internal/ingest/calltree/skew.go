package calltree

// A hop is a pair of instances of which one calls the other.
type hop struct{ caller, callee int32 }

// A hopClock is what the calls over one hop show of the callee's clock. A server
// span lies inside its client span, so each call bounds the offset from both sides.
type hopClock struct {
	atLeast, atMost []int64
	offset          int64 // to add to the callee's times
	// With the offset most calls fit, so one that ends late did outlast its caller.
	trusted bool
}

type clocks struct {
	*network
	report *Report
	hops   map[hop]*hopClock
	shifts []int64
}

// isAnswer reports whether child is the far end of a call that parent waited for.
func (n *network) isAnswer(parent, child *Span) bool {
	return parent.Kind == Client && child.Kind != Consumer && !child.Follows && n.crosses(parent, child)
}

// measure estimates one offset for each hop. Unlike a shift for each span, that
// keeps the callee's jobs in order, and keeps the gaps before them.
func (c *clocks) measure(traces [][]Span) {
	c.hops = map[hop]*hopClock{}
	for _, spans := range traces {
		for i := range spans {
			s := &spans[i]
			if s.parent == none || !c.isAnswer(&spans[s.parent], s) {
				continue
			}
			client := &spans[s.parent]
			key := hop{c.queue[client.Process], c.queue[s.Process]}
			if c.hops[key] == nil {
				c.hops[key] = &hopClock{}
			}
			if h := c.hops[key]; s.length() <= client.length() {
				h.atLeast = append(h.atLeast, client.Start-s.Start)
				h.atMost = append(h.atMost, client.End-s.End)
			}
		}
	}
	for _, h := range c.hops {
		h.settle()
	}
}

func (h *hopClock) settle() {
	const minCalls, outliers = 10, 50 // one call in 50 may break each bound
	n := len(h.atLeast)
	if n < minCalls {
		return
	}
	sortTimes(h.atLeast)
	sortTimes(h.atMost)
	low := h.atLeast[n-1-n/outliers]
	high := h.atMost[n/outliers]
	if low <= high && (low > 0 || high < 0) {
		step := int64(1) // the offset is no finer than the times, whose step is their resolution
		for step < slack && low%(10*step) == 0 && high%(10*step) == 0 {
			step *= 10
		}
		h.offset = low + (high-low)/2/step*step
	}
	h.trusted = h.atLeast[n/2] <= h.offset && h.offset <= h.atMost[n/2]
	h.atLeast = nil
	h.atMost = nil
}

// align puts a trace on the clock of its root. A span moves with its parent.
func (c *clocks) align(spans []Span) {
	c.shifts = filled(c.shifts, len(spans), 0)
	for i := range spans {
		s := &spans[i]
		if s.Readjusted {
			c.report.Repairs[Readjusted].Add(s.Place)
		}
		if s.parent == none {
			continue
		}
		recorded := s.Start
		s.move(c.shifts[s.parent])
		if by := c.correction(&spans[s.parent], s); by != 0 {
			s.move(by)
			c.report.Repairs[Skew].Add(s.Place)
		}
		c.shifts[i] = s.Start - recorded
	}
}

func (s *Span) move(by int64) {
	by = min(max(by, -s.Start), MaxTime-s.End)
	s.Start += by
	s.End += by
}

// correction returns how far to move a span. One that no offset fits starts with
// its parent: the gap between them is unknown, and none is invented.
func (c *clocks) correction(parent, s *Span) int64 {
	toStart := parent.Start - s.Start
	if !c.isAnswer(parent, s) {
		if c.crosses(parent, s) {
			return max(toStart, 0)
		}
		return 0
	}
	h := c.hops[hop{c.queue[parent.Process], c.queue[s.Process]}]
	late := h.offset-(parent.End-s.End) > slack && s.length() <= parent.length() || h.offset > parent.End-s.Start
	if h.offset < toStart || late && !h.trusted {
		return toStart
	}
	return h.offset
}
