package model

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Outside stands for the start of a path in a Route's origin, and for its end in
// a Route's target.
const Outside = -1

// A Route is one way on from a queue.
type Route struct {
	To     int32   // a queue, or Outside
	Weight float64 // a probability; in the result of CountRoutes, a count
}

// Routes is a Markov chain over queues: the ways on from the start, and then
// from each queue in turn.
type Routes [][]Route

// From returns the ways on from a queue, or from Outside.
func (r Routes) From(queue int32) []Route { return r[queue+1] }

// Find returns the position of a target in From(from), or -1.
func (r Routes) Find(from, to int32) int {
	for i, route := range r.From(from) {
		if route.To == to {
			return i
		}
	}
	return -1
}

// Next draws the queue that follows a queue or the start, or Outside for the end.
func (r Routes) Next(rng *rand.Rand, from int32) int32 {
	routes := r.From(from)
	last := len(routes) - 1
	if last > 0 {
		u := rng.Float64()
		for _, route := range routes[:last] {
			u -= route.Weight
			if u < 0 {
				return route.To
			}
		}
	}
	return routes[last].To
}

// Clone returns a copy that shares nothing.
func (r Routes) Clone() Routes {
	clone := make(Routes, len(r))
	for i := range r {
		clone[i] = append([]Route(nil), r[i]...)
	}
	return clone
}

// Normalize scales the weights out of each queue to add up to 1.
func (r Routes) Normalize() {
	for _, routes := range r {
		var total float64
		for _, route := range routes {
			total += route.Weight
		}
		for i := range routes {
			routes[i].Weight /= total
		}
	}
}

// CountRoutes returns how often a trace's tasks took each route, in a network of
// the given number of queues. A queue that none visited leads Outside.
func CountRoutes(t *trace.Trace, queues int) Routes {
	r := make(Routes, queues+1)
	for i := range t.Tasks() {
		r.count(t.Path(i))
	}
	for i := range r {
		if r[i] == nil {
			r[i] = []Route{{Outside, 1}}
		}
	}
	return r
}

func (r Routes) count(path []trace.Job) {
	from := int32(Outside)
	for _, job := range path {
		r.add(from, job.Queue, 1)
		from = job.Queue
	}
	r.add(from, Outside, 1)
}

func (r Routes) add(from, to int32, weight float64) {
	if i := r.Find(from, to); i >= 0 {
		r[from+1][i].Weight += weight
	} else {
		r[from+1] = append(r[from+1], Route{to, weight})
	}
}

// These end the sum over a loop that is seldom entered and all but never left.
const maxPathSteps, maxPathTerms = 100_000, 300_000_000

// Visits returns the mean number of visits that a task pays to each queue. It
// reports false if tasks never end, or take more than [limit.Path] jobs on average.
func (r Routes) Visits() ([]float64, bool) {
	visits := make([]float64, len(r)-1)
	inside := make([]float64, len(r))
	next := make([]float64, len(r))
	inside[0] = 1
	terms := len(r)
	for _, routes := range r {
		terms += len(routes)
	}
	for step, length := 0, 0.0; step < min(maxPathSteps, maxPathTerms/terms) && length <= float64(limit.Path.Most()); step++ {
		clear(next)
		var remaining float64
		for from, share := range inside {
			for _, route := range r[from] {
				if route.To != Outside {
					next[route.To+1] += share * route.Weight
					visits[route.To] += share * route.Weight
					remaining += share * route.Weight
				}
			}
		}
		if remaining < 1e-9 {
			return visits, true
		}
		length += remaining
		inside, next = next, inside
	}
	return nil, false
}

// trapped returns a queue from which no route leads to the end, or Outside.
func (r Routes) trapped() int32 {
	ends := make([]bool, len(r)-1)
	for grew := true; grew; {
		grew = false
		for q := range ends {
			for _, route := range r.From(int32(q)) {
				if !ends[q] && (route.To == Outside || ends[route.To]) {
					ends[q] = true
					grew = true
				}
			}
		}
	}
	for q, ok := range ends {
		if !ok {
			return int32(q)
		}
	}
	return Outside
}
