package table

import (
	"maps"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

// A role is what a table's column means.
type role int

const (
	taskRole role = iota
	queueRole
	arrivalRole
	departureRole
	durationRole
	counterRole
	tierRole
	dateRole // of times of day
	classRole
	outcomeRole
	roleCount
)

var roleNames = [roleCount]string{"task", "queue", "arrival", "departure", "duration", "counter", "tier", "date", "class", "outcome"}

// noColumn, chosen for a role, keeps a column from being guessed for it.
const noColumn = "-"

// A header says which column plays each role.
type header struct {
	names   []string
	columns [roleCount]int
	// guessed marks the columns that were neither chosen nor named after their role.
	guessed [roleCount]bool
	endDate int  // the departure's own date column
	method  int  // of HTTP, beside a class that is a path
	stamp   bool // the arrival column may hold departures: its name does not say
	rival   int  // another column that could be the arrival
	// spareDuration is a column of durations that names its unit and has no role.
	spareDuration int
}

// CheckColumns rejects a choice of columns that no table could satisfy.
func CheckColumns(chosen map[string]string) error {
	roleOf := map[string]string{}
	for _, r := range slices.Sorted(maps.Keys(chosen)) {
		name := chosen[r]
		switch {
		case !slices.Contains(roleNames[:], r):
			return fault.NewOption(fault.BadValue, "columns", "--columns: there is no role %q; the roles are %s", r, strings.Join(roleNames[:], ", "))
		case strings.TrimSpace(name) == "":
			return fault.NewOption(fault.BadValue, "columns", "--columns: %s needs the name of a column", r)
		case r == "class": // any column may be the class too
			continue
		case roleOf[name] != "" && r != "tier" && name != noColumn:
			return fault.NewOption(fault.Conflict, "columns", "--columns: column %q cannot be both %s and %s", name, roleOf[name], r)
		}
		roleOf[name] = r
	}
	return nil
}

func (h *header) has(r role) bool { return h.columns[r] != lex.Absent }

func (h *header) timeColumns() int {
	n := 0
	for r := arrivalRole; r <= durationRole; r++ {
		if h.has(r) {
			n++
		}
	}
	return n
}

// lacks says why the header cannot be used, and is nil if it can.
func (h *header) lacks(chosen map[string]string) *fault.Input {
	for r, roleName := range roleNames {
		if name, ok := chosen[roleName]; ok && name != noColumn && !h.has(role(r)) {
			return fault.NewInput(fault.BadColumns, "there is no column %s; the columns are %s", lex.Excerpt([]byte(name)), h.list())
		}
	}
	if h.timeColumns() < 2 {
		return fault.NewInput(fault.BadColumns, "a table needs columns for two of arrival, departure and duration, and this one has %s; "+
			"say which is which, as in --columns arrival=NAME,departure=NAME or --columns arrival=NAME,duration=NAME", h.list())
	}
	if h.rival != lex.Absent && h.has(durationRole) {
		return fault.NewInput(fault.AmbiguousArrival, "the duration %s may count from %s or from %s: say which with --columns arrival=NAME",
			h.quoted(h.columns[durationRole]), h.quoted(h.columns[arrivalRole]), h.quoted(h.rival))
	}
	return nil
}

func (h *header) quoted(column int) string { return lex.Excerpt([]byte(h.names[column])) }

// repeated returns a role's column name that the header has twice, if any.
func (h *header) repeated() string {
	for of, i := range h.columns {
		if i != lex.Absent && role(of) < dateRole && slices.Contains(h.names[i+1:], h.names[i]) {
			return h.names[i]
		}
	}
	return ""
}

func (h *header) list() string {
	const limit = 20
	var quoted []string
	for _, name := range h.names[:min(len(h.names), limit)] {
		quoted = append(quoted, lex.Excerpt([]byte(name)))
	}
	if len(h.names) > limit {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}

// shellWord quotes a column's name where a shell would need that.
func shellWord(name string) string {
	if strings.ContainsAny(name, " ()[]$&;") {
		return "'" + name + "'"
	}
	return name
}
