package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

func queueTable(r *engine.Result, span float64) g.Node {
	var longest float64
	for _, q := range r.Queues {
		longest = max(longest, queueSplit(q).total())
	}
	var rows g.Group
	var unexamined []string
	for i, q := range present.Pools(r) {
		if q.Unexamined {
			unexamined = append(unexamined, q.Name)
		} else {
			rows = append(rows, queueRow(q, i, longest))
		}
	}
	if unexamined != nil {
		rows = append(rows, unexaminedRow(unexamined))
	}
	return kit.Card("queues", "Queue by queue", "Averages per visit, with 90% intervals beneath. Busy is the share of its capacity that a queue used.",
		imageButton("queues"),
		windows(r.Windows, span),
		h.Table(h.Class("rows"),
			h.THead(h.Tr(
				kit.Column("", "Queue"), kit.Column("", "How it serves"), kit.Column("", "Time per visit"),
				kit.Column("number", "Working"), kit.Column("number", "Waiting"), kit.Column("number", "Busy"),
			)),
			h.TBody(rows),
		),
	)
}

func unexaminedRow(names []string) g.Node {
	return h.Tr(
		h.Th(g.Attr("scope", "row"), g.Text(words.Leading(1, names))), h.Td(g.Text("Not examined")), h.Td(h.Class("split")),
		estimateCell("Working", "?", ""), estimateCell("Waiting", "?", ""), estimateCell("Busy", "?", ""),
	)
}

func queueSplit(q engine.QueueResult) split {
	return split{waiting: q.MeanWait.Mean, working: q.MeanService.Mean}
}

func queueRow(q engine.QueueResult, index int, longest float64) g.Node {
	busy := estimateCell("Busy", "–", "")
	if q.Servers != nil {
		busy = estimateCell("Busy", words.Percent(q.Utilization.Mean), kit.PercentInterval(q.Utilization))
	}
	return h.Tr(
		h.Th(g.Attr("scope", "row"), g.Text(q.Name), h.Small(g.Text(words.Counted(q.Jobs, "visit")))),
		h.Td(structure(q, strconv.Itoa(index))),
		h.Td(h.Class("split"), splitBar(queueSplit(q), longest)),
		timeCell("Working", q.MeanService),
		timeCell("Waiting", q.MeanWait),
		busy,
	)
}
