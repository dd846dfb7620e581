package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// logInput is the page's first file input, whichever screen holds it.
func logInput() g.Node {
	return h.Input(h.ID("log-input"), h.Type("file"), h.Multiple())
}

// chart leaves room for the chart of that kind for a tier or a queue. The bridge draws it, and
// patching leaves its contents alone. In a report, still takes its place.
func chart(kind string, index int, description string, still func() g.Node) g.Node {
	return g.Group{
		kit.Live(h.Div(h.Role("img"), h.Aria("label", description),
			h.Div(h.ID("chart-"+kind+"-"+strconv.Itoa(index)), h.Class("chart"), h.Data("chart", kind), h.Data("index", strconv.Itoa(index))),
		)),
		g.If(still != nil, kit.Still(still)),
	}
}

// splitBar draws working, waiting and the rest, on a scale where full fills the row.
func splitBar(s split, full float64) g.Node {
	return h.Div(h.Class("bar"), h.Aria("hidden", "true"),
		barPart("working", s.working, full), barPart("waiting", s.waiting, full),
		g.If(isNoticeable(s.other, full), barPart("other", s.other, full)),
	)
}

func barPart(class string, seconds, full float64) g.Node {
	return h.Span(h.Class(class), h.Style("width:"+words.Fixed(100*kit.Ratio(seconds, full), 1)+"%"))
}

func fileField(name, label string, file *state.File, removeAction, hint string) g.Node {
	var chosen g.Node
	if file != nil {
		chosen = g.Group{h.Span(g.Text(file.Name)), kit.ActionButton("link", removeAction, "Remove", h.Aria("label", "Remove "+file.Name))}
	}
	return kit.Field(name, label, hint, h.Div(h.Class("chosen"),
		h.Span(h.Class("button picker"), g.Text("Choose"), h.Input(kit.Named(name), h.Type("file"))),
		chosen,
	))
}
