package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

var (
	units      = kit.Choices("", "Detect", "s", "Seconds (s)", "ms", "Milliseconds (ms)", "us", "Microseconds (us)", "ns", "Nanoseconds (ns)")
	dateOrders = kit.Choices("", "Detect", "dmy", "Day first (dmy)", "mdy", "Month first (mdy)")
)

// corrections is the form that changes how the logs are read, under a preview of them.
func corrections(s *state.State) g.Node {
	c := &s.Corrections
	p := s.Preview
	formats := kit.Choices("", "Detect")
	for _, name := range p.Formats {
		formats = append(formats, kit.Choice{Value: name, Label: name})
	}
	unitHint := "Of times given as plain numbers."
	if s.MapsColumns() && p.Unit != "" {
		unitHint += " Last read in " + p.Unit + "."
	}
	return h.Form(h.ID(correctionsForm), h.Class("corrections"), h.Data("submit", state.ActionApply),
		preview(s),
		kit.SelectField(state.FieldFormat, labelOf(state.FieldFormat), c.Format, formats, "With “table”, you say what each column is."),
		kit.SelectField(state.FieldUnit, labelOf(state.FieldUnit), c.Unit, units, unitHint),
		kit.SelectField(state.FieldDateOrder, labelOf(state.FieldDateOrder), c.DateOrder, dateOrders, "For dates such as 01/02/2026."),
		linesField(state.FieldLogFormat, c.LogFormat, "log_format main '$remote_addr …';", "For your own layout: paste nginx’s log_format or Apache’s LogFormat."),
		linesField(state.FieldClass, c.Class, "/users/{name}/repos\n/assets/*", "The paths that match a pattern become one endpoint. Write one on each line."),
		linesField(state.FieldExclude, c.Exclude, "/health\nstatic files", "Endpoints to skip, one pattern on each line."),
		kit.TextField(state.FieldClassBy, labelOf(state.FieldClassBy), c.ClassBy, "the endpoint", "A column, key or attribute; method or status; or none."),
		windowFields(c),
		kit.Problem(s.CorrectionsProblem),
		h.Div(h.ID("corrections-actions"), h.Class("actions"),
			h.Button(h.Type("submit"), h.Class("button primary"), g.Text("Read again")),
			g.If(c.Any(), kit.ActionButton("button", state.ActionUndoCorrections, "Undo corrections")),
		),
	)
}

func linesField(field, value, placeholder, hint string) g.Node {
	// The HTML parser drops one newline here, which must not be the user's.
	return kit.Field(field, labelOf(field), hint, h.Textarea(kit.Named(field), h.Rows("2"), kit.Verbatim(placeholder), g.Text("\n"+value)))
}

func windowFields(c *state.Corrections) g.Node {
	return g.Group{
		kit.TextField(state.FieldFrom, labelOf(state.FieldFrom), c.From, "the start", "Seconds into the log, or a date and time."),
		kit.TextField(state.FieldUntil, labelOf(state.FieldUntil), c.Until, "the end", "As 600 or 2026-01-31T14:05:00Z."),
	}
}
