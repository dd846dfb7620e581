// Package view draws the classroom: one component per file, each a pure function of state.
// Whatever comes from a link or a file enters as text, never as markup.
package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

// HTML renders the contents of the page's root element.
func HTML(s *state.State) string {
	return kit.Markup(g.Group{
		masthead(s),
		h.Main(h.ID("main"), h.Class("classroom"), screen(s)),
		h.Footer(h.Class("colophon"), g.Text("Everything here runs on this device. Nothing is sent or stored.")),
	})
}

// Section renders one part of the screen alone, by its id.
func Section(s *state.State, id string) string {
	switch id {
	case state.SectionStage:
		return kit.Markup(stage(s))
	case state.SectionDraws:
		return kit.Markup(draws(s))
	}
	return kit.Markup(progress(s))
}

// Title names the screen in the browser's tab and history.
func Title(s *state.State) string {
	const classroom = "Sojourn classroom"
	switch {
	case s.Sandbox != nil:
		return "Sandbox · " + classroom
	case s.Attempt != nil:
		return s.Attempt.Exercise.Title + " · " + classroom
	}
	return classroom
}

func screen(s *state.State) g.Node {
	switch {
	case s.Refusal != "":
		return refusal(s.Refusal)
	case s.Sandbox != nil:
		return sandbox(s)
	case s.Attempt != nil:
		return attempt(s)
	}
	return home(s)
}

func refusal(reason string) g.Node {
	return h.Section(h.ID("refusal"), h.Class("card failure"), h.Role("alert"),
		heading(g.Text("This link cannot be opened")),
		h.P(h.Class("reason"), g.Text(words.Capital(reason)+".")),
		h.P(h.Class("explanation"), g.Text("Mail and chat sometimes cut a long link short. If that may be so, ask for it again.")),
		h.Div(h.Class("actions"), linkButton("button primary", "", "Go to the classroom")),
	)
}
