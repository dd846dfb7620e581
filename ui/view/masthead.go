package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/state"
)

// masthead holds the file input on every screen but the first, which has the drop zone.
func masthead(firstScreen bool) g.Node {
	onward := h.Label(h.Class("button picker"), g.Text("Open another log"), logInput())
	if firstScreen {
		onward = h.A(h.Class("button"), h.Href("classroom.html"), g.Text("Classroom"))
	}
	return h.Header(h.ID("masthead"), h.Class("masthead"),
		h.Button(h.Type("button"), h.Class("brand"), h.Data("action", state.ActionReset), h.Title("Back to the start"),
			h.Img(h.Src("icon.svg"), h.Alt(""), h.Width("26"), h.Height("26")),
			g.Text("Sojourn"),
		),
		onward,
	)
}
