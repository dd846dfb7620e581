package predict

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
)

// addAway gives the worlds the time for which each held server waits on calls. That grows with
// the load that the pool lets through, so it is measured at capacity, in a few worlds that span
// the sizes of the held pools, and interpolated for the others.
func addAway(worlds []*world, seed uint64) {
	const sizeStep = 2.5
	holding := slices.DeleteFunc(slices.Clone(worlds), func(w *world) bool { return w.heldServers() == 0 })
	slices.SortStableFunc(holding, func(a, b *world) int { return a.heldServers() - b.heldServers() })
	rng := random.New(seed, awayStream)
	var lower, upper []float64 // by unit, as a share of the work beyond it
	for first := 0; first < len(holding); {
		from := holding[first].heldServers()
		if upper == nil {
			upper = holding[first].awayAtCapacity(rng)
		}
		last := first
		for last+1 < len(holding) && (holding[last].heldServers() == from || float64(holding[last+1].heldServers()) <= sizeStep*float64(from)) {
			last++
		}
		until := holding[last].heldServers()
		lower = upper
		if until > from {
			upper = holding[last].awayAtCapacity(rng)
		}
		end := last // which the next stretch starts from
		if last+1 == len(holding) {
			end++
		}
		for _, w := range holding[first:end] {
			along := float64(w.heldServers()-from) / float64(max(until-from, 1))
			for i := range w.units {
				w.units[i].away = (lower[i] + along*(upper[i]-lower[i])) * w.workBeyond(w.units[i].tier)
			}
			w.divide()
		}
		first = end
	}
}

func (w *world) heldServers() (servers int) {
	for _, u := range w.units {
		if u.Holds {
			servers += u.Servers
		}
	}
	return servers
}

// awayAtCapacity looks for the rate at which a held pool is just full, and returns each unit's
// time in calls at that rate, over the work beyond it.
func (w *world) awayAtCapacity(rng *rand.Rand) []float64 {
	const jobs, rounds, nearly, narrow = 20_000, 5, 0.97, 1.01
	trial := *w
	trial.units = slices.Clone(w.units)
	supplies := w.drawSupplies(rng)
	tasks := max(w.affordable(jobs), 100/w.pooled)
	low, high := 0.0, tasks/w.workPerTask/20 // beyond which a run is over before the calls are
	capacity, _ := w.capacity()
	high = min(high, nearly*capacity)
	for round := 0; round < rounds && high > narrow*low; round++ {
		rate := (low + high) / 2
		switch round {
		case 0:
			rate = high
		case 1: // a pool that was overrun has shown its capacity, unless others overran what it calls
			rate = narrow * low
		}
		t := w.steady(rate, true)
		d := w.newDriver(t, supplies, rng)
		d.feed(&t.levels[0], int(tasks), simulate.Unmeasured)
		for i := range trial.units {
			trial.units[i].away = d.Away(i)
		}
		// The capacity that a run implies falls as its rate rises, so the answer lies between the two.
		trial.divide()
		capacity, _ = trial.capacity()
		low, high = max(low, min(rate, capacity)), min(high, max(rate, capacity))
	}
	away := make([]float64, len(w.units))
	for i := range away {
		u := &trial.units[i]
		if busy := trial.busyPerVisit(u); u.Holds && capacity < high {
			u.away = max(u.away+busy*(2*capacity/(low+high)-1), 0)
		}
		away[i] = u.away / w.workBeyond(u.tier)
	}
	return away
}

// workBeyond returns a task's work at all tiers but one.
func (w *world) workBeyond(tier int) float64 {
	work := w.between + math.SmallestNonzeroFloat32
	for _, u := range w.units {
		if u.tier != tier {
			work += w.work(&u)
		}
	}
	return work
}
