package view

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

const draftEnd = "the end"

// draftRoutes are the ways on from a queue or the start, for all requests or for one class.
func draftRoutes(d *state.Draft, spot state.DraftSpot) g.Node {
	var targets []kit.Choice
	for _, to := range d.Queues {
		targets = append(targets, kit.Choice{Value: strconv.Itoa(to.ID), Label: to.Name})
	}
	if spot.Queue.ID > 0 {
		targets = slices.Concat(targets, kit.Choices("0", draftEnd))
	}
	from := " from " + draftName(spot.Queue)
	if spot.Class != nil {
		from += " for " + draftClassName(spot.Class)
	}
	var rows g.Group
	for i, r := range spot.Visit().Routes {
		to := spot.Field("to", i)
		route := "route " + strconv.Itoa(i+1) + from
		rows = append(rows, h.Div(h.Class("chosen"),
			shortNumber(spot.Field("share", i), r.Share.Text, "", "Share of "+route),
			h.Span(g.Text("% to")),
			h.Select(h.ID(to), h.Name(to), h.Aria("label", "Target of "+route), kit.Options(targets, strconv.Itoa(r.To))),
			kit.ActionButton("link", state.ActionRemoveRoute, "Remove", h.Data("field", to), h.Data("control", spot.Field("add")), h.Aria("label", "Remove "+route)),
		))
	}
	return h.Div(h.Class("field routes"), h.Strong(g.Text("Routes")), rows, g.If(len(rows) > 1, h.Small(g.Text("The shares are scaled to add up to 100%."))))
}

func shortNumber(name, value, placeholder, label string) g.Node {
	return h.Input(h.ID(name), h.Name(name), h.Type("text"), g.Attr("inputmode", "decimal"), h.Value(value), h.Aria("label", label), kit.Verbatim(placeholder))
}

func addRouteButton(spot state.DraftSpot) g.Node {
	return kit.ActionButton("button", state.ActionAddRoute, "Add a route", h.ID(spot.Field("add")), h.Data("field", spot.Field("add")))
}

// onTo says where some routes lead.
func onTo(d *state.Draft, routes []state.DraftRoute) string {
	var targets []string
	for _, r := range routes {
		name := draftEnd
		if r.To > 0 {
			name = d.Queue(r.To).Name
		}
		targets = append(targets, name)
	}
	return "on to " + words.ShortSeries(targets)
}
