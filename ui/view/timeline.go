package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
)

func timeline(r *engine.Result) g.Node {
	splits := map[string]split{}
	for _, t := range r.Breakdown.Tiers {
		splits[t.Tier] = tierSplit(t)
	}
	var tiers g.Group
	for i, tier := range r.Timeline.Tiers {
		working, waiting := kit.Duration(splits[tier.Tier].working)+" working", kit.Duration(splits[tier.Tier].waiting)+" waiting"
		tiers = append(tiers, h.Figure(
			h.FigCaption(h.Strong(g.Text(tier.Tier)), h.Span(h.Class("keys"), kit.Key("working", working), kit.Key("waiting", waiting))),
			chart("tier", i, "Time per request at "+tier.Tier+" through the log: on average "+working+" and "+waiting),
		))
	}
	return kit.Card("timeline", "Through the log",
		"Time per request at each tier, by when the request entered. Waiting that grows with traffic calls for more capacity; work that grows calls for a look at the code.",
		tiers,
		h.Figure(
			h.FigCaption(h.Strong(g.Text("Traffic")), kit.Key("traffic", "requests per second")),
			chart("traffic", 0, "Requests per second through the log"),
		),
	)
}
