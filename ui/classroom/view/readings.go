package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/kit"
)

// mostReadings is how many of a long line's points get a tooltip and a row of its table.
const mostReadings = 20

// A reading is the values of some series at one x, as text.
type reading struct {
	x      float64
	at     string
	values []string
}

// byX groups the neighbouring series that have their points at the same places.
func byX(series []lab.Series) (groups [][]lab.Series) {
	for i, s := range series {
		if i == 0 || !slices.Equal(s.X, series[i-1].X) {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], s)
	}
	return groups
}

func readings(p *lab.Plots, group []lab.Series) (all []reading) {
	xs := group[0].X
	y := func(value float32) string { return quantity(exercise.Quantity{Value: float64(value), Unit: p.YUnit}) }
	for i := 0; i < len(xs); i += (len(xs) + mostReadings - 1) / mostReadings {
		r := reading{x: float64(xs[i]), at: quantity(exercise.Quantity{Value: float64(xs[i]), Unit: p.XUnit})}
		for _, s := range group {
			value := y(s.Y[i])
			if s.Low != nil {
				value += " (" + y(s.Low[i]) + " to " + y(s.High[i]) + ")"
			}
			r.values = append(r.values, value)
		}
		all = append(all, r)
	}
	return all
}

// tooltips gives long lines an unseen strip for each reading, and over those, short ones a dot.
func tooltips(p *lab.Plots, series []lab.Series, x kit.Axis, y yAxis) g.Node {
	var strips, dots g.Group
	for _, group := range byX(series) {
		all := readings(p, group)
		for i, r := range all {
			text := p.X + ": " + r.at
			for k, s := range group {
				text += "\n" + s.Label + ": " + r.values[k]
			}
			if len(group[0].X) > mostDots || group[0].Low != nil {
				from := (all[max(i-1, 0)].x + r.x) / 2
				until := (all[min(i+1, len(all)-1)].x + r.x) / 2
				strips = append(strips, g.El("rect", h.Class("strip"), kit.At("x", x.Across(from)), kit.At("width", x.Across(until-from)), kit.At("height", 1), kit.Tooltip(text)))
				continue
			}
			for _, s := range group {
				dots = append(dots, dot(s.Style, x.Across(r.x), y.down(float64(s.Y[i])), text))
			}
		}
	}
	return g.Group{strips, dots}
}

func dot(style string, x, y float64, tooltip string) g.Node {
	if y < 0 || y > 1 {
		return nil
	}
	if style == lab.Truth {
		return ring(x, y, tooltip)
	}
	return g.El("circle", h.Class("dot "+style), kit.At("cx", x), kit.At("cy", y), g.Attr("r", "4"), kit.Tooltip(tooltip))
}

func plotTables(p *lab.Plots, title string, series []lab.Series) g.Node {
	return g.Map(byX(series), func(group []lab.Series) g.Node {
		columns := []string{p.X}
		for _, s := range group {
			columns = append(columns, words.Capital(s.Label))
		}
		return kit.NumberTable(title, columns, g.Map(readings(p, group), func(r reading) g.Node { return kit.NumberRow(r.at, r.values...) }))
	})
}
