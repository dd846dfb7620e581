package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

// timeTable has a name, a bar and some numbers in each row.
func timeTable(nameTitle, barTitle string, numberTitles []string, rows g.Node) g.Node {
	return h.Table(h.Class("rows times"),
		h.THead(h.Tr(
			kit.Column("", nameTitle), kit.Column("", barTitle),
			g.Map(numberTitles, func(title string) g.Node { return kit.Column("number", title) }),
		)),
		h.TBody(rows),
	)
}

func timeRow(name string, note, bar g.Node, numbers ...g.Node) g.Node {
	return h.Tr(h.Th(g.Attr("scope", "row"), g.Text(name), note), h.Td(h.Class("split"), bar), g.Group(numbers))
}

func timeCell(title string, e engine.Estimate) g.Node {
	return estimateCell(title, words.Figure(e.Mean), kit.DurationInterval(e))
}

// splitCells shows both parts of a stay. Its length is known, so the wait's interval gives the work's.
func splitCells(s split, waitLow, waitHigh float64) (working, waiting g.Node) {
	return timeCell("Working", engine.Estimate{Mean: s.working, Low: s.total() - waitHigh, High: s.total() - waitLow}),
		timeCell("Waiting", engine.Estimate{Mean: s.waiting, Low: waitLow, High: waitHigh})
}

// estimateCell carries its column's title for narrow screens, which show no header row.
func estimateCell(title, mean, interval string) g.Node {
	return h.Td(h.Class("number"), h.Data("title", title), g.Text(mean), h.Small(g.Text(interval)))
}
