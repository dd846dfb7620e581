package view

import (
	"cmp"
	"slices"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

// A measure is one quantity of a model check, and the unit that it is shown in.
type measure struct {
	name, unit string
	scale      float64 // from the engine's unit
	engine.Comparison
}

func (m measure) title() string { return m.name + " (" + m.unit + ")" }

func (m measure) text(value float64) string { return words.Significant(value * m.scale) }

func highest(c engine.Comparison) float64 {
	return slices.Max(slices.Concat([]float64{0}, c.Observed, c.High))
}

func percentileName(percentile float64) string { return "p" + words.Significant(percentile) }

func percentileChart(queue string, percentiles []float64, m measure) g.Node {
	levels := kit.Axis{Ticks: kit.AxisTicks(highest(m.Comparison)*m.scale, 4), Scale: m.scale}
	y := levels.Down
	marks := g.Group{levels.Levels()}
	slot := 1 / float64(len(percentiles))
	for i, p := range percentiles {
		x := (float64(i) + 0.5) * slot
		half := 0.28 * slot
		marks = append(marks, g.El("g",
			kit.Tooltip(percentileName(p)+": "+m.text(m.Observed[i])+" "+m.unit+" in the log, "+m.text(m.Low[i])+" to "+m.text(m.High[i])+" in the replays"),
			g.El("rect", h.Class("band"), kit.At("x", x-half), kit.At("width", 2*half), kit.At("y", y(m.High[i])), kit.At("height", y(m.Low[i])-y(m.High[i]))),
			kit.Rule("median", x-half, x+half, y(m.Median[i])),
			g.El("circle", h.Class("observed"), kit.At("cx", x), kit.At("cy", y(m.Observed[i])), g.Attr("r", "4")),
			kit.FootLabel(x, percentileName(p)),
		))
	}
	return h.Div(h.Class("plot percentiles"),
		h.Small(g.Text(m.title())),
		h.SVG(h.Role("img"), h.Aria("label", m.name+" at "+queue+": "+comparisonInWords(percentiles, m)), marks),
	)
}

func comparisonInWords(percentiles []float64, m measure) string {
	var above, below, clauses []string
	for i, p := range percentiles {
		if m.Observed[i] > m.High[i] {
			above = append(above, percentileName(p))
		} else if m.Observed[i] < m.Low[i] {
			below = append(below, percentileName(p))
		}
	}
	if above != nil {
		clauses = append(clauses, "above the replays’ range at "+strings.Join(above, ", "))
	}
	if below != nil {
		clauses = append(clauses, "below the replays’ range at "+strings.Join(below, ", "))
	}
	if clauses == nil {
		return "the log is within the replays’ range at every percentile"
	}
	return "the log is " + strings.Join(clauses, ", and ")
}

func percentileTable(percentiles []float64, m measure) g.Node {
	var rows g.Group
	for i, p := range percentiles {
		low, high := m.text(m.Low[i]), m.text(m.High[i])
		rows = append(rows, kit.NumberRow(percentileName(p), m.text(m.Observed[i]), m.text(m.Median[i]), cmp.Or(words.Interval(low, high, ""), low)))
	}
	return kit.NumberTable(m.title(), []string{"Percentile", "Log", "Replays", "90% range"}, rows)
}
