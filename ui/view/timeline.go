package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// shownTimelines is how many tiers are drawn at once: those at which most time is spent.
const shownTimelines = 4

func timeline(s *state.State) g.Node {
	t := &s.Result.Timeline
	times := map[string]engine.TierTime{}
	for _, time := range s.Result.Breakdown.Tiers {
		times[time.Tier] = time
	}
	tiers := chartedTiers(s.Result)
	shown, _ := kit.Lead(tiers, shownTimelines)
	leading := kit.Largest(tiers, len(shown), func(tier int) float64 { return tierSplit(times[t.Tiers[tier].Tier]).total() })
	figures := func(lead bool) (all g.Group) {
		for i, tier := range tiers {
			if slices.Contains(leading, i) == lead {
				all = append(all, tierTimeline(t, tier, times[t.Tiers[tier].Tier]))
			}
		}
		return all
	}
	noun := present.ClassNoun(s.Result)
	byTier := figures(true)
	var charts g.Node = byTier
	if len(t.Classes) > 0 {
		// A report has both.
		byClass := classTimelines(t, noun)
		if s.Classes.Coloured {
			charts = byClass
		}
		charts = g.Group{kit.Live(colourSwitch(noun, s.Classes.Coloured), charts), kit.Still(func() g.Node { return g.Group{byTier, byClass} })}
	}
	return kit.Card("timeline", "Through the log",
		"Time per request at each tier, by when the request entered. Waiting that grows with traffic calls for more capacity; work that grows calls for a look at the code.",
		imageButton("timeline"),
		charts,
		h.Figure(
			h.FigCaption(h.Strong(g.Text("Traffic")), kit.Key("traffic", "requests per second")),
			chart("traffic", 0, "Requests per second through the log", func() g.Node { return stillTraffic(t) }),
		),
		g.If(len(leading) < len(tiers) && !s.Classes.Coloured, kit.LazyDisclosure(s.Open, "more-timelines", words.Counted(len(tiers)-len(leading), "more tier"),
			func() g.Node { return figures(false) })),
		kit.Live(windowForm(s)),
		kit.LazyDisclosure(s.Open, "timeline-numbers", "The numbers", func() g.Node { return timelineTable(t) }),
	)
}

// chartedTiers returns places in the timeline. It leaves out the requests that used no pool, whose chart would be empty.
func chartedTiers(r *engine.Result) (tiers []int) {
	for i, tier := range r.Timeline.Tiers {
		if !present.IsDirect(r, tier.Tier) {
			tiers = append(tiers, i)
		}
	}
	return tiers
}

func tierTimeline(t *engine.Timeline, index int, time engine.TierTime) g.Node {
	working := words.Figure(time.Service) + " working"
	waiting := words.Figure(time.Wait) + " waiting"
	if doubt := kit.DurationInterval(engine.Estimate{Mean: time.Wait, Low: time.WaitLow, High: time.WaitHigh}); doubt != "" {
		waiting += " (90%: " + doubt + ")"
	}
	name := t.Tiers[index].Tier
	return h.Figure(
		h.FigCaption(h.Strong(g.Text(name)), h.Span(h.Class("keys"), kit.Key("working", working), kit.Key("waiting", waiting))),
		chart("tier", index, "Time per request at "+name+" through the log: on average "+working+" and "+waiting, func() g.Node { return stillTier(t, index) }),
	)
}

// windowForm does by keyboard and by touch what a drag does.
func windowForm(s *state.State) g.Node {
	return kit.Disclosure("window", "Drag over a chart to analyse that stretch alone, or type it here",
		h.Form(h.Class("inline"), h.Data("submit", state.ActionApply),
			windowFields(&s.Corrections),
			h.Button(h.Type("submit"), h.Class("button"), g.Text("Analyse this window")),
		),
	)
}

func binName(t *engine.Timeline, bin int) string {
	return words.OffsetFigure(float64(bin)*t.BinWidth) + " to " + words.OffsetFigure(float64(bin+1)*t.BinWidth)
}

func timelineTable(t *engine.Timeline) g.Node {
	var rows g.Group
	for bin, rate := range t.Rate {
		var all split
		for _, tier := range t.Tiers {
			all.working += tier.Service[bin]
			all.waiting += tier.Wait[bin]
		}
		rows = append(rows, kit.NumberRow(binName(t, bin), words.Significant(rate), words.Figure(all.working), words.Figure(all.waiting)))
	}
	return kit.NumberTable("Per request, at all tiers together", []string{"Entered", "Per second", "Working", "Waiting"}, rows)
}
