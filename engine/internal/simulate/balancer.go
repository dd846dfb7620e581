package simulate

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/model"
)

// A balancer sends visits to replicas.
type balancer struct {
	queues  []Queue
	tiers   []tier
	detours []Detour
	rng     *rand.Rand
	// A visit that goes at random stays at its queue's own station as often as the shares allow,
	// which keeps ties between tiers and among shards. The others go where visits are lacking.
	stays   []float64 // by queue
	lacks   []float64 // by station
	credits []float64 // by station, towards its next turn
}

type tier struct {
	balance  model.Balance
	stations []int32
	lacking  float64 // the total of its stations' lacks
	turn     int
}

func newBalancer(l *Layout, rng *rand.Rand) balancer {
	b := balancer{
		queues: l.Queues, tiers: make([]tier, len(l.Balances)), detours: l.Detours, rng: rng,
		stays: make([]float64, len(l.Queues)), lacks: make([]float64, len(l.Stations)), credits: make([]float64, len(l.Stations)),
	}
	for i, s := range l.Stations {
		b.lacks[i] = s.Share
	}
	for i, q := range l.Queues {
		if q.Station >= 0 {
			share := l.Stations[q.Station].Share
			b.stays[i] = share / q.Share
			b.lacks[q.Station] = max(share-q.Share, 0)
		}
	}
	for i, s := range l.Stations {
		t := &b.tiers[s.Tier]
		t.balance = l.Balances[s.Tier]
		t.stations = append(t.stations, int32(i))
		t.lacking += b.lacks[i]
	}
	return b
}

// choose returns the station for a visit to a queue.
func (b *balancer) choose(queue, class int32, stations []station) int32 {
	t := &b.tiers[b.queues[queue].Tier]
	detoured := b.detours != nil && b.detours[class].From == b.queues[queue].Tier
	if detoured {
		t = &b.tiers[b.detours[class].To]
	}
	if len(t.stations) == 1 {
		return t.stations[0]
	}
	switch t.balance {
	case model.Random:
		if !detoured && b.rng.Float64() < b.stays[queue] {
			break
		}
		return b.whereLacking(t)
	case model.RoundRobin:
		return b.inTurn(t, stations)
	case model.LeastBusy:
		return t.leastBusy(stations)
	case model.AutoBalance:
	}
	return b.queues[queue].Station
}

func (b *balancer) whereLacking(t *tier) int32 {
	last := len(t.stations) - 1
	u := b.rng.Float64() * t.lacking
	for _, i := range t.stations[:last] {
		u -= b.lacks[i]
		if u < 0 {
			return i
		}
	}
	return t.stations[last]
}

// inTurn is smooth weighted round robin: each station earns its share, and the richest pays for the visit.
func (b *balancer) inTurn(t *tier, stations []station) int32 {
	best := t.stations[0]
	for _, i := range t.stations {
		b.credits[i] += stations[i].Share
		if b.credits[i] > b.credits[best] {
			best = i
		}
	}
	b.credits[best]--
	return best
}

// leastBusy takes ties in turn.
func (t *tier) leastBusy(stations []station) int32 {
	t.turn = (t.turn + 1) % len(t.stations)
	best := t.stations[t.turn]
	for k := range t.stations {
		if i := t.stations[(t.turn+k)%len(t.stations)]; stations[i].present < stations[best].present {
			best = i
		}
	}
	return best
}
