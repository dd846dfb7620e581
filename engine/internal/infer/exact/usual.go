package exact

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A usualTime is a rough law for the log of one class's service times.
type usualTime = service.Belief

// invertByClass is [record.invert], with what each class usually takes as a guide to the order of arrivals
// that the clock cannot tell apart. In the wrong order, a quick job takes the whole service of a long one.
func (r *record) invertByClass(s discipline.Structure) *inversion {
	r.usual = nil
	v := r.invert(s)
	if r.classes == nil || r.ranks != nil || s.Holds || !s.Discipline.InOrder() {
		return v
	}
	r.usual = r.usualTimes(v)
	return r.invert(s)
}

func (r *record) usualTimes(v *inversion) []usualTime {
	var sums []service.Moments
	for id, class := range r.classes {
		for int(class) >= len(sums) {
			sums = append(sums, service.Moments{})
		}
		if !v.impossible[id] {
			x := math.Log(max(v.service[id], r.Step))
			sums[class].Add(&service.Moments{N: 1, SumLog: x, SumLogSquare: x * x}, 1)
		}
	}
	usual := make([]usualTime, len(sums))
	for class, m := range sums {
		centre := m.SumLog / max(m.N, 1)
		// One imaginary time, a factor of e away, keeps the spread of a rare class wide.
		usual[class] = usualTime{Centre: centre, Spread: math.Sqrt((max(m.SumLogSquare-centre*m.SumLog, 0) + 1) / max(m.N, 1)), Heavy: true}
	}
	return usual
}

// likelierSwapped is [record.swapped] for two jobs that are possible as they were logged.
func (r *record) likelierSwapped(first, next *job, free, othersFree float64) bool {
	if next.arrival-first.arrival > r.Slack || r.classes[first.id] == r.classes[next.id] {
		return false
	}
	inOrder := func(a, b *job) float64 {
		return r.logUsual(a, free) + r.logUsual(b, min(a.departure, othersFree))
	}
	logOdds := inOrder(next, first) - inOrder(first, next)
	if next.arrival > first.arrival {
		logOdds += math.Log(swapChance)
	}
	return logOdds > 0
}

// logUsual returns the log density of a job's service, if a server is free for it at the given time.
func (r *record) logUsual(j *job, free float64) float64 {
	time := j.departure - max(j.arrival, free)
	if time < 0 {
		return math.Inf(-1)
	}
	x := math.Log(max(time, r.Step))
	return r.usual[r.classes[j.id]].LogDensity(x) - x
}
