package partial

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/model"
)

const (
	// A queue may have this share of impossible jobs, and a few more, before its
	// stated facts are taken to be wrong.
	impossibleShare = 0.05
	impossibleFew   = 2
)

// Stays returns, by queue and in order of arrival, the observed jobs that have both times.
func (p *Network) Stays() [][]*Job {
	byQueue := make([][]*Job, len(p.Queues))
	for i := range p.Jobs {
		if j := &p.Jobs[i]; !math.IsNaN(j.Departure - j.Arrival) {
			byQueue[j.Queue] = append(byQueue[j.Queue], j)
		}
	}
	for _, jobs := range byQueue {
		slices.SortFunc(jobs, func(a, b *Job) int { return cmp.Compare(a.Arrival, b.Arrival) })
	}
	return byQueue
}

// markImpossible finds the observed jobs that no hidden ones can explain: those that took
// no time, and those that left an FCFS queue before their turn could have come.
func (p *Network) markImpossible() {
	p.Impossible = 0
	for q, jobs := range p.Stays() {
		markInstant(jobs, p.Queues[q].Floor)
		if p.Queues[q].Discipline.InOrder() {
			for _, j := range Overtakers(jobs, p.Queues[q].Servers) {
				j.Impossible = true
			}
		}
		for _, j := range jobs {
			if j.Impossible {
				p.Impossible++
			}
		}
	}
}

// markInstant marks the few jobs that were logged with no duration, at a queue whose
// others all took far longer than the clock's step. Each would prove the queue empty.
func markInstant(jobs []*Job, floor float64) {
	instant := 0
	quickest := math.Inf(1)
	total := 0.0
	for _, j := range jobs {
		response := j.Departure - j.Arrival
		total += response
		if response < floor {
			instant++
		} else {
			quickest = min(quickest, response)
		}
	}
	apart := Tolerable(instant, len(jobs)) && 2*instant < len(jobs) && quickest > max(10*floor, total/float64(len(jobs))/1000)
	for _, j := range jobs {
		j.Impossible = apart && j.Departure-j.Arrival < floor
	}
}

// checkOrder reports an FCFS queue at which too many jobs overtake.
func (p *Network) checkOrder(m *model.Model) error {
	for q, jobs := range p.Stays() {
		servers := m.Queues[q].Servers
		if !p.Queues[q].Discipline.InOrder() || servers == 0 {
			continue
		}
		if n := len(Overtakers(jobs, servers)); !Tolerable(n, len(jobs)) {
			return fault.About("set", fault.NewInput(fault.ModelMismatch, "%q cannot be first come, first served with %d server(s): %d of its %d requests left before their turn; state more servers or another discipline",
				m.Queues[q].Name, servers, n, len(jobs)))
		}
	}
	return nil
}

// Tolerable reports whether so many of a queue's jobs may be put down to a dirty log.
func Tolerable(impossible, jobs int) bool {
	return float64(impossible) <= impossibleFew+impossibleShare*float64(jobs)
}

// Overtakers returns those of the jobs, which are in order of arrival, that departed
// while all of an FCFS queue's servers were still held by earlier ones. Hidden jobs
// only make a turn later.
func Overtakers(jobs []*Job, servers int) (overtakers []*Job) {
	pool := discipline.NewPool(servers)
	for _, j := range jobs {
		if j.Departure < pool.FirstFree() {
			overtakers = append(overtakers, j)
		} else {
			pool.Take(j.Departure)
		}
	}
	return overtakers
}
