package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"
)

// card is a titled section. Its id keeps it in place while others come and go.
func card(id, title, explanation string, children ...g.Node) g.Node {
	return h.Section(h.ID(id), h.Class("card"), h.Aria("labelledby", id+"-title"),
		h.H2(h.ID(id+"-title"), h.TabIndex("-1"), g.Text(title)),
		h.P(h.Class("explanation"), g.Text(explanation)),
		g.Group(children),
	)
}

// actionButton sends the state an event when it is pressed.
func actionButton(class, action, label string, attributes ...g.Node) g.Node {
	return h.Button(h.Type("button"), h.Class(class), h.Data("action", action), g.Group(attributes), g.Text(label))
}

// logInput is the page's first file input, whichever screen holds it.
func logInput() g.Node {
	return h.Input(h.ID("log-input"), h.Type("file"), h.Multiple())
}

// chart leaves room for the chart of that kind for a tier or a queue. The
// bridge draws it, and patching leaves its contents alone.
func chart(kind string, index int, description string) g.Node {
	return h.Div(h.Role("img"), h.Aria("label", description),
		h.Div(h.ID("chart-"+kind+"-"+strconv.Itoa(index)), h.Class("chart"),
			h.Data("chart", kind), h.Data("index", strconv.Itoa(index))),
	)
}

// key labels one of the page's colours.
func key(colour, label string) g.Node {
	return h.Span(h.Class("key "+colour), g.Text(label))
}

// disclosure holds what is shown only on demand. Its id keeps it open through updates.
func disclosure(id, label string, children ...g.Node) g.Node {
	return h.Details(h.ID(id), h.Class("disclosure"), h.Summary(g.Text(label)), g.Group(children))
}

// lazyDisclosure draws its contents only while it is open, which keeps renders cheap.
func lazyDisclosure(open map[string]bool, id, label string, contents func() g.Node) g.Node {
	return disclosure(id, label, whileOpen(open[id], contents))
}

// whileOpen goes in a <details>, and has the bridge report when that is opened or closed.
func whileOpen(open bool, contents func() g.Node) g.Node {
	return g.Group{h.Data("lazy", ""), g.Iff(open, contents)}
}

// splitBar draws working, waiting and the rest, on a scale where full fills the row.
func splitBar(s split, full float64) g.Node {
	return h.Div(h.Class("bar"), h.Aria("hidden", "true"),
		barPart("working", s.working, full), barPart("waiting", s.waiting, full),
		g.If(isNoticeable(s.other, full), barPart("other", s.other, full)),
	)
}

func barPart(class string, seconds, full float64) g.Node {
	return h.Span(h.Class(class), h.Style("width:"+fixed(100*ratio(seconds, full), 1)+"%"))
}
