package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

type exportKind struct{ what, label, about string }

var (
	keepsakes = []exportKind{
		{state.ExportReport, "Download HTML report", "One file with the findings and the charts, which opens anywhere and needs no network."},
		{state.ExportAnalysis, "Save the analysis", "Drop it on this page to go on where you left off. Every later release opens it."},
	}
	tables = []exportKind{
		{state.ExportJobs, "Download per-request CSV", "The waiting and working time of every request at every queue, in seconds."},
		{state.ExportClasses, "Download per-endpoint CSV", "The table by endpoint, with every row and its intervals, in seconds."},
		{state.ExportDraws, "Download draws CSV", "The posterior’s draws of each queue’s mean working time."},
		{state.ExportResult, "Download result JSON", "Every estimate and finding."},
		{state.ExportModel, "Download fitted model", "Its queues and routes, as a model file."},
		{state.ExportTrace, "Download trace table", "The log as a plain table of arrivals and departures."},
	}
)

func exports(s *state.State) g.Node {
	list := func(kinds []exportKind) g.Node {
		return h.Ul(h.Class("exports"), g.Map(kinds, func(kind exportKind) g.Node {
			awaited := kind.what == state.ExportReport && s.ReportWanted
			if awaited {
				kind.about = "It comes as soon as the search for hidden bottlenecks is finished."
			}
			return h.Li(
				downloadButton(kind.what, kind.label, g.If(!s.NamesSettled(), h.Disabled()), g.If(awaited, h.Aria("busy", "true"))),
				h.Small(g.Text(kind.about)),
			)
		}))
	}
	return g.Group{
		kit.Card("keep", "Take it with you",
			"Exports name servers, endpoints such as /items/{id}, and the ids of requests. None holds a query string or a client’s address. "+
				"Nothing of your log is kept in this browser, so save what you want to keep.",
			exportSwitch(state.FieldAliases, s.Aliases, "Replace server names and endpoints by aliases", "In every export and chart. Request ids become numbers."),
			aliasKey(s.Logged, s.Result),
			list(keepsakes),
		),
		kit.Card("downloads", "The data", "For a picture of a chart, press “Save image” on its card.",
			exportSwitch(state.FieldLabels, s.Labels, "Add each request’s class and outcome", "As further columns of the per-request CSV and the trace table."),
			list(tables),
		),
	}
}

func exportSwitch(field string, on bool, label, about string) g.Node {
	return h.Label(h.Class("switch"),
		h.Input(h.ID(field), h.Name(field), h.Type("checkbox"), g.If(on, h.Checked())),
		h.Span(h.Strong(g.Text(label)), h.Small(g.Text(about))),
	)
}

func aliasKey(logged, aliased *engine.Result) g.Node {
	if logged == nil {
		return nil
	}
	var rows g.Group
	for i, q := range logged.Queues {
		rows = append(rows, kit.NumberRow(aliased.Queues[i].Name, q.Name))
	}
	for i, c := range logged.Classes {
		if alias := aliased.Classes[i].Name; alias != c.Name {
			rows = append(rows, kit.NumberRow(alias, c.Name))
		}
	}
	return kit.Disclosure("alias-key", "Which is which", kit.NumberTable("This key is in no export", []string{"Alias", "Name"}, rows))
}

func downloadButton(what, label string, attributes ...g.Node) g.Node {
	return kit.ActionButton("button", state.ActionDownload, label, h.Data("field", what), g.Group(attributes))
}

// imageButton saves the element with that id as a picture.
func imageButton(id string) g.Node {
	return kit.Live(h.Button(h.Type("button"), h.Class("link image"), h.Data("image", id), g.Text("Save image")))
}
