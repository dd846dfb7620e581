package view

import (
	"cmp"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// sizing finds the fewest added servers that meet a target.
func sizing(w *state.WhatIf) g.Node {
	var answer g.Node
	if s := w.Sizing(); s != nil {
		_, sentence := cutSizing(w.Forecast)
		answer = g.Group{sentences(sentence), g.If(s.Met && s.Added > 0, kit.ActionButton("button primary", state.ActionAddServers, "Add them to the forecast"))}
	} else if w.AwaitsSizing() {
		answer = h.P(h.Small(g.Text("Trying more servers…")))
	}
	return h.Div(h.ID("sizing"), h.Class("sizing"),
		h.Form(h.Data("submit", state.ActionForecast),
			kit.Field(state.FieldTarget, labelOf(state.FieldTarget), "The fewest servers that keep it under this.",
				kit.Submitted(state.FieldTarget, w.Target, "500ms", "Size it",
					metricChooser(state.FieldTargetMetric, "Metric of the target", cmp.Or(w.TargetMetric, state.DefaultMetric))),
			),
		),
		h.Div(h.ID("sizing-answer"), h.Aria("live", "polite"), answer),
	)
}

// cutSizing parts a summary from its sentence on the sizing, which the engine puts last.
func cutSizing(f *engine.Forecast) (rest, sizing []string) {
	if last := len(f.Summary) - 1; f.Sizing != nil && last >= 0 {
		return f.Summary[:last], f.Summary[last:]
	}
	return f.Summary, nil
}
