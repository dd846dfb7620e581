package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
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
	case s.Tab == state.TabStatistics && s.HasEstimates() && s.Result.Rough:
		contents = trust(s)
	case s.Tab == state.TabStatistics && s.HasEstimates():
		contents = g.Group{trust(s), posteriors(s.Result), checks(s.Result)}
	case s.Phase == state.Done && !s.Answerable():
		contents = g.Group{h.P(h.Class("awaited"), g.Text(stoppedTooEarly("have an answer"))), notes(s.Inspection, s.Result)}
	case !s.Answerable():
		contents = h.P(h.Class("awaited"), g.Text(tabs[s.Tab].awaited))
	case s.Tab == state.TabWhatIf && !s.CanBuildOn():
		contents = h.P(h.Class("awaited"), g.Text(stoppedTooEarly("forecast from")))
	case s.Tab == state.TabWhatIf:
		contents = forecast(s)
	case s.Tab == state.TabCompare:
		contents = comparison(s)
	case s.Tab == state.TabExport:
		contents = exports(s)
	}
	return h.Div(h.ID("view-"+s.Tab.String()), h.Class("stack"), contents)
}

func stoppedTooEarly(to string) string {
	return "The analysis was stopped too early to " + to + ". Under Setup you can analyse again, with more time."
}

// evidence is the answer, and then what bears it out.
func evidence(s *state.State) g.Node {
	// Every chart would draw the time at an unexamined queue as work.
	if slices.ContainsFunc(s.Result.Queues, func(q engine.QueueResult) bool { return q.Unexamined }) {
		return g.Group{partialAnswer(s.Result), notes(s.Inspection, s.Result), queueTable(s.Result, s.Inspection.Span), hiddenPanel(s)}
	}
	return g.Group{
		answer(s.Result, s.Hidden.Found(), kit.Live(nextSteps(s))),
		questions(s.Result.Questions),
		classes(s),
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
