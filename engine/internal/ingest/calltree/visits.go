package calltree

import "github.com/sojourn/sojourn/engine/internal/trace"

// An interval is a stretch of time, which is empty unless from < until.
type interval struct{ from, until int64 }

func (a interval) length() int64 { return max(0, a.until-a.from) }

func (a interval) within(b interval) interval {
	return interval{max(a.from, b.from), min(a.until, b.until)}
}

// A visit is a task's stay at one queue, with the calls that it makes from there.
type visit struct {
	interval
	awaited  interval // when its caller was waiting for it
	critical interval // the part of it that is on the critical path, if onPath
	place    trace.Place
	queue    int32
	number   int32 // its position among the trace's visits
	caller   int32 // the visit that waits for it, if any
	onPath   bool
	relay    bool // it is a client span, as a proxy reports: its call starts with it
}

// A role is what a span is to the visit that it belongs to.
type role struct {
	visit     int32
	answer    int32 // for a client span: the latest visit that it called
	inCall    bool  // it is a client span or lies within one
	reaches   bool  // a span below it runs elsewhere
	unawaited bool  // the visit does not wait for the calls made here
}

// A visitFinder finds the visits of one trace at a time.
type visitFinder struct {
	*network
	spans  []Span
	roles  []role
	visits []visit
}

// find returns the visits of a linked trace: the root's first, and each after its caller.
func (f *visitFinder) find(spans []Span) []visit {
	f.spans = spans
	f.visits = f.visits[:0]
	f.roles = filled(f.roles, len(spans), role{answer: none})
	for i := len(spans) - 1; i >= 0; i-- {
		if s := &spans[i]; s.parent != none && (f.roles[i].reaches || f.crosses(&spans[s.parent], s)) {
			f.roles[s.parent].reaches = true
		}
	}
	for i := range spans {
		switch s := &spans[i]; {
		case s.parent == none:
			f.open(i)
		case f.crosses(&spans[s.parent], s), s.Kind == Consumer && spans[s.parent].Kind == Producer:
			f.connect(i, f.open(i))
		default:
			f.lookThrough(i)
		}
	}
	return f.visits
}

// open starts a visit with span i.
func (f *visitFinder) open(i int) *visit {
	s := &f.spans[i]
	r := &f.roles[i]
	queue := f.queue[s.Process]
	// A lone client span is time at its peer, unless it is reported under that peer's own name.
	if s.Kind == Client && !r.reaches && s.Peer != 0 && (s.parent == none || f.serving[f.service[s.Process]]) {
		queue = f.calleeOf(s)
	}
	r.visit = int32(len(f.visits))
	r.inCall = s.Kind == Client
	return f.add(s, queue)
}

func (f *visitFinder) add(s *Span, queue int32) *visit {
	whole := interval{s.Start, s.End}
	f.visits = append(f.visits, visit{interval: whole, awaited: whole, place: s.Place, queue: queue, number: int32(len(f.visits)), caller: none, relay: s.Kind == Client})
	return &f.visits[len(f.visits)-1]
}

// connect ties the visit that span i opened to the span that caused it.
func (f *visitFinder) connect(i int, v *visit) {
	s := &f.spans[i]
	parent := &f.spans[s.parent]
	above := &f.roles[s.parent]
	if parent.Kind == Producer && s.serves() {
		v.from = min(v.from, parent.End) // a message waits from when it was sent
	}
	if parent.Kind == Producer || s.Kind == Consumer || s.Follows {
		return
	}
	if !above.unawaited {
		v.caller = above.visit
	}
	if parent.Kind != Client {
		return
	}
	// Of several answers, as with retries, the first has the gap before it and the last the gap after.
	if above.answer == none {
		v.from = min(v.from, parent.Start)
	} else {
		before := &f.visits[above.answer]
		before.awaited.until = min(before.awaited.until, before.until)
	}
	above.answer = f.roles[i].visit
	v.awaited = interval{v.from, parent.End}
	if f.visits[above.visit].relay {
		v.awaited.until = min(v.until, parent.End)
	}
}

// lookThrough handles a span that runs where its parent does.
func (f *visitFinder) lookThrough(i int) {
	s := &f.spans[i]
	r := &f.roles[i]
	above := f.roles[s.parent]
	r.visit = above.visit
	r.inCall = above.inCall || s.Kind == Client
	r.unawaited = above.unawaited || s.Follows
	overrun := s.End - f.visits[r.visit].until
	switch {
	case s.Kind == Client:
		r.unawaited = r.unawaited || overrun > max(slack, s.length()/10)
		if r.reaches || above.inCall { // a client span within another is a phase of that call
			return
		}
		if v := f.add(s, f.calleeOf(s)); !r.unawaited {
			v.caller = r.visit
		}
	case s.Kind != Producer && !r.inCall && overrun > max(slack, s.length()/2):
		// Work that goes on mostly after the answer is a visit of its own.
		r.unawaited = false
		queue := f.visits[r.visit].queue
		answered := f.visits[r.visit].until
		v := f.open(i)
		v.queue = queue
		v.from = max(v.from, answered)
	}
}
