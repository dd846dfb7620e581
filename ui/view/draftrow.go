package view

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

const (
	draftStart = "Requests enter"
	draftEnd   = "the end"
)

var holdings = kit.Choices("", "As is usual", "true", "Yes", "false", "No", "auto", "Infer it")

var statedBalances = slices.Concat(kit.Choices("", "Not stated"), balances[1:])

// draftRow is one queue of the editor, or the ways in. Its fields are drawn only while it is open.
func draftRow(ed *state.Editor, q *state.DraftQueue) g.Node {
	id, name := state.DraftField(q.ID, "queue"), cmp.Or(q.Name, "(no name)")
	if q.ID == 0 {
		name = draftStart
	}
	return h.Details(h.ID(id), g.If(ed.Shown[id], g.Attr("open")),
		h.Summary(h.Strong(g.Text(name)), h.Small(g.Text(draftSummary(&ed.Draft, q)))),
		kit.WhileOpen(ed.Shown[id], func() g.Node {
			return g.Group{
				g.Iff(q.ID > 0, func() g.Node { return draftFields(q) }),
				draftRoutes(&ed.Draft, q, name),
				h.Div(h.Class("actions"),
					kit.ActionButton("button", state.ActionAddRoute, "Add a route", h.ID(state.DraftField(q.ID, "add")), h.Data("field", id)),
					g.If(q.ID > 0, kit.ActionButton("button", state.ActionRemoveQueue, "Remove this queue", h.Data("field", id), h.Data("control", "add-queue"))),
				),
			}
		}),
	)
}

func draftSummary(d *state.Draft, q *state.DraftQueue) string {
	var parts, targets []string
	if q.ID > 0 {
		parts = append(parts, kit.InWords(disciplineWords, strings.Replace(q.Discipline, "auto", "To be inferred", 1)))
	}
	if servers, err := strconv.Atoi(q.Servers); err == nil && q.Discipline != "delay" {
		parts = append(parts, words.Counted(servers, "server"))
	}
	if calls := strings.TrimSpace(q.Calls); calls != "" {
		parts = append(parts, "calls "+calls)
	}
	for _, r := range q.Routes {
		targets = append(targets, targetName(d, r.To))
	}
	if len(targets) > 0 {
		parts = append(parts, "on to "+words.ShortSeries(targets))
	} else if !d.HasRoutes() && q.ID == 0 {
		parts = append(parts, "no routes: a fit takes them from the log")
	}
	return strings.Join(parts, " · ")
}

func targetName(d *state.Draft, id int) string {
	if id == 0 {
		return draftEnd
	}
	return d.Queue(id).Name
}

func draftFields(q *state.DraftQueue) g.Node {
	name := func(key string) string { return state.DraftField(q.ID, key) }
	return h.Div(h.Class("fields narrow"),
		kit.TextField(name("name"), "Name", q.Name, "", ""),
		kit.TextField(name("tier"), "Tier", q.Tier, "its own", ""),
		kit.SelectField(name("discipline"), "How it serves", q.Discipline, orInferred("auto", disciplines), ""),
		g.If(q.Discipline != "delay", kit.TextField(name("servers"), "Servers", q.Servers, "Infer it", "")),
		kit.SelectField(name("service"), "How its work varies", q.Service, orInferred("auto", services), ""),
		kit.TextField(name("mean"), "Mean work in seconds", q.Mean, "", "To simulate; a fit estimates it."),
		g.If(q.Service != "exponential", kit.TextField(name("cv"), "Spread of work", q.CV, "", "Its SD over its mean.")),
		g.If(q.Holds != "" || q.Discipline == "fcfs", kit.SelectField(name("holds"), "Keeps its worker in calls", q.Holds, holdings, "")),
		g.If(q.Balance != "" || q.Tier != "", kit.SelectField(name("balance"), "How its tier is balanced", q.Balance, statedBalances, "")),
		kit.TextField(name("calls"), "Calls, all at once", q.Calls, "none", "Queues or tiers, with commas. To simulate."),
	)
}

func draftRoutes(d *state.Draft, q *state.DraftQueue, name string) g.Node {
	var targets []kit.Choice
	for _, to := range d.Queues {
		targets = append(targets, kit.Choice{Value: strconv.Itoa(to.ID), Label: to.Name})
	}
	if q.ID > 0 {
		targets = slices.Concat(targets, kit.Choices("0", draftEnd))
	}
	var rows g.Group
	for i, r := range q.Routes {
		to := state.DraftField(q.ID, "to", i)
		share := state.DraftField(q.ID, "share", i)
		route := "route " + strconv.Itoa(i+1) + " from " + name
		rows = append(rows, h.Div(h.Class("chosen"),
			h.Input(h.ID(share), h.Name(share), h.Type("text"), g.Attr("inputmode", "decimal"), h.Value(r.Share), h.Aria("label", "Share of "+route), kit.Verbatim("")),
			h.Span(g.Text("% to")),
			h.Select(h.ID(to), h.Name(to), h.Aria("label", "Target of "+route), kit.Options(targets, strconv.Itoa(r.To))),
			kit.ActionButton("link", state.ActionRemoveRoute, "Remove", h.Data("field", to), h.Data("control", state.DraftField(q.ID, "add")), h.Aria("label", "Remove "+route)),
		))
	}
	return h.Div(h.Class("field routes"), h.Strong(g.Text("Routes")), rows, g.If(len(rows) > 1, h.Small(g.Text("The shares are scaled to add up to 100%."))))
}
