package predict

import (
	"math"
	"math/rand/v2"
)

// A load is sustained if it lasts this many times a task's work. What is shorter is a burst,
// which may exceed capacity and drain again.
const sustainedWork = 300

// traffic is the arrivals of a scenario. Its levels repeat for ever; a lone one has +Inf tasks.
type traffic struct {
	levels []level
	burstiness
	gaps      []float32
	inDoubt   bool    // the levels are the recorded ones, whose rates were measured
	sustained float64 // seconds
	knownPeak float64 // of a schedule, which may have many levels
}

// scaled returns the recorded traffic with so many times the tasks in the same time.
func (b *Basis) scaled(load float64) *traffic {
	t := &traffic{burstiness: b.arrivals.burstiness, gaps: b.arrivals.gaps, inDoubt: true}
	var span float64
	for _, l := range b.arrivals.levels {
		// At a lighter load the profile is slowed down, so that each level keeps its tasks.
		l.rate = load * l.rate
		l.tasks = max(load, 1) * l.tasks
		t.levels = append(t.levels, l)
		span += l.tasks / l.rate
	}
	t.sustained = min(sustainedWork*b.workPerTask, span/maxLevels)
	if len(t.levels) == 1 {
		t.levels[0].tasks = math.Inf(1)
	}
	return t
}

// steady returns one rate, with the recorded burstiness or as a Poisson process.
func (b *Basis) steady(rate float64, poisson bool) *traffic {
	t := &traffic{levels: []level{{rate: rate, tasks: math.Inf(1)}}, burstiness: burstiness{dispersion: 1}}
	if !poisson && b.arrivals.gaps != nil {
		t.burstiness = b.arrivals.burstiness
		t.gaps = b.arrivals.gaps
		t.levels[0].end = len(b.arrivals.gaps)
	}
	return t
}

// rate returns a level's rate in a world, or as measured if w is nil.
func (t *traffic) rate(w *world, level int) float64 {
	if t.inDoubt && w != nil {
		return t.levels[level].rate * w.rates[level]
	}
	return t.levels[level].rate
}

func (t *traffic) meanRate() float64 {
	if len(t.levels) == 1 {
		return t.levels[0].rate
	}
	var tasks, span float64
	for _, l := range t.levels {
		tasks += l.tasks
		span += l.duration()
	}
	return tasks / span
}

func (l *level) duration() float64 {
	if l.length > 0 {
		return l.length
	}
	return l.tasks / l.rate
}

// peakRate returns the highest mean rate over a time that counts as sustained.
func (t *traffic) peakRate(w *world) (peak float64) {
	switch {
	case t.knownPeak > 0:
		return t.knownPeak
	case len(t.levels) == 1:
		return t.rate(w, 0)
	}
	tasksOf := func(k int) float64 { return t.levels[k].duration() * t.rate(w, k) }
	var tasks, span float64 // of the levels from k up to end
	for k, end := 0, 0; k < len(t.levels); k++ {
		for ; end < len(t.levels) && (end == k || span+t.levels[end].duration() <= t.sustained); end++ {
			tasks += tasksOf(end)
			span += t.levels[end].duration()
		}
		filled := tasks
		if end < len(t.levels) && span < t.sustained {
			filled += (t.sustained - span) * t.rate(w, end)
		}
		peak = max(peak, filled/max(span, t.sustained))
		tasks -= tasksOf(k)
		span -= t.levels[k].duration()
	}
	return peak
}

// A stream draws tasks, and the gap after each in units of the mean. Recorded gaps come in
// runs, each with the task that it followed: a stationary bootstrap (Politis and Romano, 1994).
type stream struct {
	*traffic
	scripts int
	rng     *rand.Rand
	at      int
}

func (s *stream) next(l *level) (script int, gap float64) {
	if s.gaps == nil {
		return s.rng.IntN(s.scripts), s.rng.ExpFloat64()
	}
	s.at++
	if s.at < l.first || s.at > l.end || s.rng.IntN(s.block) == 0 {
		s.at = l.first + s.rng.IntN(l.end-l.first)
	} else if s.at == l.end {
		s.at = l.first
	}
	if s.scripts != len(s.gaps) {
		return s.rng.IntN(s.scripts), float64(s.gaps[s.at])
	}
	return s.at, float64(s.gaps[s.at])
}
