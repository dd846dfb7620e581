// Package view draws the page: one component per file, each a pure function of
// state. Whatever comes from a user's file enters as text, never as markup.
package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// HTML renders the contents of the page's root element.
func HTML(s *state.State) string { return kit.Markup(page(s)) }

// Section renders one section that is on show alone, by its id.
func Section(s *state.State, id string) string {
	sections := map[string]func(*state.State) g.Node{
		state.SectionClasses: classes, state.SectionNetwork: network, state.SectionForecast: forecast, state.SectionHidden: hiddenPanel,
		state.SectionComparison: comparison, state.SectionEditor: editor,
	}
	return kit.Markup(sections[id](s))
}

// Title is the document's. The browser's history keeps it, so it names no log.
func Title(s *state.State) string {
	if isFirstScreen(s) {
		return "Sojourn: waiting or working?"
	}
	return tabs[s.Tab].title + " · Sojourn"
}

func isFirstScreen(s *state.State) bool {
	return s.Shown() == state.Loading || s.Shown() == state.Empty
}

func page(s *state.State) g.Node {
	return g.Group{masthead(isFirstScreen(s)), h.Main(h.ID("main"), screen(s)), colophon()}
}

func screen(s *state.State) g.Node {
	switch {
	case s.Away:
		return welcome(s)
	case isFirstScreen(s):
		return g.Group{welcome(s), settings(s), editor(s)}
	case s.Phase == state.Failed && asksForCorrections(s):
		return g.Group{
			failure(s),
			kit.Card("how-to-read", "Say how to read it", "The file is still here, so there is no need to choose it again.", corrections(s)),
			settings(s),
		}
	case s.Phase == state.Failed:
		return g.Group{failure(s), whatWasRead(s), settings(s), editor(s)}
	}
	return g.Group{source(s), status(s), troubles(s), tabBar(s), tabContents(s)}
}

func colophon() g.Node {
	return h.Footer(h.Class("colophon"),
		g.Text("The method is Sutton and Jordan’s, “Bayesian inference for queueing networks and modeling of internet services” (2011). "),
		kit.Live(h.A(h.Href("studies/"), g.Text("Repeat its studies"))),
	)
}
