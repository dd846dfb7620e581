package state

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
)

// FieldClassFilter names the field that narrows the table of classes.
const FieldClassFilter = "class-filter"

// ByClass is the field of [ActionColour] that colours the timeline by class.
const ByClass = "class"

// A ClassTable is how the user has arranged the table of classes.
type ClassTable struct {
	column   string // empty for the default
	reversed bool
	Filter   string // as typed
	All      bool
	// Marked is the class that a finding last led to.
	Marked string
	// Coloured says that the timeline is split by class, and not by tier.
	Coloured bool
	// held has each class's place while chains run, so that rows do not change places with every draw.
	held map[string]int
}

// Column is the one by which the rows are sorted.
func (t *ClassTable) Column() string { return cmp.Or(t.column, present.Caused) }

// Ascending reports whether the least comes first, or A before Z.
func (t *ClassTable) Ascending() bool { return t.reversed != (t.column == present.Name) }

// Rows returns the classes that pass the filter, in order.
func (t *ClassTable) Rows(r *engine.Result) []*engine.ClassResult {
	wanted := strings.Fields(strings.ToLower(t.Filter))
	return slices.DeleteFunc(t.sorted(r), func(c *engine.ClassResult) bool {
		return slices.ContainsFunc(wanted, func(word string) bool { return !strings.Contains(strings.ToLower(c.Name), word) })
	})
}

func (t *ClassTable) sorted(r *engine.Result) []*engine.ClassResult {
	rows := present.Sorted(r.Classes, t.Column())
	if t.held != nil {
		slices.SortStableFunc(rows, func(a, b *engine.ClassResult) int { return t.held[a.Name] - t.held[b.Name] })
	} else if t.reversed {
		slices.Reverse(rows)
	}
	return rows
}

// follow takes a new result. The order of the first holds until the last.
func (t *ClassTable) follow(r *engine.Result) {
	switch {
	case r == nil || r.Stop != "":
		t.held = nil
	case t.held == nil && len(r.Classes) > 0:
		held := map[string]int{}
		for place, c := range t.sorted(r) {
			held[c.Name] = place
		}
		t.held = held
	}
}

func (t *ClassTable) update(e Event, r *engine.Result) (_ Effect, taken bool) {
	switch {
	case e.Type == ActionSort && slices.Contains(present.Columns, e.Field):
		t.reversed = e.Field == t.Column() && !t.reversed
		t.column = e.Field
		t.held = nil
		t.follow(r)
	case e.Type == "edit" && e.Field == FieldClassFilter:
		t.Filter = e.Value
	case e.Type == ActionAllClasses:
		t.All = !t.All
	case e.Type == ActionMarkClass:
		t.Marked = e.Field
		t.Filter = ""
	case e.Type == ActionColour:
		t.Coloured = e.Field == ByClass
		return Effect{}, true
	default:
		return Effect{}, false
	}
	return Effect{Only: SectionClasses}, true
}
