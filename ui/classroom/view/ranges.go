package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/kit"
)

// ranges gives each posterior an axis of its own, since a wait may be a hundred times a service time.
func ranges(all []lab.Range, withTruth bool) g.Node {
	hasWait := slices.ContainsFunc(all, func(r lab.Range) bool { return r.Waiting })
	return g.Group{
		keys(kit.Key("working", "working, 90% interval"), g.If(hasWait, kit.Key("waiting", "waiting, 90% interval")),
			kit.Key("tick", "posterior mean"), g.If(withTruth, kit.Key("round ring", "truth"))),
		h.Dl(h.Class("measures ranges"), g.Map(all, func(r lab.Range) g.Node { return rangeRow(&r, withTruth) })),
	}
}

func rangeRow(r *lab.Range, withTruth bool) g.Node {
	kind := "working"
	e := r.Estimate
	most := max(r.Estimate.High, r.Truth)
	if r.Waiting {
		kind = "waiting"
	}
	unit, perSecond := words.FigureUnit(most)
	x := kit.NewAxis(most, perSecond)
	believed := words.Figure(e.Mean)
	if interval := kit.DurationInterval(e); interval != "" {
		believed += " (" + interval + ")"
	}
	var ticks g.Group
	for i, tick := range x.Ticks {
		label := words.Significant(tick)
		if i == len(x.Ticks)-1 {
			label += words.NoBreakSpace + unit
		}
		ticks = append(ticks, kit.FootLabel(x.Across(tick/x.Scale), label))
	}
	class := "right"
	truth := "truth " + words.Figure(r.Truth) + ", inside"
	if !r.Covers() {
		class = "wrong"
		truth = "truth " + words.Figure(r.Truth) + ", outside"
	}
	return h.Div(h.Dt(g.Text(r.Label+" "), h.Small(g.Text(kind))),
		h.Dd(h.Class("range"), h.Aria("hidden", "true"), h.SVG(
			kit.Rule("grid", 0, 1, 0.5), ticks,
			g.El("rect", h.Class(kind), kit.At("x", x.Across(e.Low)), kit.At("width", x.Across(e.High-e.Low)), kit.At("y", 0.15), kit.At("height", 0.7), g.Attr("rx", "3"), kit.Tooltip(believed)),
			kit.Upright("mean", x.Across(e.Mean)),
			g.If(withTruth, ring(x.Across(r.Truth), 0.5, truth)),
		)),
		h.Dd(h.Class("reading"), h.Span(g.Text(believed)), g.If(withTruth, h.Span(h.Class(class), g.Text(truth)))),
	)
}

// ring marks a true value.
func ring(x, y float64, tooltip string) g.Node {
	return g.El("circle", h.Class("ring"), kit.At("cx", x), kit.At("cy", y), g.Attr("r", "5.5"), kit.Tooltip(tooltip))
}
