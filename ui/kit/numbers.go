package kit

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

// NumberTable is a small table of the figures behind a chart or a verdict.
func NumberTable(caption string, titles []string, rows g.Node) g.Node {
	return h.Table(h.Class("numbers"),
		h.Caption(g.Text(caption)),
		h.THead(h.Tr(g.Map(titles, func(title string) g.Node { return Column("", title) }))),
		h.TBody(rows),
	)
}

// NumberRow goes in a [NumberTable].
func NumberRow(name string, cells ...string) g.Node {
	return h.Tr(h.Th(g.Attr("scope", "row"), g.Text(name)), g.Map(cells, func(cell string) g.Node { return h.Td(g.Text(cell)) }))
}

// Tile is one leading figure of a <dl class="tiles">. Each of its lines keeps its height, even empty.
func Tile(title, value string, alarming bool, notes ...string) g.Node {
	return h.Div(h.Dt(g.Text(title)), h.Dd(
		h.Strong(g.If(alarming, h.Class("alarming")), h.Title(value), g.Text(value)),
		g.Map(notes, func(note string) g.Node { return h.Small(g.Text(note)) }),
	))
}

// TimeTile leaves the unit off the interval, so that four fit across a phone.
func TimeTile(title string, e engine.Estimate, notes ...string) g.Node {
	doubt, _, _ := strings.Cut(DurationInterval(e), words.NoBreakSpace)
	return Tile(title, words.Figure(e.Mean), false, append([]string{doubt}, notes...)...)
}

// Column heads one of a table.
func Column(class, title string) g.Node {
	return h.Th(g.Attr("scope", "col"), h.Class(class), g.Text(title))
}
