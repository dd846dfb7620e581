package view

import (
	"cmp"
	"math"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/layout"
)

// An axis runs from 0 to its last tick. Plots place their marks by percentages and have no
// viewBox, so that they fill any width while their text keeps its size.
type axis struct {
	ticks []float64 // in the unit that is shown
	scale float64   // to that unit, from the engine's
}

// newAxis has about five round ticks, which may be fractions.
func newAxis(most, scale float64) axis {
	most = cmp.Or(most*scale, 1)
	magnitude := math.Pow(10, math.Floor(math.Log10(most))-1)
	ticks := axisTicks(most/magnitude, 6)
	for i := range ticks {
		ticks[i] *= magnitude
	}
	return axis{ticks, scale}
}

// axisTicks returns whole, round numbers, in up to mostSteps steps from 0 to one that is at least most.
func axisTicks(most, mostSteps float64) []float64 {
	step := 1.0
	for i := 0; step*mostSteps < most; i++ {
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
	ticks := []float64{0, step}
	for ticks[len(ticks)-1] < most {
		ticks = append(ticks, float64(len(ticks))*step)
	}
	return ticks
}

// across is a value's place from the left, and down its place from the top, as shares.
func (a axis) across(value float64) float64 { return value * a.scale / a.ticks[len(a.ticks)-1] }
func (a axis) down(value float64) float64   { return 1 - a.across(value) }

// levels draws the axis upright, with a grid line at each tick.
func (a axis) levels() g.Node {
	return g.Map(a.ticks, func(tick float64) g.Node {
		level := a.down(tick / a.scale)
		return g.Group{
			rule("grid", 0, 1, level),
			g.El("text", h.Class("level"), at("y", level), g.Attr("dx", "-8"), g.Attr("dy", "0.35em"), g.Text(significant(tick))),
		}
	})
}

func footLabel(x float64, text string) g.Node {
	return g.El("text", at("x", x), at("y", 1), g.Attr("dy", "1.6em"), g.Text(text))
}

// rule is a level line.
func rule(class string, from, to, level float64) g.Node {
	return g.El("line", h.Class(class), at("x1", from), at("x2", to), at("y1", level), at("y2", level))
}

func upright(class string, x float64) g.Node {
	return g.El("line", h.Class(class), at("x1", x), at("x2", x), at("y1", 0), at("y2", 1))
}

// plot frames marks with two axes and their titles.
func plot(description, xTitle, yTitle string, x, y axis, marks ...g.Node) g.Node {
	return h.Div(h.Class("plot"),
		h.Small(g.Text(yTitle)),
		h.SVG(h.Role("img"), h.Aria("label", description),
			y.levels(),
			g.Map(x.ticks, func(tick float64) g.Node { return footLabel(x.across(tick/x.scale), significant(tick)) }),
			g.Group(marks),
		),
		h.Small(h.Class("across"), g.Text(xTitle)),
	)
}

// An estimateAt is a point of a line with a band.
type estimateAt struct {
	x float64
	engine.Estimate
}

// bandedLine stretches with the plot, and is cut off at its top.
func bandedLine(x, y axis, points []estimateAt) g.Node {
	const side = 1000
	place := func(p estimateAt, value float64) layout.Point {
		return layout.Point{X: side * x.across(p.x), Y: side * y.down(value)}
	}
	var line, lower, upper []layout.Point
	for _, p := range points {
		line, lower, upper = append(line, place(p, p.Mean)), append(lower, place(p, p.Low)), append(upper, place(p, p.High))
	}
	slices.Reverse(lower)
	return h.SVG(g.Attr("viewBox", "0 0 "+coordinate(side)+" "+coordinate(side)), g.Attr("preserveAspectRatio", "none"),
		g.El("polygon", h.Class("band"), g.Attr("points", pairs(append(upper, lower...)))),
		g.El("polyline", h.Class("estimate"), g.Attr("points", pairs(line))),
	)
}
