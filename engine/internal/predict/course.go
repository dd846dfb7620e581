package predict

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

const (
	// A run lasts wantedMemories times the network's memory if it can. It must last leastMemories,
	// and where that is too long the load is eased until it does.
	wantedMemories, leastMemories = 100, 25
	// maxStretch keeps errors of rounding from becoming waits, at a pool so large that none waited.
	maxStretch = 1e4
)

// A course is the phases that a run goes through, over and over.
type course struct {
	phases  []level
	stretch [][]float64 // as in [simulate.Network]
	cycles  int
	warmup  int // tasks
}

// plan lays out a run of at most about so many jobs.
//
// A profile that fits is simulated whole. Otherwise each level is cut short, and one too near
// capacity to settle in that time is run at a lighter load, with its waits stretched to the
// real load by the formulas. So the answer does not depend on the length of the run.
func (w *world) plan(t *traffic, jobs float64) (c course, err error) {
	inFlight := t.peakRate(w) * w.approximate(w.steady(0, true))
	switch {
	case inFlight > float64(limit.InFlight.Most()):
		return c, fault.AsOption("load", limit.InFlight.Refusal(inFlight))
	case inFlight*w.jobsPerTask > float64(limit.Simulated.Most()): // all of a task's jobs may run at once
		refusal := limit.Simulated.Refusal(inFlight * w.jobsPerTask)
		return c, fault.NewOption(refusal.Code, "load", "at this load %v", refusal)
	}
	levels := float64(len(t.levels))
	affordable := max(w.affordable(jobs), 100/w.pooled)
	wanted := affordable / 10
	cycle := 0.0
	for k, l := range t.levels {
		wanted = max(wanted, levels*wantedMemories*w.longestMemory(t.dispersion, &l, t.rate(w, k)))
		cycle += l.tasks
	}
	tasks := max(min(wanted, affordable), inFlight)
	c.cycles = 1
	c.warmup = int(tasks/levels/10 + 3*inFlight)
	whole := cycle <= 2*affordable
	if whole {
		c.cycles = max(1, int(tasks/cycle))
	}
	for k, l := range t.levels {
		phase := l
		phase.rate = t.rate(w, k)
		if !whole {
			phase.tasks = l.weight() * tasks / levels
			phase.rate = w.easedRate(t.dispersion, &phase)
			c.stretch = append(c.stretch, w.stretches(t, k, phase.rate)...)
		}
		c.phases = append(c.phases, phase)
	}
	return c, nil
}

// stretches returns, for each group of a level that is run at an eased rate, the factors on its waits less 1.
// Under a priority they differ by class, since those served first hardly feel the last of the load.
func (w *world) stretches(t *traffic, k int, eased float64) [][]float64 {
	l := &t.levels[k]
	ranked := slices.ContainsFunc(w.units, func(u unit) bool { return u.through != nil })
	rows := make([][]float64, w.groups())
	for c := range rows {
		if c > 0 && !ranked {
			rows[c] = rows[0]
			continue
		}
		rows[c] = make([]float64, len(w.units))
		for i := range w.units {
			u := &w.units[i]
			rank := anyRank
			if u.through != nil {
				rank = int(w.ranksAt(u)[c])
			}
			if simulated := w.rankWait(u, rank, t.dispersion, eased*l.heft(u), l.tasks); simulated > 0 {
				rows[c][i] = min(w.rankWait(u, rank, t.dispersion, t.rate(w, k)*l.heft(u), l.tasks)/simulated-1, maxStretch)
			}
		}
	}
	return rows
}

func (w *world) longestMemory(dispersion float64, l *level, rate float64) (longest float64) {
	for i := range w.units {
		// A unit that is seldom busy holds nothing to remember, however seldom it is visited.
		const idle = 0.3
		if load := min(rate*l.heft(&w.units[i])*w.demand(&w.units[i]), 1); load > idle {
			longest = max(longest, w.memory(&w.units[i], dispersion, load))
		}
	}
	return longest
}

// easedRate lowers a phase's rate until it lasts for leastMemories at every unit.
func (w *world) easedRate(dispersion float64, phase *level) float64 {
	const lightest, heaviest = 0.7, 0.98
	rate, memory := phase.rate, phase.tasks/leastMemories
	for i := range w.units {
		if demand := phase.heft(&w.units[i]) * w.demand(&w.units[i]); demand > 0 {
			load := 1 - math.Sqrt(w.memory(&w.units[i], dispersion, 0)/memory)
			rate = min(rate, min(max(load, lightest), heaviest)/demand)
		}
	}
	return rate
}
