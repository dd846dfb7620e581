package state

import (
	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
)

// A Tier is the replicas of one service.
type Tier struct {
	Name   string
	Queues []engine.QueueResult
}

// Tiers groups a result's queues, in the order in which they first appear. Requests that used no pool have none.
func Tiers(r *engine.Result) (tiers []Tier) {
	index := map[string]int{}
	for _, q := range present.Pools(r) {
		i, known := index[q.Tier]
		if !known {
			i = len(tiers)
			index[q.Tier] = len(tiers)
			tiers = append(tiers, Tier{Name: q.Tier})
		}
		tiers[i].Queues = append(tiers[i].Queues, q)
	}
	return tiers
}

// Servers returns the fewest and the most that a replica has; 0 stands for no limit. If a
// pool never filled, its number is a lower bound and atLeast is set.
func (t Tier) Servers() (fewest, most int, atLeast bool) {
	for i, q := range t.Queues {
		n := q.ServersAtLeast
		if n > 0 {
			atLeast = true
		} else if q.Servers != nil {
			n = *q.Servers
		}
		if i == 0 {
			fewest = n
		}
		fewest, most = min(fewest, n), max(most, n)
	}
	return fewest, most, atLeast
}
