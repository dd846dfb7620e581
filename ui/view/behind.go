package view

import (
	"cmp"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

const shownBlames = 4

// behind says whose work a request waited for.
func behind(blames []engine.Blame) g.Node {
	if len(blames) == 0 {
		return nil
	}
	first, rest := kit.Lead(blames, shownBlames)
	var others engine.Blame
	for _, b := range rest {
		others.Wait += b.Wait
		others.Requests += b.Requests
	}
	return h.Div(h.Class("behind"),
		h.P(h.Strong(g.Text("What it waited behind"))),
		h.Ul(
			g.Map(first, blame),
			g.If(len(rest) > 0, h.Li(h.Strong(g.Text(words.Figure(others.Wait))), h.Span(g.Text(words.Counted(others.Requests, "request")+" of other kinds")))),
		),
	)
}

func blame(b engine.Blame) g.Node {
	count := "request "
	if b.Requests > 1 {
		count = words.Counted(b.Requests, "request") + ", longest behind "
	}
	return h.Li(
		h.Strong(g.Text(words.Figure(b.Wait))),
		h.Span(g.Text(cmp.Or(b.Class, "Other requests")+" "), h.Small(g.Text(count), requestLink(b.Worst))),
	)
}

// requestLink opens a request under the slowest.
func requestLink(id string) g.Node {
	return orInReport(id, kit.ActionButton("link", state.ActionLookUp, id, h.Aria("label", "Open request "+id), h.Data("field", id), h.Data("control", foundID)))
}
