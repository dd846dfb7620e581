package check

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/simulate"
)

// An outcome is one measured job. Its departure is cut off at the end of its scene,
// since what arrives later is not replayed.
type outcome struct{ arrival, departure float64 }

// replay appends the outcomes of the n-th replay, in order of arrival.
func (s *subject) replay(outcomes []outcome, n int, rng *rand.Rand) []outcome {
	q := &s.posterior.Model.Queues[s.queue]
	distribution := q.Distribution()
	scale := math.Exp(s.doubt() * rng.NormFloat64())
	draw := func(v *visit, now float64) float64 {
		if v != nil && v.freak > 0 {
			return v.freak
		}
		if s.mix != nil {
			var class int32
			if v == nil {
				class = s.mix.drawClass(rng)
			} else {
				class = v.class
			}
			return scale * s.meanAt(now) * s.mix.factor(class, now) * s.mix.drawRelative(class, rng)
		}
		// One distribution fitted to several levels is too wide for any of them.
		if level := s.levels.At(now); level >= 0 && s.byLevel[level] != nil {
			return scale * s.byLevel[level][rng.IntN(len(s.byLevel[level]))]
		}
		return scale * s.meanAt(now) * distribution.Rand(rng) / distribution.Mean()
	}
	// A held server's time in calls is taken from the trace, and added to its job's service.
	layout := simulate.Apart(q.Discipline.With(q.Servers))
	if s.mix != nil {
		layout.Stations[0].Ranks = q.Ranks(s.posterior.Mix.Classes.Values)
	}
	for i := range s.scenes {
		c := &s.scenes[i]
		var hidden []float64
		if c.hidden != nil {
			hidden = c.hidden[n%len(c.hidden)]
		}
		outcomes = c.play(outcomes, layout, hidden, draw, rng)
	}
	return outcomes
}

// hiddenJob numbers a hidden task's job in a script. The numbers below it are for the backlog.
const hiddenJob = -1

func loneJob(number int32) *simulate.Visit {
	v := &simulate.Visit{}
	v.Then(simulate.Step{Job: number})
	return v
}

// script adds a visit to the scene's scripts. A task that comes back does so as long after its
// departure as it did in the trace. Before is that task's last visit, or nil.
func (c *scene) script(v *visit, before *visit) {
	step := simulate.Step{Job: int32(len(c.visits))}
	if before == nil || before.departure+before.held > v.arrival {
		v.script = &simulate.Visit{Class: v.class}
	} else {
		v.script = before.script
		step.Lag = float32(v.arrival - before.departure - before.held)
		v.returns = true
	}
	v.script.Then(step)
}

// play runs the scene's arrivals, and the hidden ones, through an empty station. Draw gives a visit
// its service, or with nil a hidden job.
func (c *scene) play(outcomes []outcome, layout *simulate.Layout, hidden []float64, draw func(v *visit, now float64) float64, rng *rand.Rand) []outcome {
	slots := make([]int32, len(c.visits)) // in outcomes, from 1
	n := simulate.NewNetwork(layout, simulate.Hooks{
		Service: func(job, _ int32, now float64) float64 {
			switch {
			case job < hiddenJob:
				return c.backlog[hiddenJob-1-job]
			case job == hiddenJob:
				return draw(nil, now)
			case now >= c.measuredFrom:
				outcomes = append(outcomes, outcome{now, c.until})
				slots[job] = int32(len(outcomes))
			}
			return draw(&c.visits[job], now) + c.visits[job].held
		},
		JobEnded: func(job, _ int32, _, departure float64) {
			if job >= 0 && slots[job] > 0 {
				outcomes[slots[job]-1].departure = departure - c.visits[job].held
			}
		},
	}, rng)
	for i := range c.backlog {
		n.Enter(c.from, loneJob(hiddenJob-1-int32(i)), simulate.Unmeasured)
	}
	hiddenTask := loneJob(hiddenJob)
	enterHiddenBefore := func(time float64) {
		for len(hidden) > 0 && hidden[0] < time {
			n.Enter(hidden[0], hiddenTask, simulate.Unmeasured)
			hidden = hidden[1:]
		}
	}
	for i := range c.visits {
		if v := &c.visits[i]; !v.returns && v.arrival < c.until {
			enterHiddenBefore(v.arrival)
			n.Enter(v.arrival, v.script, simulate.Unmeasured)
		}
	}
	enterHiddenBefore(c.until)
	n.Advance(math.Nextafter(c.until, math.Inf(-1)))
	return outcomes
}
