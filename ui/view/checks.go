package view

import (
	"cmp"
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

// shownChecks is how many queues show at once, unless more fit poorly.
const shownChecks = 3

// checks compares each queue with replays of its arrivals: those that fit poorly first, and then those at which most time is spent.
func checks(r *engine.Result) g.Node {
	if len(r.Checks) == 0 {
		return nil
	}
	misfits := misfitQueues(r.Findings)
	rank := func(c engine.Check) int {
		if i := slices.Index(misfits, c.Queue); i >= 0 {
			return i
		}
		return len(misfits)
	}
	spent := map[string]float64{}
	for _, q := range r.Queues {
		spent[q.Name] = float64(q.Jobs) * queueSplit(q).total()
	}
	ordered := slices.SortedStableFunc(slices.Values(r.Checks), func(a, b engine.Check) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(spent[b.Queue], spent[a.Queue]))
	})
	var figures g.Group
	for i, c := range ordered[:min(len(ordered), maxPlotted)] {
		figures = append(figures, checkFigure(c, i, slices.Contains(misfits, c.Queue)))
	}
	first, rest := kit.Lead(figures, max(shownChecks, len(misfits)))
	return kit.Card("checks", "Does the model fit?",
		"Each queue’s arrivals were replayed under the fitted model. Where it fits, the log’s percentiles lie in or near the replays’ range; about one in ten falls outside by chance.",
		imageButton("checks"),
		h.P(h.Class("verdict"), g.Text(checkVerdict(r, len(misfits)))),
		h.P(h.Class("keys"), kit.Key("observed", "in the log"), kit.Key("median", "median of the replays"), kit.Key("band", "90% of the replays")),
		g.Group(first),
		g.If(len(rest) > 0, kit.Disclosure("more-checks", words.Counted(len(rest), "more queue"), rest...)),
	)
}

// misfitQueues is in the order of the findings.
func misfitQueues(findings []engine.Finding) (names []string) {
	for _, f := range findings {
		for _, name := range f.Queues {
			if f.Kind == "misfit" && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

func checkVerdict(r *engine.Result, misfits int) string {
	text := "No difference is large enough to matter."
	if misfits > 0 {
		text = "The model fits " + words.Counted(misfits, "queue") + " poorly; the findings say why."
	}
	if len(r.Checks) < len(r.Queues) {
		text += " Only " + words.Count(len(r.Checks)) + " of the " + words.Count(len(r.Queues)) + " queues could be replayed."
	}
	if len(r.Checks) > maxPlotted {
		text += " The first " + words.Count(maxPlotted) + " are drawn; the result JSON has them all."
	}
	return text
}

func checkFigure(c engine.Check, position int, misfit bool) g.Node {
	unit, perSecond := words.FigureUnit(highest(c.Response))
	measures := []measure{
		{"Time at the queue", unit, perSecond, c.Response},
		{"Queue length on arrival", "requests", 1, c.QueueLength},
	}
	return h.Figure(h.Class("check"),
		h.FigCaption(h.Strong(g.Text(c.Queue)), g.If(misfit, findingTag("misfit")), h.Small(g.Text(words.Counted(c.Jobs, "visit")+" compared"))),
		h.Div(h.Class("pair"), g.Map(measures, func(m measure) g.Node { return percentileChart(c.Queue, c.Percentiles, m) })),
		kit.Disclosure("check-numbers-"+strconv.Itoa(position), "The numbers",
			h.Div(h.Class("pair"), g.Map(measures, func(m measure) g.Node { return percentileTable(c.Percentiles, m) })),
		),
	)
}
