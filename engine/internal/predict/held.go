package predict

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/random"
)

// addAway gives the worlds the time for which each held server waits on calls. That grows with
// the load behind it, so it is measured in the likeliest world at its capacity, which it
// in turn decides.
func (l *layout) addAway(worlds []*world, seed uint64) {
	const jobs, rounds, beyond = 12_000, 4, 1.02
	if !slices.ContainsFunc(worlds, func(w *world) bool { return slices.ContainsFunc(w.units, func(u unit) bool { return u.holds }) }) {
		return
	}
	likeliest, rng := l.drawWorld(nil), random.New(seed, awayStream)
	for i := range likeliest.units {
		if u := &likeliest.units[i]; u.least > 0 {
			u.servers *= unfilledRange
		}
	}
	works := likeliest.drawWorks(rng)
	rate, _ := likeliest.capacity()
	for round := range rounds {
		t := l.steady(beyond*min(rate, jobs/l.jobsPerTask/l.workPerTask/20), true)
		d := likeliest.newDriver(t, works, rng)
		d.feed(&t.levels[0], max(int(jobs/l.jobsPerTask), 100), unmeasured)
		for i, s := range d.stations {
			u := &likeliest.units[i]
			// The first round is far past capacity, and the later ones are averaged.
			u.away += (s.away/max(s.visits, 1) - u.away) / float64(max(round, 1))
		}
		likeliest.divide()
		rate, _ = likeliest.capacity()
	}
	for _, w := range worlds {
		for i := range w.units {
			if u := &w.units[i]; u.holds {
				u.away = likeliest.units[i].away * w.workBeyond(u.tier) / likeliest.workBeyond(u.tier)
			}
		}
		w.divide()
	}
}

// workBeyond returns a task's work at all tiers but one.
func (w *world) workBeyond(tier int) float64 {
	work := w.between + math.SmallestNonzeroFloat32
	for _, u := range w.units {
		if u.tier != tier {
			work += w.tiers[u.tier].jobs * u.share * u.mean
		}
	}
	return work
}
