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
	// Requests count as delayed if they take this much longer, as a logarithm: a quarter.
	leastDelay = 0.22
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
	var ifHeld, ifApart tally
	var added float64
	var sharing line
	for _, visits := range visitsByQueue(t, classes, class, ignored) {
		if len(visits) == 0 {
			continue
		}
		without := poolSize(visits, func(c crowd) int { return c.others })
		with := poolSize(visits, func(c crowd) int { return c.others + c.suspects })
		var held, apart, crowds tally // since the last request that was free on both readings
		var free line
		for _, v := range visits {
			waitsWithout := v.met.others >= without
			waitsWith := v.met.others+v.met.suspects >= with
			switch {
			case waitsWith && waitsWithout:
			case waitsWith:
				held.add(v.slowness)
			case waitsWithout:
				apart.add(v.slowness)
				crowds.add(float64(v.met.others))
			default: // It ends a spell, and is compared with it, so that a slow hour does not count.
				free.add(float64(v.met.suspects), v.slowness)
				if held.n > 0 {
					ifHeld.add(held.mean() - v.slowness)
				}
				if apart.n > 0 {
					ifApart.add(apart.mean() - v.slowness)
					added += crowds.mean() - float64(v.met.others)
				}
				held = tally{}
				apart = tally{}
				crowds = tally{}
			}
		}
		sharing.pool(free)
	}
	e := evidence{holds: ifHeld.isDelay(doubtful), apart: ifApart.n >= fewestSpells && ifApart.isDelay(convincing)}
	// On a shared processor every line slows the rest, and the suspect's by as much as any other.
	if slope, sure := sharing.slope(); sure && slope > 0 {
		e.holds = e.holds || slope*math.Sqrt(sharing.xx/sharing.n) > leastDelay/2
		e.apart = e.apart && 3*slope*added < ifApart.sum
	}
	return e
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

func (t *tally) isDelay(standardErrors float64) bool {
	if t.n < 2 {
		return false
	}
	variance := max(0, t.squares-t.sum*t.mean()) / (t.n - 1)
	return t.mean() > max(leastDelay, standardErrors*math.Sqrt(variance/t.n))
}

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
