package state

import (
	"cmp"

	"github.com/sojourn/sojourn/engine"
)

// The names of the comparison's fields.
const (
	FieldEarlierLog = "earlier-log"
	FieldLaterLog   = "later-log"
	FieldSplit      = "split"
)

// A Comparison is the before-and-after panel.
type Comparison struct {
	Split string // as typed
	// Before and After say what was last compared.
	Before, After string
	Running       bool
	Fraction      float64
	Difference    *engine.Difference
	Problem       string
}

// A CompareRequest is the two sides of a comparison.
type CompareRequest struct {
	Before Fit `json:"before"`
	After  Fit `json:"after"`
}

// updateComparison applies an event if it is the panel's.
func (s *State) updateComparison(e Event) (effect Effect, mine bool) {
	c := &s.Comparison
	switch {
	case e.Type == "edit" && e.Field == FieldSplit:
		c.Split = e.Value
	case e.Type == "attach" && e.Field == FieldEarlierLog:
		effect = c.ask(NameOf(e.Files), s.fit.of(e.Files), NameOf(s.Logs), *s.fit)
	case e.Type == "attach" && e.Field == FieldLaterLog:
		effect = c.ask(NameOf(s.Logs), *s.fit, NameOf(e.Files), s.fit.of(e.Files))
	case e.Type == ActionCompareFiles && len(s.Logs) == 2:
		effect = c.ask(s.Logs[0].Name, s.fit.of(s.Logs[:1]), s.Logs[1].Name, s.fit.of(s.Logs[1:]))
	case e.Type == ActionCompareHalves:
		effect = s.compareHalves()
	case e.Type == ActionStopComparing:
		c.Running = false
		effect.Type = "drop-comparison"
	case e.Type == "comparing":
		c.Fraction = e.Fraction
	case e.Type == "compared":
		c.Running = false
		c.Difference = e.Difference
	case e.Type == "comparison-failed":
		c.Running = false
		c.Problem = e.Failure.String()
	default:
		return Effect{}, false
	}
	effect.Only = SectionComparison
	return effect, true
}

// of applies the settings to other logs, less what can be true of only one.
func (f Fit) of(logs []File) Fit {
	f.Logs = ids(logs)
	f.Counts = 0
	f.Read.From = ""
	f.Read.Until = ""
	return f
}

func (s *State) compareHalves() Effect {
	c := &s.Comparison
	span := s.Inspection.Span
	rule := "the moment must be a number of seconds within the log"
	split, err := optional(c.Split, rule)
	if err != nil || split >= span {
		c.Problem = broken(rule, c.Split).Error()
		return Effect{}
	}
	before, after := *s.fit, *s.fit
	moment := s.logTime(cmp.Or(split, span/2), cmp.Or(split, span))
	before.Read.Until = moment
	after.Read.From = moment
	return c.ask("up to "+moment+" s into the log", before, "from then on", after)
}

func (c *Comparison) ask(beforeName string, before Fit, afterName string, after Fit) Effect {
	*c = Comparison{Split: c.Split, Before: beforeName, After: afterName, Running: true}
	return Effect{Compare: &CompareRequest{before, after}}
}
