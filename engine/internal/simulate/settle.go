package simulate

import (
	"cmp"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// Within these bounds every draw of a service time is a finite number.
const (
	minMean, maxMean = 1e-12, 1e9
	minCV, maxCV     = 1e-9, 1e3
)

// Settle returns a copy of a stated model that [Run] can use, or an input error
// that says what it lacks. A lone queue needs no routes, and a queue with no
// tier is its own.
func Settle(stated *model.Model) (*model.Model, error) {
	m := stated.Clone()
	for i := range m.Queues {
		q := &m.Queues[i]
		q.Tier = cmp.Or(q.Tier, q.Name)
		if q.Discipline.OneServer() {
			q.Servers = 1
		}
		if need := lackingStructure(q, m); need != "" {
			return nil, incomplete("queue %q needs %s", q.Name, need)
		}
		if need := lackingService(q); need != "" && m.Classes == nil {
			return nil, incomplete("queue %q needs %s", q.Name, need)
		}
	}
	if m.Routes == nil && len(m.Queues) != 1 {
		return nil, incomplete(`a model of %d queues needs "routes"`, len(m.Queues))
	}
	if m.Routes == nil {
		m.Routes = model.Routes{{{To: 0, Weight: 1}}, {{To: model.Outside, Weight: 1}}}
	}
	for i := range m.Classes {
		if err := checkClass(m, &m.Classes[i]); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func incomplete(format string, args ...any) error {
	return fault.About("model", fault.NewInput(fault.IncompleteModel, "to be simulated, "+format, args...))
}

// checkClass reports a queue that a class can reach, and that has no service for it. A balancer may
// take it to any replica.
func checkClass(m *model.Model, c *model.Class) error {
	jobs, _ := m.JobsOn(m.RoutesOf(c)) // a model has no endless routes
	balances := m.Balances()
	balanced := map[string]bool{}
	for i, q := range m.Queues {
		if jobs[i] > 0 && balances[q.Tier] != model.AutoBalance && balances[q.Tier] != model.Random {
			balanced[q.Tier] = true
		}
	}
	for i, q := range m.Queues {
		if need := lackingService(q.For(c.Name)); need != "" && (jobs[i] > 0 || balanced[q.Tier]) {
			return incomplete("the class %q at queue %q needs %s", c.Name, q.Name, need)
		}
	}
	return nil
}

func lackingStructure(q *model.Queue, m *model.Model) string {
	switch {
	case q.Discipline == discipline.Auto:
		return `a "discipline": one of ` + strings.Join(discipline.Names(), ", ")
	case q.Servers == 0 && !q.Discipline.Unlimited():
		return `a number of "servers"`
	case q.Priority != nil && m.Classes == nil:
		return `the model to list the "classes" of its priority`
	}
	return ""
}

func lackingService(q *model.Queue) string {
	switch {
	case q.Family == service.Auto:
		return `a "service": exponential, gamma, lognormal or mixture`
	case q.Mean == 0:
		return `a "mean" service time, in seconds`
	case !(q.Mean >= minMean && q.Mean <= maxMean):
		return `a "mean" from 1e-12 to 1e9 seconds`
	case q.Family == service.Exponential:
		return ""
	case q.CV == 0:
		return `a "cv" for its ` + q.Family.String() + " service"
	case !(q.CV >= minCV && q.CV <= maxCV):
		return `a "cv" from 1e-9 to 1000`
	}
	return ""
}
