package model

import (
	"fmt"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/limit"
)

// A Call goes to one of some queues, each as likely: a lone queue, or the replicas of a tier.
type Call struct {
	Name   string
	Queues []int32
}

// Calls holds, by queue, the calls that follow each of its jobs. They are made all at once, and
// the task goes on when the last has returned. It is nil if no queue makes any.
type Calls [][]Call

// From returns the calls of a queue.
func (c Calls) From(queue int32) []Call {
	if c == nil {
		return nil
	}
	return c[queue]
}

func (c Calls) called() map[int32]bool {
	called := map[int32]bool{}
	for _, calls := range c {
		for _, call := range calls {
			for _, q := range call.Queues {
				called[q] = true
			}
		}
	}
	return called
}

// callersFirst orders the queues so that none calls an earlier one. If calls go round in a
// circle, it returns a queue on the circle instead, and otherwise Outside.
func (c Calls) callersFirst() (order []int32, circular int32) {
	const unseen, open, closed = 0, 1, 2
	states := make([]uint8, len(c))
	order = make([]int32, len(c))
	unplaced := len(c)
	circular = Outside
	var visit func(q int32)
	visit = func(q int32) {
		if states[q] == open {
			circular = q
		}
		if states[q] != unseen {
			return
		}
		states[q] = open
		for _, call := range c[q] {
			for _, callee := range call.Queues {
				visit(callee)
			}
		}
		states[q] = closed
		unplaced--
		order[unplaced] = q
	}
	for q := range c {
		visit(int32(q))
	}
	return order, circular
}

// Jobs returns the mean number of jobs that a task brings to each queue, by its routes and by
// calls. It reports false if tasks never end, or have more than [limit.Path] jobs on average.
func (m *Model) Jobs() ([]float64, bool) {
	routes, ok := m.mixedRoutes()
	if !ok {
		return nil, false
	}
	return m.JobsOn(routes)
}

// JobsOn is [Model.Jobs] for the tasks that take the given routes.
func (m *Model) JobsOn(routes Routes) ([]float64, bool) {
	jobs, ok := routes.Visits()
	if !ok || m.Calls == nil {
		return jobs, ok
	}
	order, _ := m.Calls.callersFirst()
	var total float64
	for _, q := range order {
		total += jobs[q]
		for _, call := range m.Calls[q] {
			for _, callee := range call.Queues {
				jobs[callee] += jobs[q] / float64(len(call.Queues))
			}
		}
	}
	return jobs, total <= float64(limit.Path.Most())
}

func (m *Model) setCalls(queues []FileQueue) error {
	named := map[string][]int32{}
	for i, q := range m.Queues {
		named[q.tierName()] = append(named[q.tierName()], int32(i))
	}
	for i, q := range m.Queues {
		named[q.Name] = []int32{int32(i)}
	}
	for i, q := range queues {
		for _, name := range q.Calls {
			if named[name] == nil {
				return fmt.Errorf("queue %q calls %q, which is not a queue or a tier", q.Name, name)
			}
			if m.Calls == nil {
				m.Calls = make(Calls, len(queues))
			}
			m.Calls[i] = append(m.Calls[i], Call{name, named[name]})
		}
	}
	order, circular := m.Calls.callersFirst()
	if circular != Outside {
		return fmt.Errorf("the calls of %q lead back to it, so they would never return", m.Queues[circular].Name)
	}
	return m.checkFanOut(order)
}

// checkFanOut bounds the jobs that one job can bring about, however seldom its queue is visited.
func (m *Model) checkFanOut(callersFirst []int32) error {
	most := make([]int64, len(callersFirst))
	for _, q := range slices.Backward(callersFirst) {
		most[q] = 1
		for _, call := range m.Calls[q] {
			var longest int64
			for _, callee := range call.Queues {
				longest = max(longest, most[callee])
			}
			most[q] += longest
		}
		if most[q] > limit.Path.Most() {
			return fmt.Errorf("the calls of %q come to %d jobs, and a task may have %d", m.Queues[q].Name, most[q], limit.Path.Most())
		}
	}
	return nil
}
