// Package simulate draws traces from a model of a network.
package simulate

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Truth is a complete trace with the service times that produced it.
type Truth struct {
	Trace   *trace.Trace
	Service []float64 // per job of Trace.Jobs
}

// Run sends a task into an empty network at each of the sorted entries, and
// follows all of them to their exits. The model has every fact and its routes, as
// after [Settle]. The trace has the model's queues, visited or not, in its order.
func Run(m *model.Model, entries []float64, rng *rand.Rand) *Truth {
	truth := drawTasks(m, len(entries), rng)
	n := network{Truth: truth, stations: make([]discipline.Station, len(m.Queues)), exits: make([]bool, len(truth.Service))}
	for i := range m.Queues {
		n.stations[i] = m.Queues[i].Structure().NewStation(rng)
	}
	for task, entry := range entries {
		n.exits[truth.Trace.Starts[task+1]-1] = true
		n.advance(entry)
		n.arrive(truth.Trace.Starts[task], entry)
	}
	n.advance(math.Inf(1))
	return truth
}

// drawTasks draws paths and service times, neither of which depends on the clock.
func drawTasks(m *model.Model, tasks int, rng *rand.Rand) *Truth {
	t := &trace.Trace{
		Queues: make([]trace.Queue, len(m.Queues)),
		Jobs:   make([]trace.Job, 0, tasks),
		Starts: make([]int32, tasks+1),
	}
	distributions := make([]service.Distribution, len(m.Queues))
	for i := range m.Queues {
		q := &m.Queues[i]
		t.Queues[i], distributions[i] = trace.Queue{Name: q.Name, Tier: q.Tier}, q.Distribution()
	}
	for task := range tasks {
		for q := m.Routes.Next(rng, model.Outside); q != model.Outside; q = m.Routes.Next(rng, q) {
			t.Jobs = append(t.Jobs, trace.Job{Queue: q})
		}
		t.Starts[task+1] = int32(len(t.Jobs))
	}
	services := make([]float64, len(t.Jobs))
	for i, job := range t.Jobs {
		services[i] = distributions[job.Queue].Rand(rng)
	}
	return &Truth{Trace: t, Service: services}
}

// A network fills in the times of a Truth's jobs, event by event.
type network struct {
	*Truth
	stations []discipline.Station
	exits    []bool // per job: whether it is the last of its task
	// calendar holds each busy station's next departure. An entry that an arrival
	// has overtaken stays, and is known by differing from the station's Next.
	calendar minheap.Heap[int32]
}

func (n *network) arrive(job int32, now float64) {
	j := &n.Trace.Jobs[job]
	j.Arrival = now
	station := n.stations[j.Queue]
	before := station.Next()
	station.Arrive(job, now, n.Service[job])
	if next := station.Next(); next != before {
		n.calendar.Push(next, j.Queue)
	}
}

// advance carries out every departure up to and at the given time.
func (n *network) advance(until float64) {
	for n.calendar.Len() > 0 && n.calendar.Min() <= until {
		now, queue := n.calendar.Pop()
		station := n.stations[queue]
		if now != station.Next() {
			continue
		}
		job := station.Depart()
		n.Trace.Jobs[job].Departure = now
		if next := station.Next(); !math.IsInf(next, 1) {
			n.calendar.Push(next, queue)
		}
		if !n.exits[job] {
			n.arrive(job+1, now)
		}
	}
}
