package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

// maxTierRows is the most tiers that get a row each; the others share one.
const maxTierRows = 12

// breakdown sets the average request beside the slowest, tier by tier.
func breakdown(r *engine.Result) g.Node {
	all := "All requests"
	if len(r.Windows) > 0 {
		all = "All requests in the fitted windows"
	}
	return kit.Card("breakdown", "Where the time goes",
		"Time per request at each tier, with 90% intervals beneath. Of calls made in parallel, only the one that was waited for counts. Time outside any queue is on the network, for example.",
		imageButton("breakdown"),
		breakdownTable(all, r.Breakdown),
		g.If(r.Tail.Requests > 0, breakdownTable("The slowest 5%", r.Tail)),
	)
}

func breakdownTable(title string, b engine.Breakdown) g.Node {
	var rows g.Group
	for _, t := range foldTiers(b.Tiers) {
		s := tierSplit(t)
		working, waiting := splitCells(s, t.WaitLow, t.WaitHigh)
		rows = append(rows, timeRow(t.Tier, nil, splitBar(s, b.Response),
			working, waiting, estimateCell("Share", words.Percent(kit.Ratio(s.total(), b.Response)), ""),
		))
	}
	if isNoticeable(b.Other, b.Response) {
		rows = append(rows, timeRow("Outside any queue", h.Small(g.Text(words.Figure(b.Other))),
			splitBar(split{other: b.Other}, b.Response),
			estimateCell("Working", "–", ""), estimateCell("Waiting", "–", ""),
			estimateCell("Share", words.Percent(kit.Ratio(b.Other, b.Response)), ""),
		))
	}
	return h.Figure(
		h.FigCaption(h.Strong(g.Text(title)), h.Small(g.Text(words.Counted(b.Requests, "request")+" · "+words.Figure(b.Response)+" on average"))),
		timeTable("Tier", "Part of the request", []string{"Working", "Waiting", "Share"}, rows),
	)
}

// foldTiers keeps the tiers that take the most time, and sums the others.
func foldTiers(tiers []engine.TierTime) []engine.TierTime {
	if len(tiers) <= maxTierRows {
		return tiers
	}
	kept := kit.Largest(tiers, maxTierRows-1, func(t engine.TierTime) float64 { return tierSplit(t).total() })
	var rows []engine.TierTime
	others := engine.TierTime{Tier: words.Counted(len(tiers)-len(kept), "other tier")}
	for i, t := range tiers {
		if slices.Contains(kept, i) {
			rows = append(rows, t)
			continue
		}
		others.Wait += t.Wait
		others.Service += t.Service
		others.WaitLow += t.WaitLow
		others.WaitHigh += t.WaitHigh
	}
	return append(rows, others)
}
