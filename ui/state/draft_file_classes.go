package state

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

func (c *DraftClass) fileName() string { return strings.TrimSpace(c.Name) }

// priority returns the levels of a queue's classes, or nil if its order is to be inferred.
func (d *Draft) priority(q *DraftQueue) (engine.ModelPriority, error) {
	if q.Order == "" {
		return nil, nil
	}
	levels := engine.ModelPriority{}
	if q.Order == OrderOfArrival {
		return levels, nil
	}
	byRank := map[int][]string{}
	for _, c := range d.Classes {
		rank, err := whole(c.At(q).Rank, "the place of "+c.fileName()+" in the priority must be a whole number above 0")
		if err != nil {
			return nil, err
		}
		if rank > 0 {
			byRank[rank] = append(byRank[rank], c.fileName())
		}
	}
	if len(byRank) == 0 {
		return nil, errors.New("no class has a place in the priority: give one a place, or choose another order")
	}
	for _, rank := range slices.Sorted(maps.Keys(byRank)) {
		levels = append(levels, byRank[rank])
	}
	return levels, nil
}

// classWork returns the work of those classes that differ at a queue.
func (d *Draft) classWork(q *DraftQueue) (map[string]engine.ModelWork, error) {
	byClass := map[string]engine.ModelWork{}
	for _, c := range d.Classes {
		visit := c.At(q)
		work, err := visit.work(q.Service)
		if err != nil {
			return nil, fmt.Errorf("for the class %s, %w", c.fileName(), err)
		}
		if work != (engine.ModelWork{}) {
			byClass[c.fileName()] = work
		}
	}
	return byClass, nil
}

// classesToFile lists none if they are only names in a priority, which a fit looks for in its log.
func (d *Draft) classesToFile() (classes []engine.ModelClass, err error) {
	if !slices.ContainsFunc(d.Classes, d.needsListing) {
		return nil, nil
	}
	total := d.totalOfClasses()
	for _, c := range d.Classes {
		share, err := c.Share.percentage("the share of the class " + c.fileName() + " must be a number above 0")
		if err != nil {
			return nil, err
		}
		routes, err := d.ownRoutes(c)
		if err != nil {
			return nil, err
		}
		classes = append(classes, engine.ModelClass{Name: c.fileName(), Share: share / total, Routes: routes})
	}
	return classes, nil
}

// needsListing reports whether a class is anything but a name in a priority.
func (d *Draft) needsListing(c *DraftClass) bool {
	ranked := false
	for _, q := range d.Sources() {
		visit := c.At(q)
		if visit.OwnRoutes || !isBlank(visit.Service+visit.Mean.Text+visit.CV.Text) {
			return true
		}
		ranked = ranked || q.Order == OrderOfPriority && !isBlank(visit.Rank)
	}
	return !ranked || !isBlank(c.Share.Text)
}

func (d *Draft) ownRoutes(c *DraftClass) (map[string]engine.ModelWays, error) {
	routes := map[string]engine.ModelWays{}
	for _, q := range d.Sources() {
		if !c.At(q).OwnRoutes {
			continue
		}
		ways, err := d.ways(q, c.At(q).Routes)
		if err != nil {
			return nil, fmt.Errorf("at %s, for the class %s, %w", q.fileName(), c.fileName(), err)
		}
		routes[q.fileName()] = ways
	}
	return routes, nil
}
