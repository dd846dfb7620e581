package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

var tabs = [...]struct{ title, awaited string }{
	state.TabAnswer:     {"Answer", "The answer shows here as soon as there is one."},
	state.TabWhatIf:     {"What if", "Forecasts need a finished analysis."},
	state.TabCompare:    {"Before and after", "A comparison needs a finished analysis."},
	state.TabStatistics: {"Statistics", "The statistics show here with the first draws."},
	state.TabSetup:      {"Setup", ""},
	state.TabExport:     {"Export", "Exports need a finished analysis."},
}

// tabBar is links, so that the browser's own history follows it.
func tabBar(s *state.State) g.Node {
	var links g.Group
	for i, tab := range tabs {
		links = append(links, tabLink(s, state.Tab(i), tab.title, h.ID("tab-"+state.Tab(i).String()), g.If(state.Tab(i) == s.Tab, h.Aria("current", "page"))))
	}
	return h.Nav(h.ID("tabs"), h.Class("tabs"), h.Aria("label", "Views of the analysis"), links)
}

func tabLink(s *state.State, tab state.Tab, text string, attributes ...g.Node) g.Node {
	return h.A(h.Href(s.Link(tab)), g.Group(attributes), g.Text(text))
}

func tabContents(s *state.State) g.Node {
	var contents g.Node
	switch {
	case s.Tab == state.TabSetup:
		contents = g.Group{settings(s), whatWasRead(s), editor(s)}
	case s.Tab == state.TabAnswer && s.HasEstimates():
		contents = evidence(s)
	case s.Tab == state.TabStatistics && s.HasEstimates():
		contents = g.Group{trust(s), posteriors(s.Result), checks(s.Result)}
	case !s.Answerable():
		contents = h.P(h.Class("awaited"), g.Text(tabs[s.Tab].awaited))
	case s.Tab == state.TabWhatIf:
		contents = forecast(s)
	case s.Tab == state.TabCompare:
		contents = comparison(s)
	case s.Tab == state.TabExport:
		contents = exports(s)
	}
	return h.Div(h.ID("view-"+s.Tab.String()), h.Class("stack"), contents)
}

// evidence is the answer, and then what bears it out.
func evidence(s *state.State) g.Node {
	return g.Group{
		answer(s.Result, s.Hidden.Found(), kit.Live(nextSteps(s))),
		questions(s.Result.Questions),
		notes(s.Inspection, s.Result),
		timeline(s),
		network(s),
		breakdown(s.Result),
		queueTable(s.Result, s.Inspection.Span),
		slowest(s.Result.Slowest, s.Open, kit.Live(lookup(&s.Lookup))),
		hiddenPanel(s),
	}
}

func nextSteps(s *state.State) g.Node {
	return h.P(h.Class("next-steps"),
		tabLink(s, state.TabWhatIf, "What if there were more load, or more servers?"),
		tabLink(s, state.TabCompare, "Why did it get slower?"),
	)
}
