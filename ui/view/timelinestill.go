package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

// These draw for a report what ui/charts draws for the page.

func stillTier(t *engine.Timeline, index int) g.Node {
	var top float64 // tiers share a scale
	for _, tier := range t.Tiers {
		for bin := range tier.Wait {
			top = max(top, tier.Wait[bin]+tier.Service[bin])
		}
	}
	unit, perSecond := words.FigureUnit(top)
	tier := t.Tiers[index]
	return stillBins(t, "Time per request ("+unit+")", kit.NewAxis(top, perSecond), func(bin int, bar binBar) g.Node {
		working, waiting := tier.Service[bin], tier.Wait[bin]
		return g.Group{
			kit.Tooltip(binName(t, bin) + ": " + words.Figure(working) + " working, " + words.Figure(waiting) + " waiting"),
			bar("waiting", working+waiting), bar("working", working),
		}
	})
}

func stillTraffic(t *engine.Timeline) g.Node {
	return stillBins(t, "Requests per second", kit.NewAxis(slices.Max(append([]float64{0}, t.Rate...)), 1), func(bin int, bar binBar) g.Node {
		return g.Group{kit.Tooltip(binName(t, bin) + ": " + words.PerSecond(t.Rate[bin])), bar("traffic", t.Rate[bin])}
	})
}

// A binBar rises from the foot of one bin.
type binBar func(class string, value float64) g.Node

func stillBins(t *engine.Timeline, title string, y kit.Axis, draw func(bin int, bar binBar) g.Node) g.Node {
	x := kit.NewAxis(float64(len(t.Rate))*t.BinWidth, 1)
	var bins g.Group
	for bin := range t.Rate {
		bins = append(bins, g.El("g", draw(bin, func(class string, value float64) g.Node {
			return g.El("rect", h.Class(class), kit.At("x", x.Across(float64(bin)*t.BinWidth)), kit.At("width", x.Across(0.86*t.BinWidth)),
				kit.At("y", y.Down(value)), kit.At("height", y.Across(value)))
		})))
	}
	return kit.Plot(title+" through the log", "Seconds into the log", title, x, y, bins)
}
