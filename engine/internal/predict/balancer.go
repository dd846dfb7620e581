package predict

// A balancer sends visits to replicas.
type balancer struct {
	first []int32 // by tier, and one more: its first unit
	// A visit that goes at random stays where it was recorded as often as the shares allow,
	// which keeps ties between tiers and among shards. Stays is by source, and lacks by unit.
	homes   []int32
	stays   []float64
	lacks   []float64
	lacking []float64 // by tier
	credits []float64 // by unit, towards its next turn
	turns   []int32   // by tier
}

func newBalancer(w *world) balancer {
	b := balancer{
		first: make([]int32, len(w.tiers)+1), lacking: make([]float64, len(w.tiers)), turns: make([]int32, len(w.tiers)),
		homes: make([]int32, len(w.sources)), stays: make([]float64, len(w.sources)),
		lacks: make([]float64, len(w.units)), credits: make([]float64, len(w.units)),
	}
	for i, u := range w.units {
		b.first[u.tier+1], b.lacks[i] = int32(i+1), u.share
		if s := &w.slots[i]; !s.copied {
			recorded := w.sources[s.source].scripted
			b.homes[s.source], b.stays[s.source], b.lacks[i] = int32(i), u.share/recorded, max(u.share-recorded, 0)
		}
		b.lacking[u.tier] += b.lacks[i]
	}
	return b
}

// choose returns the unit for a visit that was recorded at a source.
func (b *balancer) choose(n *network, source int32) int32 {
	tier := n.sources[source].tier
	first, end := b.first[tier], b.first[tier+1]
	best := first
	switch {
	case end-first == 1:
	case n.balances[tier] == RoundRobin:
		for i := first; i < end; i++ {
			if b.credits[i] += n.units[i].share; b.credits[i] > b.credits[best] {
				best = i
			}
		}
		b.credits[best]--
	case n.balances[tier] == LeastBusy:
		// Ties are taken in turn.
		b.turns[tier] = (b.turns[tier] + 1) % (end - first)
		best += b.turns[tier]
		for k := range end - first {
			i := first + (b.turns[tier]+k)%(end-first)
			if n.stations[i].present < n.stations[best].present {
				best = i
			}
		}
	case n.rng.Float64() < b.stays[source]:
		return b.homes[source]
	default:
		for u := n.rng.Float64() * b.lacking[tier]; best+1 < end; best++ {
			if u -= b.lacks[best]; u < 0 {
				break
			}
		}
	}
	return best
}
