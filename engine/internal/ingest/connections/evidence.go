package connections

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// instant is the most seconds that a proxy takes to answer by itself. Such lines overtake all others.
	instant = 1.5e-3
	// mostWeighed bounds the time of one pass. It is ample evidence.
	mostWeighed = 200_000
	// Requests count as delayed if they take this much longer, as a logarithm. The first in line for
	// one of ten workers does.
	leastDelay = 0.1
	// Standard errors, and spells of delay. Setting a class aside takes more than keeping it does.
	convincing, fewestSpells = 5.0, 10
	doubtful                 = 3.0
)

// Evidence is what other requests show of a suspect.
//
// In a pool of K workers, a request that leaves has overtaken fewer than K others, and one that meets K
// or more waits. That gives two sizes for the pool, with the suspect counted and without. Each reading
// makes some requests wait that the other does not, and those requests decide.
type evidence struct {
	holds bool // requests wait that would have found a free worker, but for the suspect
	apart bool // requests wait that would have found one, if the suspect's lines were on workers
}

// A crowd counts the other requests, and the suspect's lines.
type crowd struct{ others, suspects int }

// A visit is one ordinary request.
type visit struct {
	met, overtaken crowd
	class          int32
	slowness       float64 // the logarithm of its response, less its class's usual
}

func weigh(t *trace.Trace, classes *trace.Label, class int32, ignored []bool) evidence {
	var ifHeld, ifApart delays
	var sharing line
	for _, visits := range visitsByQueue(t, classes, class, ignored) {
		if len(visits) == 0 {
			continue
		}
		without := poolSize(visits, func(c crowd) int { return c.others })
		with := poolSize(visits, func(c crowd) int { return c.others + c.suspects })
		var held, apart, after spell
		var free line
		for _, v := range visits {
			waitsWithout := v.met.others >= without
			waitsWith := v.met.others+v.met.suspects >= with
			if (waitsWith || waitsWithout) && after.slowness.n > 0 {
				ifHeld.add(held, after)
				ifApart.add(apart, after)
				held = spell{}
				apart = spell{}
				after = spell{}
			}
			switch {
			case waitsWith && waitsWithout:
			case waitsWith:
				held.add(v)
			case waitsWithout:
				apart.add(v)
			default:
				after.add(v)
				free.add(float64(v.met.suspects), v.slowness)
			}
		}
		sharing.pool(free)
	}
	e := evidence{holds: ifHeld.show(doubtful), apart: ifApart.bySpell.n >= fewestSpells && ifApart.show(convincing)}
	// On a shared processor every line slows the rest, and the suspect's by as much as any other.
	if slope, sure := sharing.slope(); sure && slope > 0 {
		e.holds = e.holds || slope*math.Sqrt(sharing.xx/sharing.n) > leastDelay
		e.apart = e.apart && 3*slope*ifApart.crowding < ifApart.bySpell.sum
	}
	return e
}

// A spell is some requests in a row.
type spell struct{ slowness, crowd tally }

func (s *spell) add(v visit) {
	s.slowness.add(v.slowness)
	s.crowd.add(float64(v.met.others))
}

// delays compare spells in which requests may have waited with the free ones just after, so that a slow hour does not count.
type delays struct {
	bySpell            tally   // the extra slowness of all its requests
	requests, crowding float64 // the second sums the extra others that they met
}

func (d *delays) add(waiting, free spell) {
	if n := waiting.slowness.n; n > 0 {
		d.bySpell.add(waiting.slowness.sum - n*free.slowness.mean())
		d.crowding += waiting.crowd.sum - n*free.crowd.mean()
		d.requests += n
	}
}

// show reports whether requests were delayed, by so many standard errors.
func (d *delays) show(standardErrors float64) bool {
	s := d.bySpell
	if s.n < 2 {
		return false
	}
	variance := max(0, s.squares-s.sum*s.mean()) / (s.n - 1)
	return s.sum > leastDelay*d.requests && s.mean() > standardErrors*math.Sqrt(variance/s.n)
}

// visitsByQueue goes through the tasks from the suspect's first on, each at its first queue.
func visitsByQueue(t *trace.Trace, classes *trace.Label, class int32, ignored []bool) [][]visit {
	visits := make([][]visit, len(t.Queues))
	others := make([]present, len(t.Queues))
	suspects := make([]present, len(t.Queues))
	usual := make([]tally, len(classes.Values))
	first := max(0, slices.Index(classes.Of, class)-mostWeighed/10)
	for task := first; task < min(t.Tasks(), first+mostWeighed); task++ {
		own := classes.Of[task]
		q := t.Path(task)[0].Queue
		entry := t.Entry(task)
		exit := t.Exit(task)
		if own != class && (ignored[own] || exit-entry <= instant) {
			continue
		}
		v := visit{class: own, slowness: math.Log(exit - entry)}
		v.met.others, v.overtaken.others = others[q].count(entry, exit)
		v.met.suspects, v.overtaken.suspects = suspects[q].count(entry, exit)
		if own == class {
			suspects[q].add(exit)
			continue
		}
		others[q].add(exit)
		usual[own].add(v.slowness)
		visits[q] = append(visits[q], v)
	}
	for _, atQueue := range visits {
		for i := range atQueue {
			atQueue[i].slowness -= usual[atQueue[i].class].mean()
		}
	}
	return visits
}

// present holds the exits of the requests at a queue, in order.
type present struct{ exits []float64 }

// count returns how many are there at a request's entry, and how many of those still are at its exit.
func (p *present) count(entry, exit float64) (met, overtaken int) {
	for len(p.exits) > 0 && p.exits[0] <= entry {
		p.exits = p.exits[1:]
	}
	left, _ := slices.BinarySearch(p.exits, math.Nextafter(exit, math.Inf(1)))
	return len(p.exits), len(p.exits) - left
}

func (p *present) add(exit float64) {
	at, _ := slices.BinarySearch(p.exits, exit)
	p.exits = slices.Insert(p.exits, at, exit)
}

// poolSize returns one more than requests overtook. It passes over one in a thousand, which a slow client explains.
func poolSize(visits []visit, size func(crowd) int) int {
	sizes := make([]int, len(visits))
	for i, v := range visits {
		sizes[i] = size(v.overtaken)
	}
	slices.Sort(sizes)
	return sizes[len(sizes)-1-len(sizes)/1000] + 1
}

// A tally has the mean and the spread of some numbers.
type tally struct{ n, sum, squares float64 }

func (t *tally) add(x float64) {
	t.n++
	t.sum += x
	t.squares += x * x
}

func (t *tally) mean() float64 { return t.sum / t.n }

// A line is a regression, with sums about the means.
type line struct{ n, x, y, xx, xy, yy float64 }

func (l *line) add(x, y float64) {
	l.n++
	dx := x - l.x
	dy := y - l.y
	l.x += dx / l.n
	l.y += dy / l.n
	l.xx += dx * (x - l.x)
	l.xy += dx * (y - l.y)
	l.yy += dy * (y - l.y)
}

// pool adds the points of a line that has the same slope, and its own intercept.
func (l *line) pool(other line) {
	l.n += other.n
	l.xx += other.xx
	l.xy += other.xy
	l.yy += other.yy
}

func (l *line) slope() (slope float64, sure bool) {
	if l.xx == 0 {
		return 0, false
	}
	return l.xy / l.xx, math.Abs(l.xy) > doubtful*math.Sqrt(l.xx*l.yy/l.n)
}
