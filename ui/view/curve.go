package view

import (
	"cmp"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// The curve rises without bound, so its axis ends at this many times the response at the lightest load.
const curveHeadroom = 6

// curve shows response against steady load. It keeps its size while there is none to show.
func curve(w *state.WhatIf, open map[string]bool) g.Node {
	metric := cmp.Or(w.Metric, state.DefaultMetric)
	picture := h.Div(h.Class("plot"))
	capacityKey := kit.Key("capacity", "capacity, 90%")
	if w.Charted != nil {
		picture = curvePlot(w, metric)
		if w.Charted.CapacityAtLeast > 0 {
			capacityKey = kit.Key("bound", "capacity, at least")
		}
	}
	return h.Figure(h.ID("curve"), g.If(!w.CurveIsCurrent(), h.Class("outdated")),
		h.FigCaption(h.Strong(g.Text("Response time against load")),
			kit.Live(h.Span(h.Class("chosen"), imageButton("curve"), metricChooser(state.FieldMetric, "Metric of the curve", metric))),
		),
		picture,
		h.P(h.Class("keys"),
			kit.Key("estimate", "forecast"), kit.Key("band", "90% interval"), kit.Key("observed", "in the log"),
			kit.Key("mean-load", "mean load"), kit.Key("peak-load", "peak load"), capacityKey,
		),
		kit.LazyDisclosure(open, "curve-numbers", "The numbers", func() g.Node { return curveTables(w.Charted, metric) }),
	)
}

func curvePlot(w *state.WhatIf, metric string) g.Node {
	f := w.Charted
	mean, peak := w.Rates()
	var points []kit.EstimateAt
	right := max(peak, f.CapacityAtLeast)
	top := 0.0
	for _, p := range f.Curve.Points {
		e := metricOf(p.Response, metric)
		points = append(points, kit.EstimateAt{X: p.Rate, Estimate: e})
		right = max(right, p.Rate)
		top = max(top, min(e.High, curveHeadroom*points[0].Mean))
	}
	for _, p := range f.Curve.Observed {
		right = max(right, p.Rate)
		top = max(top, metricOf(p.Response, metric))
	}
	bounded := f.Capacity != nil && f.CapacityAtLeast == 0
	if bounded {
		right = max(right, f.Capacity.High)
	}
	unit, perSecond := words.FigureUnit(top)
	x := kit.NewAxis(right, 1)
	y := kit.NewAxis(top, perSecond)

	var capacity g.Node
	if bounded {
		from := x.Across(f.Capacity.Low)
		capacity = g.El("rect", h.Class("capacity"), kit.At("x", from), kit.At("width", x.Across(f.Capacity.High)-from), kit.At("height", 1))
	} else if f.CapacityAtLeast > 0 {
		capacity = kit.Upright("bound", x.Across(f.CapacityAtLeast))
	}
	return kit.Plot(curveInWords(points, metric), "Requests per second, held steady", kit.InWords(metricWords, metric)+" response time ("+unit+")", x, y,
		capacity, kit.BandedLine(x, y, points),
		g.Map(points, func(p kit.EstimateAt) g.Node {
			return g.If(y.Down(p.Mean) >= 0, g.El("circle", h.Class("target"), kit.At("cx", x.Across(p.X)), kit.At("cy", y.Down(p.Mean)), g.Attr("r", "9"),
				kit.Tooltip(words.Figure(p.Mean)+" at "+words.PerSecond(p.X)+"; 90%: "+words.Figure(p.Low)+" to "+words.Figure(p.High))))
		}),
		kit.Upright("mean-load", x.Across(mean)), kit.Upright("peak-load", x.Across(peak)),
		g.Map(f.Curve.Observed, func(p engine.ObservedPoint) g.Node {
			value := metricOf(p.Response, metric)
			return g.El("circle", h.Class("observed"), kit.At("cx", x.Across(p.Rate)), kit.At("cy", y.Down(value)), g.Attr("r", "3.5"),
				kit.Tooltip(words.Figure(value)+" at "+words.PerSecond(p.Rate)+", over "+words.Counted(p.Requests, "request")))
		}),
	)
}

func curveInWords(points []kit.EstimateAt, metric string) string {
	if len(points) == 0 {
		return "No load is stable"
	}
	first := points[0]
	last := points[len(points)-1]
	return "The " + metric + " response time goes from " + words.Figure(first.Mean) + " at " + words.PerSecond(first.X) +
		" to " + words.Figure(last.Mean) + " at " + words.PerSecond(last.X)
}

func curveTables(f *engine.Forecast, metric string) g.Node {
	if f == nil {
		return nil
	}
	title := kit.InWords(metricWords, metric)
	return g.Group{
		kit.NumberTable("Forecast", []string{"Per second", title, "90% interval", "Unstable"}, g.Map(f.Curve.Points, func(p engine.CurvePoint) g.Node {
			e := metricOf(p.Response, metric)
			return kit.NumberRow(words.Significant(p.Rate), words.Figure(e.Mean), kit.DurationInterval(e), words.Probability(p.UnstableProbability))
		})),
		kit.NumberTable("In the log", []string{"Per second", title, "Requests"}, g.Map(f.Curve.Observed, func(p engine.ObservedPoint) g.Node {
			return kit.NumberRow(words.Significant(p.Rate), words.Figure(metricOf(p.Response, metric)), words.Count(p.Requests))
		})),
	}
}
