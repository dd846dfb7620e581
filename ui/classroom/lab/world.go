package lab

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// A world is a simulation, with all that happened in it.
type world struct {
	*network.Setup
	model *engine.Model
	trace *engine.Trace
	jobs  []engine.Job
}

// simulate runs a setup, at a rate that moves to endRate unless that is 0.
func simulate(s *network.Setup, endRate float64) (*world, error) {
	m, err := s.Model.Model()
	if err != nil {
		return nil, err
	}
	observe := math.Round((1-s.Hide)*1e9) / 1e9 // a message may quote it
	sim, err := engine.Simulate(m, engine.SimulateOptions{Rate: s.Rate, EndRate: endRate, Tasks: s.Tasks, Observe: observe, Seed: uint64(s.Seed)})
	if err != nil {
		return nil, err
	}
	return &world{s, m, sim.Trace(), slices.AppendSeq(make([]engine.Job, 0, int(s.Jobs())), sim.Jobs())}, nil
}

// A Load is what one queue did.
type Load struct {
	Jobs          int
	Wait, Service float64 // means
	Utilization   float64 // the work that came, over what its servers can do; 0 for a delay
}

// A task sums its jobs.
type task struct{ entry, response, service float64 }

func (w *world) tasks() []task {
	tasks := make([]task, w.Tasks)
	for _, j := range slices.Backward(w.jobs) {
		t := &tasks[j.Task]
		t.entry = j.Arrival
		t.response = t.response + j.Departure - j.Arrival
		t.service += j.Service
	}
	return tasks
}

// entry is when a task entered.
func (w *world) entry(task int) float64 {
	first, _ := slices.BinarySearchFunc(w.jobs, task, func(j engine.Job, task int) int { return j.Task - task })
	return w.jobs[first].Arrival
}

func (w *world) loads() []Load {
	loads := make([]Load, len(w.Model.Queues))
	span := w.entry(w.Tasks - 1)
	for _, j := range w.jobs {
		l := &loads[j.Queue]
		l.Jobs++
		l.Wait += max(j.Departure-j.Arrival-j.Service, 0)
		l.Service += j.Service
	}
	for i, q := range w.Model.Queues {
		l := &loads[i]
		if q.Servers > 0 {
			l.Utilization = l.Service / span / float64(q.Servers)
		}
		l.Wait /= float64(max(l.Jobs, 1))
		l.Service /= float64(max(l.Jobs, 1))
	}
	return loads
}

func meanOf(tasks []task, of func(task) float64) (mean float64) {
	for _, t := range tasks {
		mean += of(t) / float64(len(tasks))
	}
	return mean
}

func response(t task) float64 { return t.response }
