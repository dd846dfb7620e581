package kit

import (
	"cmp"
	"math"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/layout"
)

// An Axis runs from 0 to its last tick. Plots place their marks by percentages and have no
// viewBox, so that they fill any width while their text keeps its size.
type Axis struct {
	Ticks []float64 // in the unit that is shown
	Scale float64   // to that unit, from the engine's
}

// NewAxis has about five round ticks, which may be fractions.
func NewAxis(most, scale float64) Axis {
	most = cmp.Or(most*scale, 1)
	magnitude := math.Pow(10, math.Floor(math.Log10(most))-1)
	ticks := AxisTicks(most/magnitude, 6)
	for i := range ticks {
		ticks[i] *= magnitude
	}
	return Axis{ticks, scale}
}

// AxisTicks returns whole, round numbers, in up to mostSteps steps from 0 to one that is at least most.
func AxisTicks(most, mostSteps float64) []float64 {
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

// Across is a value's place from the left, as a share.
func (a Axis) Across(value float64) float64 { return value * a.Scale / a.Ticks[len(a.Ticks)-1] }

// Down is a value's place from the top, as a share.
func (a Axis) Down(value float64) float64 { return 1 - a.Across(value) }

// Levels draws the axis upright, with a grid line at each tick.
func (a Axis) Levels() g.Node {
	return g.Map(a.Ticks, func(tick float64) g.Node {
		level := a.Down(tick / a.Scale)
		return g.Group{
			Rule("grid", 0, 1, level),
			g.El("text", h.Class("level"), At("y", level), g.Attr("dx", "-8"), g.Attr("dy", "0.35em"), g.Text(words.Significant(tick))),
		}
	})
}

// FootLabel hangs below the plot.
func FootLabel(x float64, text string) g.Node {
	return g.El("text", At("x", x), At("y", 1), g.Attr("dy", "1.6em"), g.Text(text))
}

// Rule is a level line.
func Rule(class string, from, to, level float64) g.Node {
	return g.El("line", h.Class(class), At("x1", from), At("x2", to), At("y1", level), At("y2", level))
}

// Upright is a line from the top of the plot to its foot.
func Upright(class string, x float64) g.Node {
	return g.El("line", h.Class(class), At("x1", x), At("x2", x), At("y1", 0), At("y2", 1))
}

// Plot frames marks with two axes and their titles.
func Plot(description, xTitle, yTitle string, x, y Axis, marks ...g.Node) g.Node {
	return h.Div(h.Class("plot"),
		h.Small(g.Text(yTitle)),
		h.SVG(h.Role("img"), h.Aria("label", description),
			y.Levels(),
			g.Map(x.Ticks, func(tick float64) g.Node { return FootLabel(x.Across(tick/x.Scale), words.Significant(tick)) }),
			g.Group(marks),
		),
		h.Small(h.Class("across"), g.Text(xTitle)),
	)
}

// An EstimateAt is a point of a line with a band.
type EstimateAt struct {
	X float64
	engine.Estimate
}

// BandedLine stretches with the plot, and is cut off at its top.
func BandedLine(x, y Axis, points []EstimateAt) g.Node {
	const side = 1000
	place := func(p EstimateAt, value float64) layout.Point {
		return layout.Point{X: side * x.Across(p.X), Y: side * y.Down(value)}
	}
	var line, lower, upper []layout.Point
	for _, p := range points {
		line = append(line, place(p, p.Mean))
		lower = append(lower, place(p, p.Low))
		upper = append(upper, place(p, p.High))
	}
	slices.Reverse(lower)
	return h.SVG(g.Attr("viewBox", "0 0 "+Coordinate(side)+" "+Coordinate(side)), g.Attr("preserveAspectRatio", "none"),
		g.El("polygon", h.Class("band"), g.Attr("points", Pairs(append(upper, lower...)))),
		g.El("polyline", h.Class("estimate"), g.Attr("points", Pairs(line))),
	)
}
