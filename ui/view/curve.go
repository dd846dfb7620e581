package view

import (
	"cmp"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/state"
)

// The curve rises without bound, so its axis ends at this many times the response at the lightest load.
const curveHeadroom = 6

// curve shows response against steady load. It keeps its size while there is none to show.
func curve(w *state.WhatIf, open map[string]bool) g.Node {
	metric := cmp.Or(w.Metric, state.DefaultMetric)
	picture, capacityKey := g.Node(h.Div(h.Class("plot"))), key("capacity", "capacity, 90%")
	if w.Charted != nil {
		picture = curvePlot(w, metric)
		if w.Charted.CapacityAtLeast > 0 {
			capacityKey = key("bound", "capacity, at least")
		}
	}
	return h.Figure(h.ID("curve"), g.If(!w.CurveIsCurrent(), h.Class("outdated")),
		h.FigCaption(h.Strong(g.Text("Response time against load")), metricChooser(state.FieldMetric, "Metric of the curve", metric)),
		picture,
		h.P(h.Class("keys"),
			key("estimate", "forecast"), key("band", "90% interval"), key("observed", "in the log"),
			key("mean-load", "mean load"), key("peak-load", "peak load"), capacityKey,
		),
		lazyDisclosure(open, "curve-numbers", "The numbers", func() g.Node { return curveTables(w.Charted, metric) }),
	)
}

func curvePlot(w *state.WhatIf, metric string) g.Node {
	f := w.Charted
	mean, peak := w.Rates()
	var points []estimateAt
	right, top := max(peak, f.CapacityAtLeast), 0.0
	for _, p := range f.Curve.Points {
		e := metricOf(p.Response, metric)
		points = append(points, estimateAt{p.Rate, e})
		right, top = max(right, p.Rate), max(top, min(e.High, curveHeadroom*points[0].Mean))
	}
	for _, p := range f.Curve.Observed {
		right, top = max(right, p.Rate), max(top, metricOf(p.Response, metric))
	}
	bounded := f.Capacity != nil && f.CapacityAtLeast == 0
	if bounded {
		right = max(right, f.Capacity.High)
	}
	unit, perSecond := timeUnit(top)
	x, y := newAxis(right, 1), newAxis(top, perSecond)

	var capacity g.Node
	if bounded {
		from := x.across(f.Capacity.Low)
		capacity = g.El("rect", h.Class("capacity"), at("x", from), at("width", x.across(f.Capacity.High)-from), at("height", 1))
	} else if f.CapacityAtLeast > 0 {
		capacity = upright("bound", x.across(f.CapacityAtLeast))
	}
	return plot(curveInWords(points, metric), "Requests per second, held steady", inWords(metricWords, metric)+" response time ("+unit+")", x, y,
		capacity, bandedLine(x, y, points),
		upright("mean-load", x.across(mean)), upright("peak-load", x.across(peak)),
		g.Map(f.Curve.Observed, func(p engine.ObservedPoint) g.Node {
			value := metricOf(p.Response, metric)
			return g.El("circle", h.Class("observed"), at("cx", x.across(p.Rate)), at("cy", y.down(value)), g.Attr("r", "3.5"),
				tooltip(duration(value)+" at "+perSecondRate(p.Rate)+", over "+countOf(p.Requests, "request")))
		}),
	)
}

func curveInWords(points []estimateAt, metric string) string {
	if len(points) == 0 {
		return "No load is stable"
	}
	first, last := points[0], points[len(points)-1]
	return "The " + metric + " response time goes from " + duration(first.Mean) + " at " + perSecondRate(first.x) +
		" to " + duration(last.Mean) + " at " + perSecondRate(last.x)
}

func curveTables(f *engine.Forecast, metric string) g.Node {
	if f == nil {
		return nil
	}
	title := inWords(metricWords, metric)
	return g.Group{
		numberTable("Forecast", []string{"Per second", title, "90% interval", "Unstable"}, g.Map(f.Curve.Points, func(p engine.CurvePoint) g.Node {
			e := metricOf(p.Response, metric)
			return numberRow(significant(p.Rate), duration(e.Mean), durationInterval(e), probability(p.UnstableProbability))
		})),
		numberTable("In the log", []string{"Per second", title, "Requests"}, g.Map(f.Curve.Observed, func(p engine.ObservedPoint) g.Node {
			return numberRow(significant(p.Rate), duration(metricOf(p.Response, metric)), count(p.Requests))
		})),
	}
}
