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
		if need := lacking(q); need != "" {
			return nil, fault.About("model", fault.NewInput(fault.IncompleteModel, "to be simulated, queue %q needs %s", q.Name, need))
		}
	}
	if m.Routes != nil {
		return m, nil
	}
	if len(m.Queues) != 1 {
		return nil, fault.About("model", fault.NewInput(fault.IncompleteModel, `to be simulated, a model of %d queues needs "routes"`, len(m.Queues)))
	}
	m.Routes = model.Routes{{{To: 0, Weight: 1}}, {{To: model.Outside, Weight: 1}}}
	return m, nil
}

func lacking(q *model.Queue) string {
	switch {
	case q.Discipline == discipline.Auto:
		return `a "discipline": one of ` + strings.Join(discipline.Names(), ", ")
	case q.Servers == 0 && !q.Discipline.Unlimited():
		return `a number of "servers"`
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
