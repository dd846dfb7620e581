package predict

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/simulate"
)

// A load is sustained if it lasts this many times a task's work. What is shorter is a burst,
// which may exceed capacity and drain again.
const sustainedWork = 300

// traffic is the arrivals of a scenario. Its levels repeat for ever; a lone one has +Inf tasks.
type traffic struct {
	levels []level
	burstiness
	gaps      []float32
	sequence  []int32 // as in [arrivals]
	foreign   bool    // the gaps are not of the log that the scripts are from
	inDoubt   bool    // the levels are the recorded ones, whose rates were measured
	sustained float64 // seconds
	knownPeak float64 // of a schedule, which may have many levels
}

// traffic returns them as they were recorded.
func (a *arrivals) traffic() *traffic {
	return &traffic{levels: slices.Clone(a.levels), burstiness: a.burstiness, gaps: a.gaps, sequence: a.sequence}
}

func (b *Basis) sustained() float64 { return sustainedWork * b.workPerTask / b.pooled }

// scaled returns the recorded traffic with so many times the tasks in the same time.
func (l *layout) scaled(load float64) *traffic {
	t := l.arrivals.traffic()
	t.inDoubt = true
	growth := l.growth(nil)
	var span float64
	for k := range t.levels {
		own := &t.levels[k]
		own.surge = l.growth(own.mix) / growth
		// At a lighter load the profile is slowed down, so that each level keeps its tasks.
		own.rate *= load * growth * own.surge
		own.tasks *= max(load*growth, 1) * own.surge
		span += own.tasks / own.rate
	}
	t.sustained = min(l.sustained(), span/maxLevels)
	if len(t.levels) == 1 {
		t.levels[0].tasks = math.Inf(1)
	}
	return t
}

// steady returns one rate, with the recorded burstiness or as a Poisson process.
func (b *Basis) steady(rate float64, poisson bool) *traffic {
	t := &traffic{levels: []level{{rate: rate, tasks: math.Inf(1)}}, burstiness: burstiness{dispersion: 1}}
	if b.classes != nil {
		t.levels[0].mix = &levelMix{}
	}
	if !poisson && b.arrivals.gaps != nil {
		t.levels[0].mix = b.arrivals.mix
		t.sequence = b.arrivals.sequence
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
func (t *traffic) peakRate(w *world) float64 { return t.peakAt(w, nil) }

// demand returns a unit's utilisation at its busiest, were the peak rate 1. With a steady mix that is [world.demand].
func (t *traffic) demand(w *world) func(*unit) float64 {
	if t.levels[0].hefts == nil {
		return w.demand
	}
	peak := t.peakRate(w)
	return func(u *unit) float64 { return w.demand(u) * t.peakAt(w, u) / peak }
}

// capacity is [world.capacity] with the mix of the busiest time.
func (t *traffic) capacity(w *world) (rate float64, first int) { return w.capacityBy(t.demand(w)) }

// peakAt is peakRate with each task counted by its heft at a unit, unless that is nil.
func (t *traffic) peakAt(w *world, u *unit) (peak float64) {
	rateOf := func(k int) float64 {
		if u == nil {
			return t.rate(w, k)
		}
		return t.rate(w, k) * t.levels[k].heft(u)
	}
	switch {
	case t.knownPeak > 0:
		return t.knownPeak
	case len(t.levels) == 1:
		return t.rate(w, 0)
	}
	tasksOf := func(k int) float64 { return t.levels[k].duration() * rateOf(k) }
	var tasks, span float64 // of the levels from k up to end
	for k, end := 0, 0; k < len(t.levels); k++ {
		for ; end < len(t.levels) && (end == k || span+t.levels[end].duration() <= t.sustained); end++ {
			tasks += tasksOf(end)
			span += t.levels[end].duration()
		}
		filled := tasks
		if end < len(t.levels) && span < t.sustained {
			filled += (t.sustained - span) * rateOf(end)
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
	world   *world
	rng     *rand.Rand
	at      int
	mix     *levelMix // of the latest level
	picker  *picker
	pickers map[*levelMix]*picker
}

func (s *stream) next(l *level) (script *simulate.Visit, gap float64) {
	if s.gaps == nil {
		script = s.task(l)
		return script, s.rng.ExpFloat64()
	}
	s.at++
	if s.at < l.first || s.at > l.end || s.rng.IntN(s.block) == 0 {
		s.at = l.first + s.rng.IntN(l.end-l.first)
	} else if s.at == l.end {
		s.at = l.first
	}
	return s.task(l), float64(s.gaps[s.at])
}

func (s *stream) task(l *level) *simulate.Visit {
	scripts := s.world.scripts.Tasks
	if s.world.classes == nil {
		if len(scripts) == len(s.gaps) {
			return &scripts[s.at][0]
		}
		return &scripts[s.rng.IntN(len(scripts))][0]
	}
	if l.mix != s.mix {
		if s.pickers[l.mix] == nil {
			s.pickers[l.mix] = newPicker(l.mix, s.world.shares)
		}
		s.mix = l.mix
		s.picker = s.pickers[l.mix]
	}
	recorded := int32(noClass)
	if s.sequence != nil {
		recorded = s.sequence[s.at]
	}
	class := s.picker.pick(recorded, s.rng)
	if class == recorded && !s.foreign {
		return &scripts[s.at][0]
	}
	own := s.world.classes[class].scripts
	return &own[s.rng.IntN(len(own))]
}
