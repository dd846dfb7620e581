package state

import (
	"slices"
	"strconv"
)

// A DraftClass is one kind of request. The shares of all classes are scaled to add up.
type DraftClass struct {
	ID     int
	Name   string
	Share  DraftNumber
	visits map[int]*ClassVisit // by the ID of a queue, or 0 for the start
}

// A ClassVisit is how a class differs at one queue. Work that is blank is as the queue has it.
type ClassVisit struct {
	DraftVisit
	// OwnRoutes says that Routes, even if there are none, take the place of the queue's.
	OwnRoutes bool
	// Rank is its place in the queue's priority: the lowest is served first, and a blank one last.
	Rank string
}

// At returns how the class differs at a queue or the start.
func (c *DraftClass) At(q *DraftQueue) ClassVisit {
	if visit := c.visits[q.ID]; visit != nil {
		return *visit
	}
	return ClassVisit{}
}

func (c *DraftClass) editableAt(q *DraftQueue) *ClassVisit {
	if c.visits[q.ID] == nil {
		c.visits[q.ID] = new(ClassVisit)
	}
	return c.visits[q.ID]
}

func (c *DraftClass) edit(q *DraftQueue, key, value string) {
	switch key {
	case "name":
		c.Name = value
	case "share":
		c.Share = typed(value)
	case "rank":
		c.editableAt(q).Rank = value
	}
}

// routesFrom returns the routes that the class takes from a queue: its own, or else the model's.
func (c *DraftClass) routesFrom(q *DraftQueue) []DraftRoute {
	if visit := c.At(q); visit.OwnRoutes {
		return visit.Routes
	}
	return q.Routes
}

func (c *DraftClass) setRoutes(q *DraftQueue, routes []DraftRoute) {
	visit := c.editableAt(q)
	visit.OwnRoutes = true
	visit.Routes = routes
}

// toggleRoutes gives the class a copy of a queue's routes to change, or takes its own away.
func (c *DraftClass) toggleRoutes(q *DraftQueue) {
	visit := c.editableAt(q)
	visit.OwnRoutes = !visit.OwnRoutes
	visit.Routes = nil
	if visit.OwnRoutes {
		visit.Routes = slices.Clone(q.Routes)
	}
}

func (d *Draft) class(id int) *DraftClass {
	if i := slices.IndexFunc(d.Classes, func(c *DraftClass) bool { return c.ID == id }); i >= 0 {
		return d.Classes[i]
	}
	return nil
}

func (d *Draft) appendClass(name string, share DraftNumber) *DraftClass {
	c := &DraftClass{ID: 1, Name: name, Share: share, visits: map[int]*ClassVisit{}}
	if len(d.Classes) > 0 {
		c.ID = d.Classes[len(d.Classes)-1].ID + 1
	}
	d.Classes = append(d.Classes, c)
	return c
}

func (d *Draft) totalOfClasses() (total float64) {
	for _, c := range d.Classes {
		total += c.Share.weight()
	}
	return total
}

// ShareOf returns a class's part of all requests, or 0 if it has no share.
func (d *Draft) ShareOf(c *DraftClass) float64 {
	if c.Share.weight() == 0 {
		return 0
	}
	return c.Share.weight() / d.totalOfClasses()
}

// addClass adds one with an average share, which is like any other request until it is edited.
func (d *Draft) addClass() *DraftClass {
	name := freeName("class", len(d.Classes)+1, func(name string) bool {
		return slices.ContainsFunc(d.Classes, func(c *DraftClass) bool { return c.Name == name })
	})
	return d.appendClass(name, averageShare(d.totalOfClasses(), len(d.Classes)))
}

// removeClass also ends a priority in which it was the last to have a place.
func (d *Draft) removeClass(gone *DraftClass) {
	d.Classes = slices.DeleteFunc(d.Classes, func(c *DraftClass) bool { return c == gone })
	for _, q := range d.Queues {
		if q.Order == OrderOfPriority && !d.hasRanks(q) {
			q.Order = ""
		}
	}
}

func (d *Draft) hasRanks(q *DraftQueue) bool {
	return slices.ContainsFunc(d.Classes, func(c *DraftClass) bool { return !isBlank(c.At(q).Rank) })
}

// setOrder starts a new priority in the order of the list of classes.
func (d *Draft) setOrder(q *DraftQueue, order string) {
	q.Order = order
	if order != OrderOfPriority || d.hasRanks(q) {
		return
	}
	for i, c := range d.Classes {
		c.editableAt(q).Rank = strconv.Itoa(i + 1)
	}
}
