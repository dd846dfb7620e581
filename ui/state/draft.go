package state

import (
	"slices"

	"github.com/sojourn/sojourn/engine"
)

// A Draft is a model file that is being edited, with every value as typed.
type Draft struct {
	// Start has only routes: the ways in.
	Start   DraftQueue
	Queues  []*DraftQueue
	Classes []*DraftClass
	lastID  int
}

// A DraftQueue is known by its ID, from 1, so that routes and classes follow it through a change of name.
type DraftQueue struct {
	ID                                     int
	Name, Tier, Discipline, Servers, Holds string
	Balance, Calls                         string
	Order                                  string // OrderOfArrival, OrderOfPriority, or empty to infer it
	DraftVisit
	// calls are the names in Calls. They are kept apart, since a name from a file may hold a comma.
	calls []string
	// These have no field, and are carried along.
	pooled bool
	parts  []engine.ModelPart
}

// The orders in which a queue can be stated to take its classes.
const (
	OrderOfArrival  = "arrival"
	OrderOfPriority = "priority"
)

// A DraftVisit is the work that a request needs at a queue, and where it goes next.
type DraftVisit struct {
	Service  string
	Mean, CV DraftNumber
	Routes   []DraftRoute
}

// A DraftRoute leads to a queue's ID, or with 0 to the end. The shares of a queue's routes are scaled to add up.
type DraftRoute struct {
	To    int
	Share DraftNumber
}

// Sources are all that a route can leave.
func (d *Draft) Sources() []*DraftQueue { return append([]*DraftQueue{&d.Start}, d.Queues...) }

// Queue returns the one with that ID, the start for 0, or else nil.
func (d *Draft) Queue(id int) *DraftQueue {
	if id == 0 {
		return &d.Start
	}
	if i := slices.IndexFunc(d.Queues, func(q *DraftQueue) bool { return q.ID == id }); i >= 0 {
		return d.Queues[i]
	}
	return nil
}

// HasRoutes is false where they are left for a fit to estimate.
func (d *Draft) HasRoutes() bool {
	return slices.ContainsFunc(d.Sources(), func(q *DraftQueue) bool { return len(q.Routes) > 0 })
}
