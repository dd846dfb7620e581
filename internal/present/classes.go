// Package present holds what the command and the page must show alike: the order and the headings of
// the table of classes, and the words for outcomes, priorities and blame.
package present

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// The columns of the table of classes, as --sort names them.
const (
	Name   = "name"
	Count  = "count"
	Errors = "errors"
	P50    = "p50"
	P95    = "p95"
	P99    = "p99"
	Work   = "work"
	Wait   = "wait"
	Pool   = "pool"
	Caused = "caused"
)

// Columns lists them from left to right.
var Columns = []string{Name, Count, Errors, P50, P95, P99, Work, Wait, Pool, Caused}

// OtherClass is the engine's name for the classes that it does not list.
const OtherClass = "other"

func valueIn(column string, c *engine.ClassResult) float64 {
	switch column {
	case Count:
		return float64(c.Requests)
	case Errors:
		return float64(Failed(c.Outcomes))
	case P50:
		return c.Response.P50
	case P95:
		return c.Response.P95
	case P99:
		return c.Response.P99
	case Work:
		return c.Service.Mean
	case Wait:
		return c.Wait.Mean
	case Pool:
		return c.BusyShare
	case Caused:
		return c.CausedWaitShare
	}
	return 0
}

// Sorted returns the classes from A to Z by name, or the largest first by any other column. Ties keep
// the result's order, the most work first.
func Sorted(classes []engine.ClassResult, column string) []*engine.ClassResult {
	sorted := make([]*engine.ClassResult, len(classes))
	for i := range classes {
		sorted[i] = &classes[i]
	}
	slices.SortStableFunc(sorted, func(a, b *engine.ClassResult) int {
		if column == Name {
			return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
		}
		return cmp.Compare(valueIn(column, b), valueIn(column, a))
	})
	return sorted
}

// Apart parts the classes that use a pool from those that do not.
func Apart(classes []*engine.ClassResult) (pooled, direct []*engine.ClassResult) {
	for _, c := range classes {
		if c.Direct {
			direct = append(direct, c)
		} else {
			pooled = append(pooled, c)
		}
	}
	return pooled, direct
}

// HasClasses reports whether there are classes to set side by side.
func HasClasses(r *engine.Result) bool { return len(r.Classes) > 1 }

var (
	routeName = regexp.MustCompile(`^([A-Z]+ )?/`)
	queryName = regexp.MustCompile(`(?i)^(select|insert|update|delete|with|call) [^/]`)
)

// ClassNoun is what the log's owner would call a class. Its plural is regular.
func ClassNoun(r *engine.Result) string {
	// A log of routes also has its static files and "other", so half is enough.
	mostly := func(name *regexp.Regexp) bool {
		n := 0
		for i := range r.Classes {
			if name.MatchString(r.Classes[i].Name) {
				n++
			}
		}
		return n > 0 && 2*n >= len(r.Classes)
	}
	switch {
	case mostly(routeName):
		return "endpoint"
	case mostly(queryName):
		return "statement"
	case slices.ContainsFunc(r.Flows, func(f engine.Flow) bool { return f.From != "" }):
		return "operation"
	}
	return "type"
}
