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

const unnamed = "(no name)"

var (
	holdings       = kit.Choices("", "As is usual", "true", "Yes", "false", "No", "auto", "Infer it")
	statedBalances = slices.Concat(kit.Choices("", "Not stated"), balances[1:])
	orders         = orInferred("", kit.Choices(state.OrderOfArrival, "In order of arrival", state.OrderOfPriority, "By priority"))
)

// draftFold is a row of the editor. Its fields are drawn only while it is open.
func draftFold(ed *state.Editor, id, name string, summary []string, fields func() g.Node) g.Node {
	return h.Details(h.ID(id), g.If(ed.Shown[id], g.Attr("open")),
		h.Summary(h.Strong(g.Text(name)), h.Small(g.Text(strings.Join(summary, " · ")))),
		kit.WhileOpen(ed.Shown[id], fields),
	)
}

// draftRow is one queue of the editor, or the ways in.
func draftRow(ed *state.Editor, q *state.DraftQueue) g.Node {
	d := &ed.Draft
	spot := state.DraftSpot{Queue: q}
	id := spot.Field("queue")
	return draftFold(ed, id, draftName(q), draftSummary(d, q), func() g.Node {
		return g.Group{
			g.Iff(q.ID > 0, func() g.Node { return draftFields(d, q) }),
			g.Iff(q.Order == state.OrderOfPriority, func() g.Node { return draftPriority(d, q) }),
			draftRoutes(d, spot),
			h.Div(h.Class("actions"),
				addRouteButton(spot),
				g.If(q.ID > 0, kit.ActionButton("button", state.ActionRemoveQueue, "Remove this queue", h.Data("field", id), h.Data("control", "add-queue"))),
			),
		}
	})
}

func draftName(q *state.DraftQueue) string {
	if q.ID == 0 {
		return "Requests enter"
	}
	return cmp.Or(q.Name, unnamed)
}

func draftSummary(d *state.Draft, q *state.DraftQueue) (parts []string) {
	if q.Order == state.OrderOfPriority {
		parts = append(parts, "By priority")
	} else if q.ID > 0 {
		parts = append(parts, kit.InWords(disciplineWords, strings.Replace(q.Discipline, "auto", "To be inferred", 1)))
	}
	if servers, err := strconv.Atoi(q.Servers); err == nil && q.Discipline != "delay" {
		parts = append(parts, words.Counted(servers, "server"))
	}
	if calls := strings.TrimSpace(q.Calls); calls != "" {
		parts = append(parts, "calls "+calls)
	}
	if len(q.Routes) > 0 {
		parts = append(parts, onTo(d, q.Routes))
	} else if q.ID == 0 && !d.HasRoutes() {
		parts = append(parts, "no routes: a fit takes them from the log")
	}
	return parts
}

func draftFields(d *state.Draft, q *state.DraftQueue) g.Node {
	name := state.DraftSpot{Queue: q}.Field
	meanHint := "To simulate; a fit estimates it."
	if len(d.Classes) > 0 {
		meanHint = "To simulate a class that has none of its own."
	}
	return h.Div(h.Class("fields narrow"),
		kit.TextField(name("name"), "Name", q.Name, "", ""),
		kit.TextField(name("tier"), "Tier", q.Tier, "its own", ""),
		kit.SelectField(name("discipline"), "How it serves", q.Discipline, orInferred("auto", disciplines), ""),
		g.If(q.Discipline != "delay", kit.TextField(name("servers"), "Servers", q.Servers, "Infer it", "")),
		kit.SelectField(name("service"), "How its work varies", q.Service, orInferred("auto", services), ""),
		kit.TextField(name("mean"), "Mean work in seconds", q.Mean.Text, "", meanHint),
		g.If(q.HasSpread(""), kit.TextField(name("cv"), "Spread of work", q.CV.Text, "", "Its SD over its mean.")),
		g.If(q.Holds != "" || q.Discipline == "fcfs", kit.SelectField(name("holds"), "Keeps its worker in calls", q.Holds, holdings, "")),
		g.If(q.Balance != "" || q.Tier != "", kit.SelectField(name("balance"), "How its tier is balanced", q.Balance, statedBalances, "")),
		kit.TextField(name("calls"), "Calls, all at once", q.Calls, "none", "Queues or tiers, with commas. To simulate."),
		g.If(q.Order != "" || q.Discipline == "fcfs" && len(d.Classes) > 0, kit.SelectField(name("order"), "How it takes the classes", q.Order, orders, "")),
	)
}

// draftPriority gives each class its place at a queue.
func draftPriority(d *state.Draft, q *state.DraftQueue) g.Node {
	return h.Div(h.Class("field priority"), h.Strong(g.Text("Priority")),
		g.Map(d.Classes, func(c *state.DraftClass) g.Node {
			field := state.DraftSpot{Queue: q, Class: c}.Field("rank")
			return h.Div(h.Class("chosen"),
				shortNumber(field, c.At(q).Rank, "last", "Place of "+draftClassName(c)+" at "+draftName(q)),
				h.Span(g.Text(draftClassName(c))),
			)
		}),
		h.Small(g.Text("1 is served first. Classes with the same place go in order of arrival, and no job is interrupted.")),
	)
}
