package model

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Class is one kind of task, such as the requests of an endpoint.
type Class struct {
	Name  string
	Share float64 // of all tasks
	// Routes is nil, or has the ways on from those places where the class leaves the model's routes.
	Routes Routes
}

// Work is the service that one class needs at one queue. What is zero is as the queue has it.
type Work struct {
	Family   service.Family
	Mean, CV float64
}

// ClassName returns the name by which a model knows a value of a trace's class label.
func ClassName(value string) string { return cmp.Or(value, trace.RareClass) }

// For returns the queue with the parameters that hold for one class.
func (q *Queue) For(class string) *Queue {
	w, differs := q.Work[class]
	if !differs {
		return q
	}
	own := *q
	own.Family = cmp.Or(w.Family, q.Family)
	own.Mean = cmp.Or(w.Mean, q.Mean)
	own.CV = cmp.Or(w.CV, q.CV)
	if q.Parts[0].Weight > 0 && w.CV == 0 {
		for i := range own.Parts {
			own.Parts[i].Mean *= own.Mean / q.Mean
		}
	} else {
		own.Parts = [2]service.Part{}
	}
	return &own
}

// Ranks returns the level of each class in the queue's priority, or nil if it has none.
func (q *Queue) Ranks(classes []string) (ranks []int32) {
	if q.Priority == nil {
		return nil
	}
	levels := map[string]int{}
	for rank, level := range q.Priority {
		for _, class := range level {
			levels[ClassName(class)] = rank
		}
	}
	for _, class := range classes {
		rank, listed := levels[ClassName(class)]
		if !listed {
			rank = len(q.Priority)
		}
		ranks = append(ranks, int32(rank))
	}
	return ranks
}

// RoutesOf returns all the routes that a class takes.
func (m *Model) RoutesOf(c *Class) Routes {
	if c.Routes == nil {
		return m.Routes
	}
	routes := slices.Clone(m.Routes)
	for from, own := range c.Routes {
		if own != nil {
			routes[from] = own
		}
	}
	return routes
}

// mixedRoutes returns the routes of a task whose class is not known: each step is as likely as it is
// among all tasks. It reports false if the tasks of some class never end, or are too long.
func (m *Model) mixedRoutes() (Routes, bool) {
	if !slices.ContainsFunc(m.Classes, func(c Class) bool { return c.Routes != nil }) {
		return m.Routes, true
	}
	mixed := make(Routes, len(m.Routes))
	for i := range m.Classes {
		routes := m.RoutesOf(&m.Classes[i])
		visits, ok := routes.Visits()
		if !ok {
			return nil, false
		}
		for from, passes := range slices.Concat([]float64{1}, visits) {
			for _, route := range routes[from] {
				if passes > 0 {
					mixed.add(int32(from-1), route.To, m.Classes[i].Share*passes*route.Weight)
				}
			}
		}
	}
	for from := range mixed {
		if mixed[from] == nil {
			mixed[from] = slices.Clone(m.Routes[from])
		}
	}
	mixed.Normalize()
	return mixed, true
}

// RenameClasses returns a copy in which every mention of a class has the name that the function gives it.
func (m *Model) RenameClasses(rename func(class string) string) *Model {
	renameAll := func(classes []string) (renamed []string) {
		for _, class := range classes {
			renamed = append(renamed, rename(class))
		}
		return renamed
	}
	renamed := m.Clone()
	renamed.AbsentClasses = renameAll(m.AbsentClasses)
	renamed.Classes = slices.Clone(m.Classes)
	for i, c := range m.Classes {
		renamed.Classes[i].Name = rename(c.Name)
	}
	for i, q := range m.Queues {
		own := &renamed.Queues[i]
		own.Priority = nil
		for _, level := range q.Priority {
			own.Priority = append(own.Priority, renameAll(level))
		}
		if q.Work != nil {
			own.Work = map[string]Work{}
		}
		for _, class := range slices.Sorted(maps.Keys(q.Work)) {
			own.Work[rename(class)] = q.Work[class]
		}
	}
	return renamed
}

// namedClasses returns the classes that the model mentions, each once.
func (m *Model) namedClasses() []string {
	var names []string
	for _, c := range m.Classes {
		names = append(names, c.Name)
	}
	for _, q := range m.Queues {
		names = append(names, slices.Concat(q.Priority...)...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// absentFrom returns those of some classes that no task of the trace has.
func absentFrom(t *trace.Trace, classes []string) (absent []string) {
	l := t.Label(trace.ClassLabel)
	if l == nil || classes == nil {
		return classes
	}
	used := make([]bool, len(l.Values))
	for _, class := range l.Of {
		used[class] = true
	}
	present := map[string]bool{}
	for class, value := range l.Values {
		if used[class] {
			present[ClassName(value)] = true
		}
	}
	for _, class := range classes {
		if !present[class] {
			absent = append(absent, class)
		}
	}
	return absent
}
