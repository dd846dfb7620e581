package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

const foundID = "found"

// lookup finds any one request by its id.
func lookup(l *state.Lookup) g.Node {
	var found g.Node
	if l.Found != nil {
		found = waterfall(*l.Found)
	}
	return h.Div(h.ID("lookup"), h.Class("lookup"),
		h.Form(h.Data("submit", state.ActionLookUp),
			kit.Field(state.FieldRequestID, "Any request, by id", "The log’s own id. Where it has none, requests are numbered from 1 as they entered.",
				kit.Submitted(state.FieldRequestID, l.ID, "", "Look up"),
			),
		),
		kit.Problem(l.Problem),
		h.Div(h.ID(foundID), h.TabIndex("-1"), h.Aria("live", "polite"), found),
	)
}
