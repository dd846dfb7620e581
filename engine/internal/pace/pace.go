// Package pace lets long work say how far it is, and learn that it should stop.
package pace

import "context"

// A Pace follows one part of a piece of work, on one goroutine. The zero value never stops.
type Pace struct {
	work        *work
	from, until float64 // the part, as fractions of the whole
}

type work struct {
	ctx      context.Context
	report   func(fraction float64)
	fraction float64 // never goes down
	stopped  bool
}

// New returns the pace of a whole piece of work, which stops when ctx ends. Report, which may
// be nil, is called at every turn until then. It may pause the work for as long as it likes.
func New(ctx context.Context, report func(fraction float64)) Pace {
	return Pace{work: &work{ctx: ctx, report: report}, until: 1}
}

// Part returns the pace of what lies between two fractions of this part.
func (p Pace) Part(from, until float64) Pace {
	return Pace{p.work, p.at(from), p.at(until)}
}

// Nth returns the pace of the i-th, from 0, of n equal parts.
func (p Pace) Nth(i, n int) Pace {
	return p.Part(float64(i)/float64(n), float64(i+1)/float64(n))
}

func (p Pace) at(done float64) float64 { return p.from + done*(p.until-p.from) }

// Reach says that a fraction of this part is done, and reports whether to go on.
// Work calls it, or [Pace.Creep], at least every few tens of milliseconds.
func (p Pace) Reach(done float64) bool {
	w := p.work
	if w == nil {
		return true
	}
	w.fraction = max(w.fraction, p.at(done))
	if w.report != nil && !w.stopped {
		w.report(w.fraction)
	}
	w.stopped = w.ctx.Err() != nil
	return !w.stopped
}

// Creep is Reach for a part of unknown length: each call covers a share of what is left of it.
func (p Pace) Creep() bool {
	const share = 1.0 / 32
	reached := max(p.Fraction(), p.from)
	return p.rest(reached).Reach(share)
}

// rest returns the pace of this part from a fraction of the whole onwards.
func (p Pace) rest(from float64) Pace { return Pace{p.work, from, max(from, p.until)} }

// Continue reports whether to go on, with no more done than before.
func (p Pace) Continue() bool { return p.Reach(0) }

// Fraction returns how much of the whole is done.
func (p Pace) Fraction() float64 {
	if p.work == nil {
		return 0
	}
	return p.work.fraction
}

// Stopped reports whether any part has been told to stop. Work that ended first was not.
func (p Pace) Stopped() bool { return p.work != nil && p.work.stopped }

// Err returns the context's error once the work has been told to stop, and nil until then.
func (p Pace) Err() error {
	if !p.Stopped() {
		return nil
	}
	return p.work.ctx.Err()
}
