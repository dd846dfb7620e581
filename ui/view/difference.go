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

// difference is a comparison's answer. It has the logs' own names, so it is not exported beside aliases.
func difference(s *state.State) g.Node {
	c, aliases := &s.Comparison, s.Aliases
	d := c.Difference
	return h.Section(h.ID("difference"), h.Class("card answer"),
		g.If(!aliases, imageButton("difference")),
		h.H2(h.Aria("live", "polite"), g.Text(words.JoinUnits(d.Summary[0]))),
		h.P(h.Class("explanation"), g.Text("Before: "+c.Before+". After: "+c.After+".")),
		bridgeChart(d),
		h.Div(h.Class("summary"), sentences(d.Summary[1:]), g.Map(d.Notes, caution)),
		classDifferences(d, present.ClassNoun(s.Result), s.Open),
		periodTable(d),
		g.If(!aliases, kit.Live(h.Div(h.Class("actions"), downloadButton(state.ExportDifference, "Download comparison JSON")))),
	)
}

// bridgeChart leads from one mean to the other, by what each cause added.
func bridgeChart(d *engine.Difference) g.Node {
	type cause struct {
		name, class string
		engine.Estimate
	}
	causes := []cause{{"Load", "load", d.Load}}
	if d.Mix != nil {
		causes = []cause{{"Amount of traffic", "load", *d.Volume}, {"Mix of requests", "load", *d.Mix}}
	}
	causes = append(causes, cause{"Work per request", "working", d.Service}, cause{"Anything else", "other", engine.Estimate{Mean: d.Other, Low: d.Other, High: d.Other}})
	level := d.Before.Response.Mean
	full := level
	for _, cause := range causes {
		level += cause.Mean
		full = max(full, level)
	}
	full = max(full, d.After.Response.Mean)
	level = d.Before.Response.Mean
	rows := g.Group{periodRow("Before", &d.Before, full)}
	for _, cause := range causes {
		from := max(min(level, level+cause.Mean), 0)
		to := max(level, level+cause.Mean, 0)
		bar := h.Div(h.Class("bar step"), h.Aria("hidden", "true"), barPart("before", from, full), barPart(cause.class, to-from, full))
		rows = append(rows, timeRow(cause.name, nil, bar, addedCell("Added", cause.Estimate)))
		level += cause.Mean
	}
	return h.Figure(h.Class("bridge"),
		h.FigCaption(h.Span(h.Class("keys"), kit.Key("working", "working"), kit.Key("waiting", "waiting")), h.Small(g.Text("90% intervals beneath"))),
		timeTable("Cause", "The mean request", []string{"Time"}, append(rows, periodRow("After", &d.After, full))),
	)
}

func periodRow(name string, p *engine.Period, full float64) g.Node {
	var waiting float64
	for _, t := range p.Tiers {
		waiting += t.Wait
	}
	mean := p.Response.Mean
	return timeRow(name, nil, splitBar(split{waiting: waiting, working: max(mean-waiting, 0)}, full), estimateCell("Mean", words.Figure(mean), ""))
}

func periodTable(d *engine.Difference) g.Node {
	row := func(name string, cell func(*engine.Period) string) g.Node {
		return kit.NumberRow(name, cell(&d.Before), cell(&d.After))
	}
	tierRow := func(what, tier string, cell func(engine.TierPeriod) float64) g.Node {
		return row(what+" at "+tier, func(p *engine.Period) string {
			if i := slices.IndexFunc(p.Tiers, func(t engine.TierPeriod) bool { return t.Tier == tier }); i >= 0 {
				return words.Figure(cell(p.Tiers[i]))
			}
			return unknown
		})
	}
	rows := g.Group{
		row("Requests", func(p *engine.Period) string { return words.Count(p.Requests) }),
		row("Per second", func(p *engine.Period) string { return words.Significant(p.Rate) }),
		row("Per second, at the peak", func(p *engine.Period) string { return words.Significant(p.PeakRate) }),
		row("p95 response", func(p *engine.Period) string { return words.Figure(p.Response.P95) }),
	}
	var tiers []string
	for _, t := range slices.Concat(d.Before.Tiers, d.After.Tiers) {
		if !slices.Contains(tiers, t.Tier) {
			tiers = append(tiers, t.Tier)
			rows = append(rows,
				tierRow("Working", t.Tier, func(t engine.TierPeriod) float64 { return t.Work.Mean }),
				tierRow("Waiting", t.Tier, func(t engine.TierPeriod) float64 { return t.Wait }),
			)
		}
	}
	return kit.NumberTable("Side by side", []string{"Measure", "Before", "After"}, rows)
}
