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

// Section renders one section of a result alone, by its id.
func Section(s *state.State, id string) string {
	sections := map[string]func(*state.State) g.Node{
		state.SectionNetwork: network, state.SectionForecast: forecast, state.SectionHidden: hiddenPanel,
	}
	return kit.Markup(sections[id](s))
}

func page(s *state.State) g.Node {
	first := s.Phase == state.Loading || s.Phase == state.Empty
	return g.Group{
		masthead(first),
		h.Main(h.ID("main"), screen(s), settings(s)),
		h.Footer(h.Class("colophon"),
			g.Text("The method is Sutton and Jordan’s, “Bayesian inference for queueing networks and modeling of internet services” (2011)."),
		),
	}
}

func screen(s *state.State) g.Node {
	switch s.Phase {
	case state.Loading, state.Empty:
		return welcome(s)
	case state.Failed:
		if asksForCorrections(s) {
			return g.Group{failure(s), kit.Card("how-to-read", "Say how to read it", "The file is still here, so there is no need to choose it again.", corrections(s))}
		}
		return g.Group{failure(s), whatWasRead(s)}
	}
	if !s.HasEstimates() {
		return g.Group{source(s), status(s), whatWasRead(s)}
	}
	return g.Group{
		source(s),
		status(s),
		whatWasRead(s),
		answer(s.Result, s.Hidden.Found()),
		questions(s.Result.Questions),
		notes(s.Inspection, s.Result),
		network(s),
		hiddenPanel(s),
		forecast(s),
		breakdown(s.Result),
		timeline(s.Result),
		queueTable(s.Result, s.Inspection.Span),
		slowest(s.Result.Slowest, s.Open, lookup(&s.Lookup)),
		checks(s.Result),
		posteriors(s.Result),
		g.If(s.Phase == state.Done, downloads(s.DownloadProblem)),
	}
}
