package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/state"
)

func examples() g.Node {
	return h.Section(h.Class("examples"),
		h.H2(g.Text("No log at hand? Try one of these")),
		h.Div(g.Map(state.Examples, func(e state.Example) g.Node {
			return h.Button(h.Type("button"), h.Class("example"), h.Data("action", state.ActionExample), h.Data("field", e.Name),
				h.Small(g.Text(e.Kind)), h.Strong(g.Text(e.Title)), h.Span(g.Text(e.About)),
			)
		})),
	)
}
