package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// comparison says whether a change in latency came from load, the mix or work.
func comparison(s *state.State) g.Node {
	c := &s.Comparison
	var outcome g.Node
	switch {
	case c.Running:
		outcome = h.P(h.Class("chosen working-on"), h.Small(h.Role("status"), g.Text("Fitting both, and replaying each with the other’s load…")),
			kit.ProgressBar(c.Fraction), kit.ActionButton("button", state.ActionStopComparing, "Cancel"))
	case c.Difference != nil:
		outcome = difference(s)
	}
	return h.Div(h.ID(state.SectionComparison), h.Class("stack"),
		kit.Card("sides", "Before and after", "Did latency change because of more traffic, another mix of requests, or the work that they need? The settings of this log apply to both sides.",
			sides(s), refusal(c.Problem),
		),
		outcome,
	)
}

func sides(s *state.State) g.Node {
	picker := func(name, label string) g.Node {
		return h.Label(h.Class("button picker"), g.Text(label), h.Input(h.ID(name), h.Name(name), h.Type("file"), h.Multiple()))
	}
	return h.Div(h.Class("sides"),
		h.Div(h.Class("field"), h.Strong(g.Text("Against another log")),
			h.Div(h.Class("actions"),
				picker(state.FieldEarlierLog, "Choose an earlier log"), picker(state.FieldLaterLog, "Choose a later log"),
				g.If(len(s.Logs) == 2, kit.ActionButton("button", state.ActionCompareFiles, "Compare the two files that are open")),
			),
			h.Small(g.Text("A saved analysis does as well.")),
		),
		h.Form(h.Class("single"), h.Data("submit", state.ActionCompareHalves),
			kit.Field(state.FieldSplit, "Within this log", "The moment of the change, in seconds. The middle if left empty.",
				kit.Submitted(state.FieldSplit, s.Comparison.Split, words.Significant(s.Inspection.Span/2), "Compare")),
		),
	)
}
