package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// loadControl scales the recorded traffic.
func loadControl(t *state.Traffic) g.Node {
	hint := "Times the recorded traffic, bursts and all."
	if t.Schedule != nil {
		hint = "Not in use: the schedule below is."
	} else if t.Rate != "" {
		hint = "Not in use: the steady rate below is."
	}
	return kit.Field(state.FieldLoad, labelOf(state.FieldLoad), hint, h.Div(h.Class("chosen load"),
		h.Input(h.ID(state.FieldLoadSlider), h.Name(state.FieldLoadSlider), h.Type("range"),
			h.Min("0"), h.Max(strconv.Itoa(len(state.LoadStops)-1)), h.Value(strconv.Itoa(t.Stop())),
			h.Aria("label", "Load slider"), h.Aria("valuetext", words.Significant(state.LoadStops[t.Stop()])+" times the recorded traffic"),
		),
		h.Input(kit.Named(state.FieldLoad), h.Type("text"), g.Attr("inputmode", "decimal"), h.Value(t.Factor), kit.Verbatim("1")),
		h.Span(h.Aria("hidden", "true"), g.Text("×")),
	))
}

// otherTraffic holds the loads that are not the recorded one scaled, and the changes that have no control.
func otherTraffic(w *state.WhatIf, open map[string]bool) g.Node {
	var bins g.Node
	if w.Forecast != nil && len(w.Forecast.Bins) > 0 {
		bins = binsFigure(w.Forecast.Bins, open)
	}
	return kit.Disclosure("more-what-if", "A steady rate, a schedule, or changes to single queues",
		g.If(w.Changes.Others != "", g.Attr("open")),
		h.Form(h.Data("submit", state.ActionForecast),
			kit.TextField(state.FieldRate, labelOf(state.FieldRate), w.Traffic.Rate, "", "Requests per second, arriving at random."),
			fileField(state.FieldSchedule, labelOf(state.FieldSchedule), w.Traffic.Schedule, state.ActionRemoveSchedule,
				"A CSV of interval start and requests entering."),
			kit.Field(state.FieldChanges, labelOf(state.FieldChanges), "A queue, a tier or *, then servers, replicas, speed or balance. Or class: and a name, then speed, load or pool.",
				kit.Submitted(state.FieldChanges, w.Changes.Others, "db.servers=+1, *.speed=2", "Apply")),
		),
		bins,
	)
}

func binsFigure(bins []engine.Bin, open map[string]bool) g.Node {
	// Each interval is a step of the line; one without requests breaks it.
	stretches := [][]kit.EstimateAt{nil}
	var end float64
	var worst kit.EstimateAt
	var top float64
	for i, b := range bins {
		start := b.Start - bins[0].Start
		if i+1 < len(bins) {
			end = bins[i+1].Start - bins[0].Start
		} else if i > 0 {
			end = start + b.Start - bins[i-1].Start
		}
		if b.Response == nil {
			stretches = append(stretches, nil)
			continue
		}
		last := &stretches[len(stretches)-1]
		*last = append(*last, kit.EstimateAt{X: start, Estimate: *b.Response}, kit.EstimateAt{X: end, Estimate: *b.Response})
		top = max(top, b.Response.High)
		if b.Response.Mean > worst.Mean {
			worst = kit.EstimateAt{X: start, Estimate: *b.Response}
		}
	}
	unit, perSecond := words.FigureUnit(top)
	x := kit.NewAxis(end, 1)
	y := kit.NewAxis(top, perSecond)
	return h.Figure(h.ID("bins"),
		h.FigCaption(h.Strong(g.Text("Through the schedule")), h.Span(h.Class("keys"), kit.Key("estimate", "forecast"), kit.Key("band", "90% interval"), imageButton("bins"))),
		kit.Plot("The mean response time is highest, at "+words.Figure(worst.Mean)+", "+words.OffsetFigure(worst.X)+" into the schedule",
			"Seconds into the schedule", "Mean response time ("+unit+")", x, y,
			g.Map(stretches, func(points []kit.EstimateAt) g.Node { return g.If(len(points) > 0, kit.BandedLine(x, y, points)) }),
		),
		kit.LazyDisclosure(open, "bin-numbers", "The numbers", func() g.Node {
			return kit.NumberTable("Each interval", []string{"Start", "Requests", "Mean", "90% interval"}, g.Map(bins, func(b engine.Bin) g.Node {
				mean := unknown
				doubt := ""
				if b.Response != nil {
					mean = words.Figure(b.Response.Mean)
					doubt = kit.DurationInterval(*b.Response)
				}
				return kit.NumberRow(words.OffsetFigure(b.Start-bins[0].Start), words.Count(int(b.Requests)), mean, doubt)
			}))
		}),
	)
}
