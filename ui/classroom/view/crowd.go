package view

import (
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
	for _, j := range sortedBy(jobs, func(j engine.Job) float64 { return j.Arrival }) {
		if begins(j) > now {
			c.waiting = append(c.waiting, j.Task)
		}
	}
	var freeFrom []float64
	for _, j := range sortedBy(jobs, begins) {
		if begins(j) > now {
			break
		}
		seat := slices.IndexFunc(freeFrom, func(free float64) bool { return free <= begins(j)*(1+rounding) })
		if seat < 0 {
			seat = len(freeFrom)
			freeFrom = append(freeFrom, 0)
		}
		freeFrom[seat] = j.Departure
		if j.Departure > now {
			c.served[j.Task] = seat
		}
	}
	return c
}

// sortedBy inserts, which suits a few jobs that are nearly in order, and spares the download another sort.
func sortedBy(jobs []engine.Job, time func(engine.Job) float64) []engine.Job {
	for i := range jobs {
		for k := i; k > 0 && time(jobs[k]) < time(jobs[k-1]); k-- {
			jobs[k], jobs[k-1] = jobs[k-1], jobs[k]
		}
	}
	return jobs
}
