package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/state"
)

func welcome(s *state.State) g.Node {
	return h.Div(h.ID("welcome"), h.Class("welcome"),
		h.H1(
			g.Text("Was it "), h.Span(h.Class("waiting"), g.Text("waiting")),
			g.Text(", or was it "), h.Span(h.Class("working"), g.Text("working")), g.Text("?"),
		),
		h.P(h.Class("lead"),
			g.Text("Sojourn reads the logs you already have and works out how much of each request’s time was spent in a queue, and how much was real work."),
		),
		wayBack(s),
		dropZone(s.Settings.Model),
		examples(),
		h.P(h.Class("aside"), g.Text("Learning or teaching how queues behave? "), h.A(h.Href("classroom.html"), g.Text("The classroom has a sandbox and six exercises."))),
	)
}

// wayBack tells one who came from an analysis what became of it.
func wayBack(s *state.State) g.Node {
	switch {
	case s.Away && len(s.Logs) > 0:
		return h.P(h.Class("notice"), tabLink(s, state.TabAnswer, "Return to "+state.NameOf(s.Logs)))
	case s.Forgotten:
		return h.P(h.Class("notice"), h.Role("status"),
			g.Text("That analysis is gone, since this browser keeps nothing of your logs. Choose the log again; next time, Export can save it as a file."))
	}
	return nil
}
