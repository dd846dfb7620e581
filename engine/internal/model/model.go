// Package model holds queues, routes and the model file.
package model

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A Queue is what is known of one queue. The zero value of a fact means "auto".
type Queue struct {
	Name, Tier string
	Discipline discipline.Kind
	Servers    int // has no meaning for a delay
	Family     service.Family
	Holding    Holding
	Balance    Balance // of its tier
	// Priority lists levels of classes, the first served first. Other classes come last. It is nil
	// where all are served in order of arrival, and only an FCFS queue has one.
	Priority [][]string
	// Unranked says that the order of arrival is stated, so that no priority is looked for.
	Unranked bool
	// Pooled puts the queue's mean service under a prior that it shares with the
	// other pooled queues of its tier.
	Pooled bool

	// The parameters are 0 where not given. Parts is for a mixture, and optional.
	Mean, CV float64
	Parts    [2]service.Part
	Work     map[string]Work // of the classes whose parameters differ; see [Queue.For]
}

// A Holding says what becomes of a job's server while its task calls other queues.
type Holding uint8

// The holdings. Only an FCFS queue can hold.
const (
	AutoHolding Holding = iota
	Frees               // as an asynchronous server does
	Holds               // as a thread per request does
)

var holdingNames = []string{autoName, "false", "true"}

// A Model is a network of queues.
type Model struct {
	Queues []Queue
	Routes Routes // nil if they are to be estimated
	Calls  Calls
	// Classes is nil in a model that is fitted, whose classes are its trace's. AbsentClasses then has those
	// that were stated and that the trace lacks.
	Classes       []Class
	AbsentClasses []string
	// RoutesDropped says that the routes which were stated could not be checked against the trace, since
	// the model also had calls.
	RoutesDropped bool
}

// Index returns the position of the queue with the given name, or -1.
func (m *Model) Index(name string) int {
	return slices.IndexFunc(m.Queues, func(q Queue) bool { return q.Name == name })
}

// tierName is the name of the queue's tier, or its own if it stands alone.
func (q *Queue) tierName() string { return cmp.Or(q.Tier, q.Name) }

// Structure returns the queue's structure, which is whole once no fact is auto.
func (q *Queue) Structure() discipline.Structure {
	s := q.Discipline.With(q.Servers)
	s.Holds = q.Holding == Holds
	return s
}

// SetStructure settles the facts that a structure covers.
func (q *Queue) SetStructure(s discipline.Structure) {
	q.Discipline = s.Discipline
	q.Servers = cmp.Or(s.Servers, q.Servers)
	q.Holding = Frees
	if s.Holds {
		q.Holding = Holds
	}
}

// HasStructure reports whether the discipline and the servers are both settled.
func (q *Queue) HasStructure() bool {
	return q.Discipline.Unlimited() || q.Discipline != discipline.Auto && q.Servers > 0
}

// Distribution returns the service distribution that the queue's parameters give.
func (q *Queue) Distribution() service.Distribution {
	if q.Family == service.Mixture && q.Parts[0].Weight > 0 {
		return service.NewMixture(q.Parts)
	}
	return service.New(q.Family, q.Mean, q.CV)
}

// SetDistribution stores a distribution's family and parameters.
func (q *Queue) SetDistribution(d service.Distribution) {
	q.Family = d.Family()
	q.Mean = d.Mean()
	q.CV = d.CV()
	q.Parts = d.Parts()
}

// check reports facts that contradict each other.
func (q *Queue) check() error {
	if q.Discipline.OneServer() && q.Servers > 1 {
		return fault.NewInput(fault.Conflict, "queue %q: an %s queue has one server, not %d", q.Name, q.Discipline, q.Servers)
	}
	if q.Holding == Holds && q.Discipline != discipline.Auto && !q.Discipline.CanHold() {
		return fault.NewInput(fault.Conflict, "queue %q: only an fcfs queue can hold its servers during calls, and this one is %s", q.Name, q.Discipline)
	}
	if q.Priority != nil && q.Discipline != discipline.Auto && !q.Discipline.InOrder() {
		return fault.NewInput(fault.Conflict, "queue %q: only an fcfs queue can have a priority, and this one is %s", q.Name, q.Discipline)
	}
	return nil
}

// Pools returns, for each tier that has two or more pooled queues, those queues.
func (m *Model) Pools() (pools [][]int) {
	byTier := map[string]int{}
	for i, q := range m.Queues {
		if !q.Pooled {
			continue
		}
		if _, ok := byTier[q.Tier]; !ok {
			byTier[q.Tier] = len(pools)
			pools = append(pools, nil)
		}
		pools[byTier[q.Tier]] = append(pools[byTier[q.Tier]], i)
	}
	return slices.DeleteFunc(pools, func(pool []int) bool { return len(pool) < 2 })
}
