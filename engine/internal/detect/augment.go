package detect

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/simulate"
)

// maxVisits is the most jobs to which a hidden queue is fitted.
const maxVisits = 2400

// An augmented network is a group's queues with a hidden one behind them.
type augmented struct {
	members   []*station
	visits    []visit // in order of departure
	byArrival []int32

	layout  *simulate.Layout
	scripts []simulate.Visit // by visit
}

// queuesInOrder reports whether each job's start follows from the passes of the others.
func (s *station) queuesInOrder() bool {
	return s.Discipline.WaitsInLine() && !s.Holds
}

func newAugmented(members []*station, held bool) *augmented {
	var all []visit
	for m, s := range members {
		all = append(all, s.visits(int32(m), int32(len(all)), held)...)
	}
	order := make([]int32, len(all))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(all[a].departure, all[b].departure) })
	a := &augmented{members: members}
	kept := slices.Repeat([]int32{none}, len(all))
	for _, rank := range spread(len(all), min(1, maxVisits/float64(len(all)))) {
		v := all[order[rank]]
		index := int32(len(a.visits))
		v.cleared = math.Inf(-1)
		if rank > 0 {
			v.cleared = all[order[rank-1]].departure
		}
		if after := v.after; after != none {
			v.after = kept[after]
			if v.after == none {
				v.ready = max(v.ready, all[after].departure)
			} else {
				a.visits[v.after].before = index
			}
		}
		kept[order[rank]] = index
		a.visits = append(a.visits, v)
		a.byArrival = append(a.byArrival, index)
	}
	slices.SortStableFunc(a.byArrival, func(i, k int32) int { return cmp.Compare(a.visits[i].arrival, a.visits[k].arrival) })
	a.writeScripts()
	return a
}

// visits returns the station's jobs as visits that are numbered from first.
func (s *station) visits(member, first int32, held bool) []visit {
	visits := make([]visit, len(s.jobs))
	departing := make([]int32, len(s.jobs))
	for i, j := range s.jobs {
		visits[i] = visit{arrival: j.arrival, departure: j.departure, ready: s.start(&j), after: none, before: none, member: member}
		departing[i] = int32(i)
	}
	if held || !s.queuesInOrder() {
		return visits
	}
	// The i-th job to start takes the server of the one that was (i-K)-th to depart.
	slices.SortStableFunc(departing, func(a, b int32) int { return cmp.Compare(s.jobs[a].departure, s.jobs[b].departure) })
	for i := s.Servers; i < len(visits); i++ {
		v := &visits[i]
		after := departing[i-s.Servers]
		if !s.Discipline.InOrder() { // one server then starts jobs in the order in which they depart
			v = &visits[departing[i]]
		}
		if s.jobs[after].departure < v.departure {
			v.ready = v.arrival
			v.after = first + after
		}
	}
	return visits
}

// response returns the mean time from arrival to departure.
func (a *augmented) response() (mean float64) {
	for i := range a.visits {
		mean += (a.visits[i].departure - a.visits[i].arrival) / float64(len(a.visits))
	}
	return mean
}

// responseWithout replays the arrivals with a chain's work times and no hidden queue,
// and returns the mean response.
func (a *augmented) responseWithout(c *chain) (mean float64) {
	n := simulate.NewNetwork(a.layout, simulate.Hooks{
		Service: func(job, _ int32, _ float64) float64 { return c.work(&c.visits[job]) },
		JobEnded: func(job, _ int32, _, departure float64) {
			mean += (departure - c.visits[job].arrival) / float64(len(c.visits))
		},
	}, c.rng)
	for _, i := range a.byArrival {
		n.Enter(c.visits[i].arrival, &a.scripts[i], simulate.Unmeasured)
	}
	n.Drain()
	return mean
}

// writeScripts prepares [augmented.responseWithout]. At a station whose order cannot be
// replayed, each job keeps the wait that it had.
func (a *augmented) writeScripts() {
	var structures []discipline.Structure
	for _, s := range a.members {
		structure := discipline.NoWaiting
		if s.queuesInOrder() {
			structure = s.Structure
		}
		structures = append(structures, structure)
	}
	a.layout = simulate.Apart(structures...)
	a.scripts = make([]simulate.Visit, len(a.visits))
	for i, v := range a.visits {
		step := simulate.Step{Job: int32(i)}
		if !a.members[v.member].queuesInOrder() {
			step.Lag = float32(v.ready - v.arrival)
		}
		a.scripts[i].Queue = v.member
		a.scripts[i].Then(step)
	}
}
