package sampled

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
)

// runFCFS keeps, for each particle, the times at which the servers are next free.
func (f *filter) runFCFS(p *pass, servers int, law *servicefit.Law) {
	state := make([]float64, len(f.weights)*servers)
	next := make([]float64, len(f.weights)*servers)
	for k := range state {
		state[k] = math.Inf(-1)
	}
	for i, j := range f.jobs {
		if !f.proceeds(i) {
			return
		}
		demand := f.demandAt(i, law)
		for particle := range f.weights {
			free := state[particle*servers:][:servers]
			arrivals := f.arrivals[particle%streams]
			k := f.cursors[particle]
			for ; arrivals[k] < j.Arrival; k++ {
				occupy(free, max(arrivals[k], free[0])+f.hiddenService(particle, k, &demand))
			}
			service := j.Departure - max(j.Arrival, free[0])
			if service >= 0 {
				occupy(free, j.Departure)
			}
			f.cursors[particle] = k
			f.services[particle] = service
			f.weights[particle] = law.Weigh(i, service, 1)
		}
		f.observe(p, i, law)
		for particle, parent := range f.parents {
			copy(next[particle*servers:][:servers], state[parent*servers:])
		}
		state, next = next, state
	}
}

// occupy replaces the least time of a binary heap.
func occupy(free []float64, until float64) {
	i := 0
	for child := 1; child < len(free); i, child = child, 2*child+1 {
		if child+1 < len(free) && free[child+1] < free[child] {
			child++
		}
		if free[child] >= until {
			break
		}
		free[i] = free[child]
	}
	free[i] = until
}
