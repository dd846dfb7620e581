package sampled

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
)

// maxBacklog bounds a particle's hidden jobs. Only a pool that is far too small nears it.
const maxBacklog = 500

// A sharing is one particle's state at a PS queue. Virtual time grows at the speed with
// which each job is served.
type sharing struct {
	virtual  float64
	finishes []float64 // virtual, of hidden jobs, falling
	started  []float64 // virtual, of the observed jobs that are present
}

// runPS weighs the particles at each observed departure.
func (f *filter) runPS(p *pass, servers int, law *servicefit.Law) {
	state := make([]sharing, len(f.weights))
	next := make([]sharing, len(f.weights))
	byDeparture := make([]int, len(f.jobs))
	for i := range byDeparture {
		byDeparture[i] = i
	}
	slices.SortFunc(byDeparture, func(a, b int) int { return cmp.Compare(f.jobs[a].Departure, f.jobs[b].Departure) })

	var present []int
	clock := f.jobs[0].Arrival
	arrived := 0
	for _, arrivals := range f.arrivals {
		clock = min(clock, arrivals[0])
	}
	advance := func(until float64, near int) {
		demand := f.demandAt(near, law)
		for particle := range state {
			f.share(&state[particle], particle, clock, until, servers, &demand)
		}
		clock = until
	}
	for n, i := range byDeparture {
		if !f.proceeds(n) {
			return
		}
		for ; arrived < len(f.jobs) && (arrived <= i || f.jobs[arrived].Arrival < f.jobs[i].Departure); arrived++ {
			advance(f.jobs[arrived].Arrival, arrived)
			present = append(present, arrived)
			for k := range state {
				state[k].started = append(state[k].started, state[k].virtual)
			}
		}
		advance(f.jobs[i].Departure, i)
		place := slices.Index(present, i)
		for k := range state {
			s := &state[k]
			f.services[k] = s.virtual - s.started[place]
			f.weights[k] = law.Weigh(i, f.services[k], min(1, float64(servers)/float64(len(s.finishes)+len(present))))
			s.started = slices.Delete(s.started, place, place+1)
		}
		present = slices.Delete(present, place, place+1)
		f.observe(p, i, law)
		for k, parent := range f.parents {
			from, to := &state[parent], &next[k]
			to.virtual = from.virtual
			to.finishes = append(to.finishes[:0], from.finishes...)
			to.started = append(to.started[:0], from.started...)
		}
		state, next = next, state
	}
}

// share moves a particle from clock to until.
func (f *filter) share(s *sharing, particle int, clock, until float64, servers int, demand *demand) {
	arrivals := f.arrivals[particle%streams]
	k := f.cursors[particle]
	virtual := s.virtual
	finishes := s.finishes
	perServer := 1 / float64(servers)
	for {
		event := min(arrivals[k], until)
		stretch := float64(max(len(finishes)+len(s.started), servers)) * perServer
		if n := len(finishes) - 1; n >= 0 && clock+(finishes[n]-virtual)*stretch < event {
			clock += (finishes[n] - virtual) * stretch
			virtual = finishes[n]
			finishes = finishes[:n]
			continue
		}
		virtual += (event - clock) / stretch
		clock = event
		if event == until {
			break
		}
		if len(finishes) < maxBacklog+2*servers {
			finish := virtual + f.hiddenService(particle, k, demand)
			at := len(finishes)
			finishes = append(finishes, finish)
			for ; at > 0 && finishes[at-1] < finish; at-- {
				finishes[at] = finishes[at-1]
			}
			finishes[at] = finish
		}
		k++
	}
	s.virtual = virtual
	s.finishes = finishes
	f.cursors[particle] = k
}
