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

const shownRequests = 5

// slowest lists the slowest requests, each of which opens as a waterfall, above a way to find any other.
func slowest(requests []engine.Request, open map[string]bool, finder g.Node) g.Node {
	if len(requests) == 0 {
		return nil
	}
	var rows g.Group
	for rank, r := range requests {
		id := "request-" + strconv.Itoa(rank)
		rows = append(rows, h.Details(h.ID(id), h.Class("request"),
			h.Summary(
				requestName(&r),
				splitBar(requestSplit(r), requests[0].Response),
				h.Strong(g.Text(words.Figure(r.Response))),
			),
			kit.WhileOpen(open[id], func() g.Node { return waterfall(r) }),
		))
	}
	first, rest := kit.Lead(rows, shownRequests)
	return kit.Card("slowest", "The slowest requests", "Open one to follow it step by step. A striped step ran beside another, so not all of it added to the request’s time.",
		imageButton("slowest"),
		h.P(h.Class("keys"), kit.Key("working", "working"), kit.Key("waiting", "waiting")),
		h.Div(h.Class("requests"), g.Group(first)),
		g.If(len(rest) > 0, kit.Disclosure("more-requests", "The next "+words.Count(len(rest)), h.Div(h.Class("requests"), g.Group(rest)))),
		finder,
	)
}

// requestName puts a request's class above its id and status.
func requestName(r *engine.Request) g.Node {
	ending := h.Small(g.If(present.HasFailed(r), h.Class("failed")), g.Text(present.Ending(r)))
	return h.Span(h.Class("who"),
		g.If(r.Class != "", h.Span(h.Class("kind"), g.Text(r.Class))),
		h.Span(h.Class("name"), g.Text(r.ID)),
		g.If(present.Ending(r) != "", ending),
	)
}
