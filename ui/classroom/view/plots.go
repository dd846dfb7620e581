package view

import (
	"cmp"
	"math"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/layout"
)

// A line of at most so many points shows each as a dot.
const mostDots = 12

// A yAxis is a [kit.Axis] that starts at a base, in the engine's unit, and not at 0.
type yAxis struct {
	kit.Axis
	base float64
}

func newYAxis(floor, top, scale, mostSteps float64) yAxis {
	span := cmp.Or(max(top-floor, 0)*scale, 1)
	magnitude := math.Pow(10, math.Floor(math.Log10(span))-1)
	step := kit.AxisTicks(span/magnitude, mostSteps)[1] * magnitude
	y := yAxis{kit.Axis{Ticks: []float64{0, step}, Scale: scale}, math.Floor(floor*scale/step) * step / scale}
	for y.down(top) < 0 {
		y.Ticks = append(y.Ticks, float64(len(y.Ticks))*step)
	}
	return y
}

func (y yAxis) down(value float64) float64 { return y.Down(value - y.base) }

func (y yAxis) levels() g.Node {
	return g.Map(y.Ticks, func(tick float64) g.Node {
		level := y.Down(tick / y.Scale)
		return g.El("svg", kit.At("y", level), h.Class("rung"), kit.Rule("grid", 0, 1, 0), kit.Label("level", -8, 4, words.Significant(tick+y.base*y.Scale)))
	})
}

// plots keeps the same axes with the truth and without, so that revealing it moves nothing.
func plots(id string, p *lab.Plots, withTruth bool, open map[string]bool) g.Node {
	top := cmp.Or(p.Top, highest(p.Panels))
	class := "panels"
	steps := 6.0
	if p.Stacked {
		class, steps = "panels stacked", 3
	}
	yTitle, yScale := axisUnit(p.Y, p.YUnit, top)
	y := newYAxis(p.Floor, top, yScale, steps)
	var panels, tables, legend g.Group
	for i, panel := range p.Panels {
		right := panel.XEnd
		for _, s := range panel.Series {
			right = max(right, largest(s.X))
		}
		shown := slices.DeleteFunc(slices.Clone(panel.Series), func(s lab.Series) bool { return s.Style == lab.Truth && !withTruth })
		xTitle, xScale := axisUnit(p.X, p.XUnit, right)
		x := kit.NewAxis(right, xScale)
		title := yTitle
		if panel.Label != "" {
			title = panel.Label + " · " + title
		}
		if p.Stacked && i < len(p.Panels)-1 {
			xTitle = ""
		}
		panels = append(panels, kit.Plot(title+", against "+p.X+"; the numbers follow", xTitle, title, x, kit.Axis{},
			y.levels(), g.Map(shown, func(s lab.Series) g.Node { return line(&s, x, y) }), tooltips(p, shown, x, y)))
		if open[id+"-numbers"] {
			tables = append(tables, plotTables(p, title, shown))
		}
		if i == 0 {
			legend = plotKeys(shown)
		}
	}
	return g.Group{
		keys(legend), h.Div(h.Class(class), panels),
		kit.LazyDisclosure(open, id+"-numbers", "The numbers", func() g.Node { return tables }),
	}
}

func highest(panels []lab.Panel) (top float64) {
	for _, panel := range panels {
		for _, s := range panel.Series {
			top = max(top, largest(s.Y), largest(s.High))
		}
	}
	return top
}

func largest(values []float32) float64 {
	if len(values) == 0 {
		return 0
	}
	return float64(slices.Max(values))
}

func plotKeys(series []lab.Series) (legend g.Group) {
	for _, s := range series {
		style := s.Style
		if style == lab.Truth && len(s.X) == 1 {
			style = "round ring"
		}
		legend = append(legend, kit.Key(style, s.Label), g.If(s.Low != nil, kit.Key("band", "90% interval")))
	}
	return legend
}

func line(s *lab.Series, x kit.Axis, y yAxis) g.Node {
	switch {
	case s.Style == lab.Dots || len(s.X) < 2:
		return nil
	case s.Low != nil:
		points := make([]kit.EstimateAt, len(s.X))
		for i := range points {
			points[i] = kit.EstimateAt{X: float64(s.X[i]), Estimate: engine.Estimate{Mean: float64(s.Y[i]) - y.base, Low: float64(s.Low[i]) - y.base, High: float64(s.High[i]) - y.base}}
		}
		return kit.BandedLine(x, y.Axis, points)
	}
	points := make([]layout.Point, len(s.X))
	for i := range points {
		points[i] = layout.Point{X: 1000 * x.Across(float64(s.X[i])), Y: 1000 * y.down(float64(s.Y[i]))}
	}
	return h.SVG(g.Attr("viewBox", "0 0 1000 1000"), g.Attr("preserveAspectRatio", "none"),
		g.El("polyline", h.Class("line "+s.Style), g.Attr("points", kit.Pairs(points))))
}
