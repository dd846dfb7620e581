package model

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// ForTrace combines a trace's queues, a stated model (or nil) and facts for
// [Model.Set]. The result has the trace's queues at the trace's positions, and then
// the stated queues that no observed task visited.
func ForTrace(t *trace.Trace, stated *Model, facts []string) (*Model, error) {
	m := &Model{}
	for _, q := range t.Queues {
		m.Queues = append(m.Queues, Queue{Name: q.Name, Tier: q.Tier})
	}
	if stated != nil {
		if err := m.merge(stated); err != nil {
			return nil, err
		}
	}
	if err := limit.Queues.Check(len(m.Queues)); err != nil {
		return nil, err
	}
	for _, fact := range facts {
		if err := m.Set(fact); err != nil {
			return nil, err
		}
	}
	for i := range m.Queues {
		q := &m.Queues[i]
		if err := q.check(); err != nil { // a model file was checked as it was read
			return nil, fault.About("set", fault.AsInput(fault.Conflict, err))
		}
		if q.Discipline.OneServer() {
			q.Servers = 1
		}
		if q.Holding == Holds || q.Priority != nil {
			q.Discipline = discipline.FCFS
		}
		q.Priority = withLinesExpanded(q.Priority, t)
	}
	m.AbsentClasses = absentFrom(t, m.namedClasses())
	m.Classes = nil
	if err := m.checkBalances(); err != nil {
		return nil, fault.About("set", fault.AsInput(fault.Conflict, err))
	}
	return m, m.checkPaths(t)
}

// Clone returns a copy whose queues can be changed.
func (m *Model) Clone() *Model {
	clone := *m
	clone.Queues = slices.Clone(m.Queues)
	return &clone
}

// Visited returns a copy of a model from [ForTrace] with only the queues that the trace visits,
// and with routes: the stated ones if they still hold, and otherwise the trace's own.
func (m *Model) Visited(t *trace.Trace) *Model {
	visited := &Model{Queues: slices.Clone(m.Queues[:len(t.Queues)]), Routes: m.Routes}
	if m.Routes == nil || len(m.Queues) > len(t.Queues) {
		visited.Routes = CountRoutes(t, len(t.Queues))
		visited.Routes.Normalize()
	}
	return visited
}

func (m *Model) merge(stated *Model) error {
	known := 0
	for _, q := range m.Queues {
		if stated.Index(q.Name) >= 0 {
			known++
		} else if stated.Routes != nil {
			return fault.About("model", fault.NewInput(fault.ModelMismatch, "the trace has a queue %q that the model lacks; the model has %s. Rename a queue in the model, add this one, or leave out the routes", q.Name, stated.listQueues()))
		}
	}
	if known == 0 {
		return fault.About("model", fault.NewInput(fault.ModelMismatch, "the model names none of the trace's queues, which are %s", m.listQueues()))
	}
	position := make([]int32, len(stated.Queues)+1) // of each stated queue, after Outside
	position[0] = Outside
	for i, q := range stated.Queues {
		at := m.Index(q.Name)
		if at < 0 {
			at = len(m.Queues)
			m.Queues = append(m.Queues, Queue{Tier: q.Name})
		}
		if q.Tier == "" {
			q.Tier = m.Queues[at].Tier
		}
		q.Work = nil
		m.Queues[at] = q
		position[i+1] = int32(at)
	}
	m.Classes = stated.Classes
	// A trace lists the jobs of calls among the others, in an order that routes do not give.
	m.RoutesDropped = stated.Routes != nil && stated.Calls != nil
	if stated.Routes != nil && !m.RoutesDropped {
		mixed, _ := stated.mixedRoutes() // a model has no endless routes
		m.Routes = make(Routes, len(mixed))
		for from, routes := range mixed.Clone() {
			for i := range routes {
				routes[i].To = position[routes[i].To+1]
			}
			m.Routes[position[from]+1] = routes
		}
	}
	return nil
}

// checkPaths reports an observed step that the routes rule out.
func (m *Model) checkPaths(t *trace.Trace) error {
	if m.Routes == nil {
		return nil
	}
	for i := range t.Tasks() {
		from := int32(Outside)
		path := t.Path(i)
		for step := 0; step <= len(path); step++ {
			to := int32(Outside)
			if step < len(path) {
				to = path[step].Queue
			}
			if m.Routes.Find(from, to) < 0 {
				return fault.About("model", fault.NewInput(fault.ModelMismatch, "task %q goes from %q to %q, but the model has no such route",
					t.ID(i), m.routeName(from, startName), m.routeName(to, endName)))
			}
			from = to
		}
	}
	return nil
}
