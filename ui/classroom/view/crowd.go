package view

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// A crowd is the tasks at a queue at one moment.
type crowd struct {
	waiting []int       // in order of arrival
	served  map[int]int // the seat of each, which it keeps until it leaves
}

func crowdsAt(now float64, model *network.Network, jobs []engine.Job) []crowd {
	crowds := make([]crowd, len(model.Queues))
	for i, q := range model.Queues {
		here := slices.DeleteFunc(slices.Clone(jobs), func(j engine.Job) bool { return j.Queue != i || j.Arrival > now })
		crowds[i] = crowdAt(now, q, here)
	}
	return crowds
}

// crowdAt takes the jobs that have arrived, and seats each at the first server that was free when it began.
func crowdAt(now float64, q network.Queue, jobs []engine.Job) crowd {
	// Departure − Service recovers the time at which the job before left only to within rounding.
	const rounding = 1e-9
	begins := func(j engine.Job) float64 {
		if takesTurns(q) {
			return j.Departure - j.Service
		}
		return j.Arrival
	}
	c := crowd{served: map[int]int{}}
	slices.SortFunc(jobs, func(a, b engine.Job) int { return cmp.Compare(a.Arrival, b.Arrival) })
	for _, j := range jobs {
		if begins(j) > now {
			c.waiting = append(c.waiting, j.Task)
		}
	}
	slices.SortFunc(jobs, func(a, b engine.Job) int { return cmp.Compare(begins(a), begins(b)) })
	var freeFrom []float64
	for _, j := range jobs {
		if begins(j) > now {
			break
		}
		seat := slices.IndexFunc(freeFrom, func(free float64) bool { return free <= begins(j)*(1+rounding) })
		if seat < 0 {
			seat, freeFrom = len(freeFrom), append(freeFrom, 0)
		}
		if freeFrom[seat] = j.Departure; j.Departure > now {
			c.served[j.Task] = seat
		}
	}
	return c
}
