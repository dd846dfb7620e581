// Package kit holds the parts that the analysis page and the classroom both draw with: cards, fields,
// plots, and numbers as text.
package kit

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
)

// Card is a titled section. Its id keeps it in place while others come and go.
func Card(id, title, explanation string, children ...g.Node) g.Node {
	return h.Section(h.ID(id), h.Class("card"), h.Aria("labelledby", id+"-title"),
		h.H2(h.ID(id+"-title"), h.TabIndex("-1"), g.Text(title)),
		h.P(h.Class("explanation"), g.Text(explanation)),
		g.Group(children),
	)
}

// ActionButton sends the state an event when it is pressed.
func ActionButton(class, action, label string, attributes ...g.Node) g.Node {
	return h.Button(h.Type("button"), h.Class(class), h.Data("action", action), g.Group(attributes), g.Text(label))
}

// Key labels one of the page's colours.
func Key(colour, label string) g.Node {
	return h.Span(h.Class("key "+colour), g.Text(label))
}

// Disclosure holds what is shown only on demand. Its id keeps it open through updates.
func Disclosure(id, label string, children ...g.Node) g.Node {
	return h.Details(h.ID(id), h.Class("disclosure"), h.Summary(g.Text(label)), g.Group(children))
}

// LazyDisclosure draws its contents only while it is open, which keeps renders cheap.
func LazyDisclosure(open map[string]bool, id, label string, contents func() g.Node) g.Node {
	return Disclosure(id, label, WhileOpen(open[id], contents))
}

// WhileOpen goes in a <details>, and has the bridge report when that is opened or closed.
func WhileOpen(open bool, contents func() g.Node) g.Node {
	return g.Group{h.Data("lazy", ""), g.Iff(open, contents), g.If(!open, Still(contents))}
}

// ProgressBar is indeterminate at 0.
func ProgressBar(fraction float64) g.Node {
	return h.Progress(h.Aria("label", "Progress"), g.If(fraction > 0, h.Value(words.Fixed(fraction, 3))))
}

// Markup renders a node, which may be nil.
func Markup(node g.Node) string {
	var html strings.Builder
	_ = g.Group{node}.Render(&html) // a Builder never fails
	return html.String()
}
