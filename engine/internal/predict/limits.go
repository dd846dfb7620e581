package predict

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// Limits is what follows from the draws without simulating.
type Limits struct {
	Rate, PeakRate float64
	Arrivals       string
	Unstable       float64
	Grown          bool // the loads of classes have changed the rates
	Direct         bool // some tasks use no pool
	MixVaries      bool // the capacity is with the mix of the busiest time

	Capacity   *stats.Summary // nil if there is no limit
	Bottleneck int            // in Queues; -1 if there is none
	// AtLeast is the capacity that is 95% sure with every pool that never filled at its smallest.
	// It is 0 unless such a pool could then be the limit.
	AtLeast float64
	Queues  []QueueLimit
}

// A QueueLimit is one queue after the changes.
type QueueLimit struct {
	Name, Tier  string
	Class       string // set if it is the pool of one class
	Servers     int    // 0 for a delay
	Unfilled    bool   // Servers is only a bound
	Balance     model.Balance
	Utilization stats.Summary
	First       float64 // the probability that it saturates first
	// Limiting is set if it never filled, and at its smallest would often saturate first.
	Limiting bool
}

// Limits returns the capacity and what sets it.
func (s *Scenario) Limits() *Limits {
	l := &Limits{Rate: s.traffic.meanRate(), PeakRate: s.traffic.peakRate(nil), Arrivals: s.traffic.kind(), Unstable: s.Unstable(), Bottleneck: -1}
	l.Grown = s.growth(nil) != 1
	l.Direct = s.pooled < 1
	l.MixVaries = s.traffic.levels[0].hefts != nil
	n := float64(len(s.worlds))
	var capacities, bounds []float64
	firsts := make([]float64, len(s.slots))
	limiting := make([]float64, len(s.slots))
	for _, w := range s.worlds {
		capacity, first := s.traffic.capacity(w)
		if first < 0 {
			continue
		}
		firsts[first]++
		bound, unfilled := w.leastCapacity(s.traffic.demand(w))
		capacities = append(capacities, capacity)
		bounds = append(bounds, bound)
		if unfilled >= 0 {
			limiting[unfilled]++
		}
	}
	if capacities != nil {
		l.Capacity = new(tame(capacities))
		l.Bottleneck = slices.Index(firsts, slices.Max(firsts))
	}
	loads := make([]float64, len(s.worlds))
	for i := range s.slots {
		for k, w := range s.worlds {
			loads[k] = s.traffic.peakAt(w, &w.units[i]) * w.demand(&w.units[i])
		}
		tier := s.tierOf(&s.slots[i])
		q := QueueLimit{Name: s.slots[i].name, Tier: s.tiers[tier].name, Balance: s.balances[tier], Utilization: stats.Summarize(loads), First: firsts[i] / n}
		if owner := s.tiers[tier].owner; owner != nil {
			q.Class = owner.name
		}
		q.Servers, q.Unfilled = s.likelyServers(&s.slots[i])
		q.Limiting = q.Unfilled && limiting[i] > 0.05*n/float64(len(s.tiers[tier].sources))
		l.Queues = append(l.Queues, q)
		if q.Limiting {
			l.AtLeast = tame(bounds).Low
		}
	}
	return l
}

// leastCapacity returns the capacity with each pool that never filled at its smallest, and the
// unit that then saturates first if it is one of those, or else -1.
func (w *world) leastCapacity(demandOf func(*unit) float64) (rate float64, unfilled int) {
	most := math.SmallestNonzeroFloat64
	for i := range w.units {
		u := &w.units[i]
		demand := demandOf(u)
		which := -1
		if u.least > 0 {
			demand = demand * float64(u.Servers) / float64(u.least)
			which = i
		}
		if demand > most {
			most = demand
			unfilled = which
		}
	}
	return 1 / most, unfilled
}
