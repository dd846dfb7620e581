package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

func masthead(s *state.State) g.Node {
	aside := h.A(h.Class("button"), h.Href("./"), g.Text("Analyse a log"))
	if s.Sandbox != nil || s.Attempt != nil {
		aside = h.Div(h.Class("copying"), copyButton("button", "Copy link"), h.Small(h.Role("status"), g.Text(copyResult(s.Copied))))
	}
	return h.Header(h.ID("masthead"), h.Class("masthead"),
		h.Nav(h.Class("trail"), h.Aria("label", "Sojourn"),
			h.A(h.Class("brand"), h.Href("./"), h.Img(h.Src("icon.svg"), h.Alt(""), h.Width("26"), h.Height("26")), g.Text("Sojourn")),
			h.A(h.Href("#"), g.Text("Classroom")),
		),
		aside,
	)
}

func copyButton(class, label string) g.Node { return kit.ActionButton(class, state.ActionCopy, label) }

func copyResult(copied string) string {
	switch copied {
	case state.CopyDone:
		return "Link copied."
	case state.CopyRefused:
		return "Copy it from the address bar."
	}
	return ""
}
