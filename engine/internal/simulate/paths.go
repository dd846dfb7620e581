package simulate

import (
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// paths are tasks drawn from a model's routes and calls, which do not depend on the clock.
type paths struct {
	model *model.Model
	// trace has no times yet. Each job is followed by those of its calls, depth first.
	trace *trace.Trace
	// classes is the trace's label, whose values are the model's classes after the empty one. With no
	// classes it has only that, and the trace does without it.
	classes trace.Label

	// These are scratch space for one task.
	tree   trace.Tree
	routed []trace.Job // the jobs that routes led to
	firsts []int32     // the place of each in the trace
}

func drawPaths(m *model.Model, tasks int, rng *rand.Rand) *paths {
	t := &trace.Trace{Jobs: make([]trace.Job, 0, tasks), Starts: make([]int32, tasks+1)}
	for _, q := range m.Queues {
		t.Queues = append(t.Queues, trace.Queue{Name: q.Name, Tier: q.Tier})
	}
	p := &paths{model: m, trace: t, classes: drawClasses(m.Classes, tasks, rng)}
	byClass := []model.Routes{m.Routes}
	for i := range m.Classes {
		byClass = append(byClass, m.RoutesOf(&m.Classes[i]))
	}
	if m.Classes != nil {
		t.Labels = []trace.Label{p.classes}
	}
	for task, class := range p.classes.Of {
		routes := byClass[class]
		for q := routes.Next(rng, model.Outside); q != model.Outside; q = routes.Next(rng, q) {
			p.drawJob(q, rng)
		}
		t.Starts[task+1] = int32(len(t.Jobs))
	}
	return p
}

func drawClasses(classes []model.Class, tasks int, rng *rand.Rand) trace.Label {
	l := trace.NewLabel(trace.ClassLabel, tasks)
	if classes == nil {
		return l
	}
	var upTo []float64
	var total float64
	for _, c := range classes {
		l.Values = append(l.Values, c.Name)
		total += c.Share
		upTo = append(upTo, total)
	}
	for task := range l.Of {
		class, _ := slices.BinarySearch(upTo, total*rng.Float64())
		l.Of[task] = int32(class + 1)
	}
	return l
}

// classOf returns the class of a job's task.
func (p *paths) classOf(job int32) int32 {
	next, _ := slices.BinarySearch(p.trace.Starts, job+1)
	return p.classes.Of[next-1]
}

func (p *paths) drawJob(queue int32, rng *rand.Rand) {
	p.trace.Jobs = append(p.trace.Jobs, trace.Job{Queue: queue})
	for _, call := range p.model.Calls.From(queue) {
		p.drawJob(call.Queues[rng.IntN(len(call.Queues))], rng)
	}
}

// script returns a task's first visit. Its route is read as calls that nest, as a fit reads it.
func (p *paths) script(task int) *Visit {
	p.routed = p.routed[:0]
	p.firsts = p.firsts[:0]
	for job := p.trace.Starts[task]; job < p.trace.Starts[task+1]; job = p.after(job) {
		p.routed = append(p.routed, p.trace.Jobs[job])
		p.firsts = append(p.firsts, job)
	}
	p.tree.LoadPath(p.routed)
	visits := make([]Visit, len(p.tree.Visits))
	steps := make([]Step, 2*len(visits)) // a job and a call each, which is all that most visits need
	for i, job := range p.firsts {
		number := p.tree.VisitOf[i]
		v := &visits[number]
		if nested := p.tree.Visits[number]; int(nested.First) == i {
			v.Queue = nested.Queue
			v.Steps = steps[2*number : 2*number : 2*number+2]
			if nested.Caller != trace.NoCaller {
				visits[nested.Caller].Then(Step{Callee: v})
			}
		}
		p.addJob(v, job)
	}
	visits[0].Class = p.classes.Of[task]
	return &visits[0]
}

// after returns the first job that is neither the given one nor of its calls.
func (p *paths) after(job int32) int32 {
	next := job + 1
	for range p.model.Calls.From(p.trace.Jobs[job].Queue) {
		next = p.after(next)
	}
	return next
}

// addJob adds a job and its calls to a visit, and returns the job after them.
func (p *paths) addJob(v *Visit, job int32) int32 {
	v.Then(Step{Job: job})
	next := job + 1
	for i := range p.model.Calls.From(v.Queue) {
		call := Step{Callee: &Visit{Queue: p.trace.Jobs[next].Queue}}
		next = p.addJob(call.Callee, next)
		if i == 0 {
			v.Then(call)
		} else {
			v.Beside(call)
		}
	}
	return next
}
