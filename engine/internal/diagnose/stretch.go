package diagnose

import (
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// An interval is a time on the trace's clock.
type interval struct {
	from, until float64
	length      float64 // without pauses
}

func (a interval) overlap(b interval) float64 {
	return min(a.until, b.until) - max(a.from, b.from)
}

// activeTimes returns each bin's time less the pauses: times with no observed request in
// the system, for longer than a bin and than chance explains. They are nights and gaps
// between files, and would hide how busy the rest was.
func activeTimes(t *trace.Trace, all posterior.Bins) []interval {
	const chanceGaps = 20
	bins := make([]interval, all.Count)
	for i := range bins {
		from := all.Start + float64(i)*all.Width
		bins[i] = interval{from, from + all.Width, all.Width}
	}
	shortest := all.Width * max(1, chanceGaps*float64(all.Count)/float64(t.Tasks()))
	empty := t.Entry(0)
	for task := range t.Tasks() {
		if pause := (interval{from: empty, until: t.Entry(task)}); pause.until-pause.from > shortest {
			for i := range bins {
				bins[i].cut(pause)
			}
		}
		empty = max(empty, t.Exit(task))
	}
	return bins
}

// cut removes a pause that reaches past one end of the interval, or both.
func (a *interval) cut(pause interval) {
	if a.overlap(pause) <= 0 {
		return
	}
	if pause.from > a.from {
		a.until = pause.from
	} else {
		a.from = min(pause.until, a.until)
	}
	a.length = a.until - a.from
}

// A stretch is the sums over one queue's jobs, hidden ones included, in a range of bins.
type stretch struct {
	interval
	first, end                int
	jobs, wait, service, held float64
}

// extend adds the next bin.
func (d *diagnosis) extend(s *stretch, queue int) {
	bin := d.active[s.end]
	i := queue*d.Bins.Count + s.end
	if s.length == 0 {
		s.from = bin.from
	}
	s.end++
	if bin.length > 0 || s.length == 0 {
		s.until = bin.until
		s.length += bin.length
	}
	s.jobs += float64(d.Course.Jobs[i])
	s.wait += float64(d.Course.Wait[i])
	s.service += float64(d.Course.Service[i])
	if d.Course.Held != nil {
		s.held += float64(d.Course.Held[i])
	}
}

func (d *diagnosis) whole(queue int) (s stretch) {
	for s.end < d.Bins.Count {
		d.extend(&s, queue)
	}
	return s
}

// during returns the sums over an interval, with the bins at its ends taken in part.
func (d *diagnosis) during(queue int, when interval) stretch {
	s := stretch{interval: interval{from: when.from, until: when.until}}
	for i, bin := range d.active {
		if overlap := bin.overlap(when); overlap > 0 {
			one := stretch{end: i}
			share := overlap / bin.length
			d.extend(&one, queue)
			s.length += overlap
			s.jobs += share * one.jobs
			s.wait += share * one.wait
			s.service += share * one.service
		}
	}
	return s
}
