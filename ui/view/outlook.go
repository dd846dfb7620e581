package view

import (
	"cmp"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

const unknown = "–"

// outlook is a forecast's answer, at a size that does not depend on it. f is nil before the first.
func outlook(f *engine.Forecast) g.Node {
	return h.Div(h.ID("outlook"), h.Class("outlook"),
		h.Dl(h.Class("tiles latency"), g.Map(metrics, func(metric string) g.Node { return latencyTile(f, metric) })),
		h.Dl(h.Class("tiles limits"), limitTiles(f)),
	)
}

func latencyTile(f *engine.Forecast, metric string) g.Node {
	title := kit.InWords(metricWords, metric)
	if f == nil {
		return kit.Tile(title, unknown, false, "", "")
	}
	recorded := "was " + words.Figure(metricOf(f.Recorded, metric))
	if f.Response == nil {
		return kit.Tile(title, "unstable", true, "", recorded)
	}
	return kit.TimeTile(title, metricOf(*f.Response, metric), recorded)
}

func limitTiles(f *engine.Forecast) g.Node {
	titles := []string{"Load", "Capacity", "Saturates first", "Chance of overload"}
	if f == nil {
		return g.Map(titles, func(title string) g.Node { return kit.Tile(title, unknown, false, "") })
	}
	capacity, doubt := "no limit", ""
	if f.CapacityAtLeast > 0 {
		capacity = "at least " + words.PerSecond(f.CapacityAtLeast)
		doubt = "a pool never filled"
	} else if c := f.Capacity; c != nil {
		capacity = words.PerSecond(c.Mean)
		doubt = words.Interval(words.Significant(c.Low), words.Significant(c.High), "/s")
	}
	var likely, verdict string
	for _, q := range f.Queues {
		if q.Name == f.Bottleneck {
			likely = words.Probability(q.SaturatesFirst) + " likely"
		}
	}
	if !f.Stable {
		verdict = "the queue keeps growing"
	}
	return g.Group{
		kit.Tile(titles[0], words.PerSecond(f.Rate), false, "peak "+words.PerSecond(f.PeakRate)),
		kit.Tile(titles[1], capacity, false, doubt),
		kit.Tile(titles[2], cmp.Or(f.Bottleneck, "nothing"), false, likely),
		kit.Tile(titles[3], words.Probability(f.UnstableProbability), !f.Stable, verdict),
	}
}
