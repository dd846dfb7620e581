package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

// answer leads the result: the split of the mean request, the findings, and what else there is to say.
func answer(r *engine.Result, hidden []engine.HiddenQueue, more ...g.Node) g.Node {
	all := wholeSplit(r.Breakdown)
	var bound string
	if present.LowerBounds(r) != nil {
		bound = "at least "
	}
	return h.Section(h.ID("answer"), h.Class("card answer"),
		h.H2(
			g.Text("The average request took "+words.Figure(all.total())+", and "),
			h.Span(h.Class("waiting"), g.Text(bound+words.Percent(kit.Ratio(all.waiting, all.total()))+" of that was waiting")),
			g.Text("."),
		),
		coverage(r),
		splitBar(all, all.total()),
		h.P(h.Class("keys"),
			kit.Key("working", words.Figure(all.working)+" working"),
			kit.Key("waiting", words.Figure(all.waiting)+" waiting"),
			g.If(isNoticeable(all.other, all.total()), kit.Key("other", words.Figure(all.other)+" outside any queue")),
		),
		findings(r, hidden),
		g.If(len(r.Summary) > 0, h.Div(h.ID("summary"), h.Class("summary"), sentences(r.Summary))),
		g.Group(more),
	)
}

// coverage says which requests the headline is about, if not all, and how many failed, if any.
func coverage(r *engine.Result) g.Node {
	text := present.Failures(r)
	if direct := present.DirectRequests(r); direct > 0 {
		text = "That is of the " + words.Counted(r.Tasks.Observed-direct, "request") + " that used a pool, out of " + words.Count(r.Tasks.Observed) + " in the log. " + text
	}
	return g.If(text != "", h.P(h.ID("coverage"), h.Class("explanation"), g.Text(strings.TrimSpace(text))))
}

// partialAnswer is that of a fit that was stopped before it had examined every queue.
func partialAnswer(r *engine.Result) g.Node {
	return h.Section(h.ID("answer"), h.Class("card answer"),
		h.H2(g.Text("The average request took "+words.Figure(r.Breakdown.Response)+". How much of that was waiting is not yet known.")),
		h.Div(h.ID("summary"), h.Class("summary"), sentences(r.Summary)),
	)
}

func sentences(texts []string) g.Node {
	return g.Map(texts, func(sentence string) g.Node { return h.P(message(sentence)) })
}
