package view

import (
	"cmp"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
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
	title := inWords(metricWords, metric)
	if f == nil {
		return tile(title, unknown, false, "", "")
	}
	recorded := "was " + duration(metricOf(f.Recorded, metric))
	if f.Response == nil {
		return tile(title, "unstable", true, "", recorded)
	}
	return timeTile(title, metricOf(*f.Response, metric), recorded)
}

func limitTiles(f *engine.Forecast) g.Node {
	titles := []string{"Load", "Capacity", "Saturates first", "Chance of overload"}
	if f == nil {
		return g.Map(titles, func(title string) g.Node { return tile(title, unknown, false, "") })
	}
	capacity, doubt := "no limit", ""
	if f.CapacityAtLeast > 0 {
		capacity, doubt = "at least "+perSecondRate(f.CapacityAtLeast), "a pool never filled"
	} else if c := f.Capacity; c != nil {
		capacity, doubt = perSecondRate(c.Mean), interval(significant(c.Low), significant(c.High), "/s")
	}
	var likely, verdict string
	for _, q := range f.Queues {
		if q.Name == f.Bottleneck {
			likely = probability(q.SaturatesFirst) + " likely"
		}
	}
	if !f.Stable {
		verdict = "the queue keeps growing"
	}
	return g.Group{
		tile(titles[0], perSecondRate(f.Rate), false, "peak "+perSecondRate(f.PeakRate)),
		tile(titles[1], capacity, false, doubt),
		tile(titles[2], cmp.Or(f.Bottleneck, "nothing"), false, likely),
		tile(titles[3], probability(f.UnstableProbability), !f.Stable, verdict),
	}
}
