package calltree

import (
	"cmp"
	"sort"
)

// maxCandidates bounds the search among spans that share an id, and keeps it linear.
const maxCandidates = 256

// A linker makes a tree of one trace's spans at a time.
type linker struct {
	*network
	report *Report
	family family
	state  []int32
}

// link returns the trace's timed spans, each after its parent. The first is the
// root; any other without a parent starts work that nothing is known to wait for.
func (l *linker) link(spans []Span) []Span {
	spans = l.dropRepeats(spans)
	for i := range spans {
		spans[i].parent = l.findParent(spans, i)
	}
	l.breakCycles(spans)
	spans = l.dropUntimed(l.family.arrange(spans))
	if len(spans) == 0 {
		return nil
	}
	spans = l.family.arrange(spans)
	if l.adoptOrphans(spans) {
		spans = l.family.arrange(spans)
	}
	l.inferKinds(spans)
	return spans
}

// dropRepeats sorts the spans by id, and drops copies. Zipkin also reports late
// tags as a span of the same id with no times.
func (l *linker) dropRepeats(spans []Span) []Span {
	sortBy(spans, func(a, b *Span) int {
		if a.ID != b.ID {
			return cmp.Compare(a.ID, b.ID)
		}
		return cmp.Or(cmp.Compare(l.service[a.Process], l.service[b.Process]), cmp.Compare(b.End, a.End), cmp.Compare(b.Start, a.Start),
			cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Place.File, b.Place.File), cmp.Compare(a.Place.Line, b.Place.Line))
	})
	kept := spans[:1]
	for _, s := range spans[1:] {
		last := &kept[len(kept)-1]
		if s.ID == last.ID && l.service[s.Process] == l.service[last.Process] &&
			(s.Start == last.Start && s.End == last.End && s.Kind == last.Kind || !s.timed() && s.Kind == Unspecified) {
			l.report.Repairs[Duplicate].Add(s.Place)
			continue
		}
		kept = append(kept, s)
	}
	return kept
}

// findParent looks among spans that are sorted by id.
func (l *linker) findParent(spans []Span, i int) int32 {
	s := &spans[i]
	if s.serves() { // the server's half of a call may bear the id of the client's
		caller := l.likeliest(spans, i, s.ID, func(c *Span) bool {
			return (c.Kind == Client || c.Kind == Producer) && (c.Parent == s.Parent || s.Parent == 0 || s.Parent == s.ID)
		})
		if caller != none {
			l.report.Repairs[SharedID].Add(s.Place)
			return caller
		}
	}
	if i > 0 && spans[i-1].ID == s.ID && s.serves() == spans[i-1].serves() {
		l.report.Repairs[RepeatedID].Add(s.Place)
	}
	parent := int32(none)
	if s.Parent != 0 {
		parent = l.likeliest(spans, i, s.Parent, func(*Span) bool { return true })
	}
	switch {
	case parent != none:
	case s.Parent == zeroID, s.Parent == s.ID: // two ways to write that there is none
		s.Parent = 0
	case s.Parent != 0:
		l.report.Repairs[MissingParent].Add(s.Place)
	}
	return parent
}

// likeliest returns the eligible span with this id that is the best parent for
// spans[i]: one of its own instance or service, around it in time, and serving.
func (l *linker) likeliest(spans []Span, i int, id ID, eligible func(*Span) bool) int32 {
	s := &spans[i]
	best := none
	bestScore := -1
	first := sort.Search(len(spans), func(j int) bool { return spans[j].ID >= id })
	for j := first; j < min(len(spans), first+maxCandidates) && spans[j].ID == id; j++ {
		c := &spans[j]
		score := 0
		if j == i || !eligible(c) {
			continue
		}
		for _, holds := range [...]bool{
			!s.serves() && l.service[c.Process] == l.service[s.Process],
			!s.serves() && l.queue[c.Process] == l.queue[s.Process],
			c.Start <= s.Start && s.Start <= c.End,
			c.serves(),
		} {
			score *= 2
			if holds {
				score++
			}
		}
		if score > bestScore {
			best = j
			bestScore = score
		}
	}
	return int32(best)
}

// breakCycles cuts each ring of parents at its earliest span.
func (l *linker) breakCycles(spans []Span) {
	l.state = filled(l.state, len(spans), none) // the walk that first reached each span
	for walk := range int32(len(spans)) {
		at := walk
		for at != none && l.state[at] == none {
			l.state[at] = walk
			at = spans[at].parent
		}
		if at == none || l.state[at] != walk {
			continue
		}
		earliest := at
		for i := spans[at].parent; i != at; i = spans[i].parent {
			if compareTimes(&spans[i], &spans[earliest]) < 0 {
				earliest = i
			}
		}
		spans[earliest].parent = none
		l.report.Repairs[Cycle].Add(spans[earliest].Place)
	}
}

// dropUntimed hands the children of a span that lacks a time to its parent.
func (l *linker) dropUntimed(spans []Span) []Span {
	l.state = filled(l.state, len(spans), none) // what stands for each span among those kept
	kept := spans[:0]
	for i, s := range spans {
		if s.parent != none {
			s.parent = l.state[s.parent]
		}
		if s.timed() {
			l.state[i] = int32(len(kept))
			kept = append(kept, s)
			continue
		}
		l.report.Repairs[Untimed].Add(s.Place)
		l.state[i] = s.parent
	}
	return kept
}
