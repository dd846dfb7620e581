package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

func settings(s *state.State) g.Node {
	return h.Details(h.ID(settingsForm), h.Class("card settings"),
		g.If(s.SettingsProblem != "" || s.Phase == state.Failed && asksForSettings(s.Failure), g.Attr("open")),
		h.Summary(h.Strong(g.Text("Settings")), h.Span(g.Text("Is the log a sample? Do you know a pool’s size?"))),
		h.Form(h.Data("submit", state.ActionApply),
			kit.TextField(state.FieldSampleRate, labelOf(state.FieldSampleRate), s.Settings.SampleRate, "100%",
				"The share of requests that the log kept, such as 10%."),
			kit.TextField(state.FieldFacts, labelOf(state.FieldFacts), s.Settings.Facts, "db.servers=2, web.discipline=ps",
				"A queue, a tier or *, then servers, discipline, service or holds."),
			kit.TextField(state.FieldTimeLimit, "Time limit in seconds", s.Settings.TimeLimit, "120",
				"A sampled log is analysed until it converges, or this long."),
			fileField(state.FieldCounts, labelOf(state.FieldCounts), s.Settings.Counts, state.ActionRemoveCounts,
				"For a sample: a CSV of interval start and requests entering."),
			fileField(state.FieldModel, labelOf(state.FieldModel), s.Settings.Model, state.ActionRemoveModel,
				"Queues and routes as JSON. You can also drop it with the log."),
			kit.Problem(s.SettingsProblem),
			g.If(len(s.Logs) > 0, h.Div(h.Class("actions"),
				h.Button(h.Type("submit"), h.Class("button primary"), g.Text("Analyse again")),
			)),
		),
	)
}

func fileField(name, label string, file *state.File, removeAction, hint string) g.Node {
	var chosen g.Node
	if file != nil {
		chosen = g.Group{h.Span(g.Text(file.Name)), kit.ActionButton("link", removeAction, "Remove", h.Aria("label", "Remove "+file.Name))}
	}
	return kit.Field(name, label, hint, h.Div(h.Class("chosen"),
		h.Span(h.Class("button picker"), g.Text("Choose"), h.Input(kit.Named(name), h.Type("file"))),
		chosen,
	))
}
