package calltree

import (
	"cmp"
	"slices"
)

// A family is scratch space for putting a trace's spans in order.
type family struct {
	byTime, firstChild, nextSibling, moved []int32
	arranged                               []Span
}

// filled returns n copies of value, in the space of buffer if it has enough.
func filled[T any](buffer []T, n int, value T) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	for i := range buffer {
		buffer[i] = value
	}
	return buffer
}

// compareTimes puts the earlier span first, and at a tie the longer.
func compareTimes(a, b *Span) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(b.End, a.End))
}

// arrange orders a forest depth first, with siblings by time. The tree that comes
// first is the earliest whose top claims no parent, or else the earliest.
func (f *family) arrange(spans []Span) []Span {
	n := len(spans)
	f.byTime = filled(f.byTime, n, 0)
	for i := range f.byTime {
		f.byTime[i] = int32(i)
	}
	orphan := func(i int32) int {
		if spans[i].parent == none && spans[i].Parent != 0 {
			return 1
		}
		return 0
	}
	sortBy(f.byTime, func(a, b *int32) int {
		i := *a
		j := *b
		return cmp.Or(orphan(i)-orphan(j), compareTimes(&spans[i], &spans[j]), cmp.Compare(i, j))
	})
	// firstChild is shifted by one, so that the tops are the children of none.
	f.firstChild = filled(f.firstChild, n+1, none)
	f.nextSibling = filled(f.nextSibling, n, none)
	for _, i := range slices.Backward(f.byTime) {
		first := &f.firstChild[spans[i].parent+1]
		f.nextSibling[i] = *first
		*first = i
	}
	f.moved = filled(f.moved, n, none)
	f.arranged = f.arranged[:0]
	for at := f.firstChild[0]; at != none; {
		s := spans[at]
		if s.parent != none {
			s.parent = f.moved[s.parent]
		}
		f.moved[at] = int32(len(f.arranged))
		f.arranged = append(f.arranged, s)
		next := f.firstChild[at+1]
		for ; next == none && at != none; at = spans[at].parent {
			next = f.nextSibling[at]
		}
		at = next
	}
	copy(spans, f.arranged)
	return spans
}

// adoptOrphans hangs each span whose parent is missing under the shortest span of
// the root's tree that surrounds it, so that its time is not also counted as that
// one's own. Only a span that serves can have been called from another service.
func (l *linker) adoptOrphans(spans []Span) (adopted bool) {
	const maxComparisons = 1 << 24
	rooted := 1
	for rooted < len(spans) && spans[rooted].parent != none {
		rooted++
	}
	budget := maxComparisons
	for i := rooted; i < len(spans) && budget > 0; i++ {
		s := &spans[i]
		if s.parent != none || s.Parent == 0 {
			continue
		}
		budget -= rooted
		for j := range rooted {
			c := &spans[j]
			if c.Kind != Client && c.Kind != Producer && c.Start <= s.Start && s.End <= c.End &&
				(s.serves() || s.Kind == Unspecified || l.service[c.Process] == l.service[s.Process]) &&
				(s.parent == none || c.length() <= spans[s.parent].length()) {
				s.parent = int32(j)
				adopted = true
			}
		}
	}
	return adopted
}

// inferKinds finds the client spans of a trace that states no kinds: those inside
// a visit whose only child runs elsewhere. In any other trace, no kind is internal.
func (l *linker) inferKinds(spans []Span) {
	if slices.ContainsFunc(spans, func(s Span) bool { return s.Kind != Unspecified }) {
		for i := range spans {
			spans[i].Kind = max(spans[i].Kind, Internal)
		}
		return
	}
	l.state = filled(l.state, len(spans), 0) // how many children each span has
	for _, s := range spans {
		if s.parent != none {
			l.state[s.parent]++
		}
	}
	for i := range spans {
		s := &spans[i]
		if s.Kind != Unspecified || s.parent == none || l.state[i] != 1 {
			continue
		}
		if child := &spans[i+1]; !l.crosses(&spans[s.parent], s) && l.crosses(s, child) {
			s.Kind = Client
			s.Peer = 0
			child.Kind = Server
		}
	}
}
