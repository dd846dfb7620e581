// Package planted simulates a tier of replicas with hidden queues planted behind it, or
// with none, to measure detection. It has what a model file cannot state: balancers that
// look at the queues, servers held at a hidden queue, and service that drifts.
package planted

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Balancer is a way to choose a replica.
type Balancer uint8

// The balancers.
const (
	Random Balancer = iota
	RoundRobin
	LeastConnections
)

// A Stage is a queue that the jobs of some replicas visit next.
type Stage struct {
	Behind []int
	Mean   float64
	Kind   discipline.Kind // with one server
	Held   bool            // jobs keep their FCFS replica's server meanwhile
	Logged bool
}

// A Network is replicas named q1, q2 and so on, in the tier "work".
type Network struct {
	Means    []float64 // by replica
	Kind     discipline.Kind
	Servers  int
	Family   service.Family // of every service time
	CV       float64
	Drift    float64 // the share by which work grows from the first task to the last
	Balancer Balancer
	Stages   []Stage // at most one behind each replica
}

type task struct {
	replica, stage       int
	work, stageWork      float64
	entry, passed, leave float64
}

type run struct {
	*Network
	tasks    []task
	stations []discipline.Station // the replicas, and then the stages
	present  []int                // by replica, as the balancer sees it
	waiting  [][]int32            // by replica that holds: the tasks that have no server
}

// Run sends a task in at each of the sorted entries, and returns what a log would show.
func (n *Network) Run(entries []float64, rng *rand.Rand) *trace.Trace {
	r := run{Network: n, present: make([]int, len(n.Means)), waiting: make([][]int32, len(n.Means))}
	for range n.Means {
		r.stations = append(r.stations, n.Kind.With(n.Servers).NewStation(rng))
	}
	for _, s := range n.Stages {
		r.stations = append(r.stations, s.Kind.With(1).NewStation(rng))
	}
	unit := service.New(n.Family, 1, n.CV)
	for i, entry := range entries {
		r.advance(entry)
		t := task{replica: r.choose(rng), entry: entry}
		t.stage = slices.IndexFunc(n.Stages, func(s Stage) bool { return slices.Contains(s.Behind, t.replica) })
		t.work = unit.Rand(rng) * n.Means[t.replica] * (1 + n.Drift*float64(i)/float64(len(entries)))
		if t.stage >= 0 {
			t.stageWork = unit.Rand(rng) * n.Stages[t.stage].Mean
		}
		r.tasks = append(r.tasks, t)
		r.present[t.replica]++
		if t.stage >= 0 && n.Stages[t.stage].Held && r.present[t.replica] > n.Servers {
			r.waiting[t.replica] = append(r.waiting[t.replica], int32(i))
		} else {
			r.stations[t.replica].Arrive(int32(i), entry, t.work)
		}
	}
	r.advance(math.Inf(1))
	return r.trace()
}

func (r *run) choose(rng *rand.Rand) int {
	switch r.Balancer {
	case RoundRobin:
		return len(r.tasks) % len(r.Means)
	case LeastConnections:
		order := rng.Perm(len(r.Means))
		return slices.MinFunc(order, func(a, b int) int { return r.present[a] - r.present[b] })
	case Random:
	}
	return rng.IntN(len(r.Means))
}

// advance carries out every departure before the given time.
func (r *run) advance(until float64) {
	for {
		first := -1
		now := until
		for i, s := range r.stations {
			if s.Next() < now {
				first = i
				now = s.Next()
			}
		}
		if first < 0 {
			return
		}
		job := r.stations[first].Depart()
		t := &r.tasks[job]
		if first == t.replica && t.stage >= 0 {
			t.passed = now
			r.stations[len(r.Means)+t.stage].Arrive(job, now, t.stageWork)
			continue
		}
		t.leave = now
		r.present[t.replica]--
		if waiting := r.waiting[t.replica]; len(waiting) > 0 {
			r.stations[t.replica].Arrive(waiting[0], now, r.tasks[waiting[0]].work)
			r.waiting[t.replica] = waiting[1:]
		}
	}
}

// trace lists only the queues that were visited, as a trace that was read does.
func (r *run) trace() *trace.Trace {
	out := &trace.Trace{Starts: []int32{0}}
	number := make([]int32, len(r.stations))
	for i := range r.stations {
		q := trace.Queue{Name: "q" + strconv.Itoa(i+1), Tier: "work"}
		if i >= len(r.Means) {
			q.Tier = q.Name
		}
		number[i] = int32(len(out.Queues))
		if slices.ContainsFunc(r.tasks, func(t task) bool {
			return t.replica == i || t.stage >= 0 && len(r.Means)+t.stage == i && r.Stages[t.stage].Logged
		}) {
			out.Queues = append(out.Queues, q)
		}
	}
	for _, t := range r.tasks {
		job := trace.Job{Arrival: t.entry, Departure: t.leave, Queue: number[t.replica]}
		if t.stage >= 0 && r.Stages[t.stage].Logged {
			out.Jobs = append(out.Jobs, trace.Job{Arrival: t.entry, Departure: t.passed, Queue: job.Queue})
			job.Arrival = t.passed
			job.Queue = number[len(r.Means)+t.stage]
		}
		out.Jobs = append(out.Jobs, job)
		out.Starts = append(out.Starts, int32(len(out.Jobs)))
	}
	return out
}
