package state

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
)

// Corrections are what the user has said about how to read the logs.
type Corrections struct {
	Format, LogFormat, Unit, DateOrder, ClassBy, From, Until string
	Class, Exclude                                           string // a pattern a line
	// Columns maps each role to its column or to NoColumn, once the user has applied a choice.
	Columns map[string]string
	// chosen maps a column to the role picked for it since; "" is none.
	chosen map[string]string
}

// The names of the corrections' fields, in the form and in events. Each is the
// command's flag too.
const (
	FieldFormat    = "format"
	FieldLogFormat = "log-format"
	FieldUnit      = "unit"
	FieldDateOrder = "date-order"
	FieldClassBy   = "class-by"
	FieldClass     = "class"
	FieldExclude   = "exclude"
	FieldFrom      = "from"
	FieldUntil     = "until"
	FieldColumns   = "columns" // all the role choosers; RoleField names one
)

const (
	rolePrefix  = "role-"
	tableFormat = "table"
)

// NoColumn keeps the engine from detecting a column for a role.
const NoColumn = "-"

// Roles are the parts that a table's column can play.
var Roles = []string{"arrival", "departure", "duration", "date", "queue", "tier", "task", "counter", "class", "outcome"}

// RoleField names the role chooser of one of the preview's columns.
func RoleField(column int) string { return rolePrefix + strconv.Itoa(column) }

// A Preview is the engine's, with what the module adds.
type Preview struct {
	engine.Preview
	File    string   `json:"file"`
	Formats []string `json:"formats"`
}

// edit reports whether the field is one of the corrections'.
func (c *Corrections) edit(field, value string, p *Preview) bool {
	if text := c.text(field); text != nil {
		*text = value
		return true
	}
	number, isRole := strings.CutPrefix(field, rolePrefix)
	if column, err := strconv.Atoi(number); isRole && err == nil && p != nil && column < len(p.Columns) {
		if c.chosen == nil {
			c.chosen = map[string]string{}
		}
		c.chosen[p.Columns[column]] = value
	}
	return isRole
}

func (c *Corrections) text(field string) *string {
	return map[string]*string{
		FieldFormat: &c.Format, FieldLogFormat: &c.LogFormat, FieldUnit: &c.Unit,
		FieldDateOrder: &c.DateOrder, FieldFrom: &c.From, FieldUntil: &c.Until,
		FieldClassBy: &c.ClassBy, FieldClass: &c.Class, FieldExclude: &c.Exclude,
	}[field]
}

// Any reports whether something is not left to detection.
func (c *Corrections) Any() bool {
	return cmp.Or(c.Format, c.LogFormat, c.Unit, c.DateOrder, c.ClassBy, c.Class, c.Exclude, c.From, c.Until) != "" || len(c.Columns)+len(c.chosen) > 0
}

// allowRoles is false once the user has named a format with a layout of its own.
func (c *Corrections) allowRoles() bool {
	return c.Format == tableFormat || c.Format == "" && strings.TrimSpace(c.LogFormat) == ""
}

// MapsColumns reports whether the preview's columns take roles.
func (s *State) MapsColumns() bool {
	c := &s.Corrections
	return s.Preview != nil && len(s.Preview.Columns) > 0 && c.allowRoles() &&
		cmp.Or(c.Format, s.Preview.Format, tableFormat) == tableFormat
}

// RoleOf returns the role on show for a column. A role picked for one column
// only hides that of another, so that arrowing through a chooser loses nothing.
func (s *State) RoleOf(column string) string {
	chosen := s.Corrections.chosen
	if role, ok := chosen[column]; ok {
		return role
	}
	for _, role := range Roles {
		if name, ok := s.Preview.Roles[role]; ok && name == column && !isPicked(role, chosen) {
			return role
		}
	}
	return ""
}

func isPicked(role string, chosen map[string]string) bool {
	for _, picked := range chosen {
		if picked == role {
			return true
		}
	}
	return false
}

// settleRoles turns the roles on show into the mapping to read with.
func (s *State) settleRoles() error {
	if len(s.Corrections.chosen) == 0 || !s.MapsColumns() {
		return nil
	}
	columns := map[string]string{}
	for _, name := range s.Preview.Columns {
		role := s.RoleOf(name)
		if other, taken := columns[role]; taken && other != name {
			return errors.New("only one column can be the " + role + ", and both “" + other + "” and “" + name + "” are")
		}
		if role != "" {
			columns[role] = name
		}
	}
	times := slices.DeleteFunc([]string{"arrival", "departure", "duration"}, func(role string) bool { return columns[role] == "" })
	if len(times) != 2 {
		return errors.New("choose a column for exactly two of arrival, departure and duration")
	}
	mapping := maps.Clone(columns)
	for _, role := range Roles {
		if columns[role] == "" && s.isCleared(role) {
			mapping[role] = NoColumn
		}
	}
	s.Corrections.Columns = mapping
	s.Corrections.chosen = nil
	s.Preview.Roles = columns
	return nil
}

// isCleared reports whether the user has taken a role from its column, now or at an earlier reading.
func (s *State) isCleared(role string) bool {
	column, played := s.Preview.Roles[role]
	picked, touched := s.Corrections.chosen[column]
	return played && touched && s.Preview.Roles[picked] != column || s.Corrections.Columns[role] == NoColumn
}

// ReadOptions are corrections in the form that the module takes.
type ReadOptions struct {
	Format    string            `json:"format,omitempty"`
	LogFormat string            `json:"logFormat,omitempty"`
	Unit      string            `json:"unit,omitempty"`
	DateOrder string            `json:"dateOrder,omitempty"`
	ClassBy   string            `json:"classBy,omitempty"`
	Class     []string          `json:"class,omitempty"`
	Exclude   []string          `json:"exclude,omitempty"`
	From      string            `json:"from,omitempty"`
	Until     string            `json:"until,omitempty"`
	Columns   map[string]string `json:"columns,omitempty"`
}

func (c *Corrections) options() ReadOptions {
	options := ReadOptions{
		Format: c.Format, LogFormat: strings.TrimSpace(c.LogFormat), Unit: c.Unit, DateOrder: c.DateOrder,
		ClassBy: strings.TrimSpace(c.ClassBy), Class: patterns(c.Class), Exclude: patterns(c.Exclude),
		From: strings.TrimSpace(c.From), Until: strings.TrimSpace(c.Until),
	}
	if c.allowRoles() {
		options.Columns = c.Columns
	}
	return options
}

func patterns(text string) (all []string) {
	for line := range strings.Lines(text) {
		if pattern := strings.TrimSpace(line); pattern != "" {
			all = append(all, pattern)
		}
	}
	return all
}
