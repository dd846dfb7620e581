package view

import (
	"cmp"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

var classServices = slices.Concat(kit.Choices("", "As the queue’s"), services)

// draftClasses lists the kinds of request in the editor.
func draftClasses(ed *state.Editor) g.Node {
	explanation := "Kinds of request, such as endpoints, that differ in their work, their routes or their priority. " +
		"A simulation draws them by their shares. A fit takes its classes and their work from the log."
	return h.Div(h.ID("draft-classes"), h.Class("draft-classes"),
		h.H3(g.Text("Classes")),
		h.P(h.Class("explanation"), g.Text(explanation)),
		g.If(len(ed.Draft.Classes) > 0, h.Div(h.Class("draft"), g.Map(ed.Draft.Classes, func(c *state.DraftClass) g.Node { return draftClass(ed, c) }))),
		h.Div(h.Class("actions"), kit.ActionButton("button", state.ActionAddClass, "Add a class", h.ID("add-class"))),
	)
}

func draftClassName(c *state.DraftClass) string { return cmp.Or(c.Name, unnamed) }

func draftClass(ed *state.Editor, c *state.DraftClass) g.Node {
	d := &ed.Draft
	name := state.DraftSpot{Queue: &d.Start, Class: c}.Field
	return draftFold(ed, name("class"), draftClassName(c), classSummary(d, c), func() g.Node {
		places := d.Queues
		if d.HasRoutes() || c.At(&d.Start).OwnRoutes {
			places = d.Sources()
		}
		return g.Group{
			h.Div(h.Class("fields narrow"),
				kit.TextField(name("name"), "Name", c.Name, "", "As the table by endpoint has it."),
				kit.TextField(name("share"), "Share of requests, in %", c.Share.Text, "", "The shares are scaled to add up to 100%."),
			),
			h.Div(h.Class("draft"), g.Map(places, func(q *state.DraftQueue) g.Node { return classVisit(ed, state.DraftSpot{Queue: q, Class: c}) })),
			h.Div(h.Class("actions"),
				kit.ActionButton("button", state.ActionRemoveClass, "Remove this class", h.Data("field", name("class")), h.Data("control", "add-class")),
			),
		}
	})
}

func classSummary(d *state.Draft, c *state.DraftClass) (parts []string) {
	if share := d.ShareOf(c); share > 0 {
		parts = append(parts, words.Significant(100*share)+"% of requests")
	}
	var work []string
	ownRoutes := c.At(&d.Start).OwnRoutes
	for _, q := range d.Queues {
		if mean := c.At(q).Mean.Value(); mean > 0 {
			work = append(work, words.Figure(mean)+" at "+draftName(q))
		}
		ownRoutes = ownRoutes || c.At(q).OwnRoutes
	}
	if len(work) > 0 {
		parts = append(parts, words.ShortSeries(work))
	}
	if ownRoutes {
		parts = append(parts, "its own routes")
	}
	return parts
}

// classVisit is how a class differs at one queue, or at the start.
func classVisit(ed *state.Editor, spot state.DraftSpot) g.Node {
	d := &ed.Draft
	own := spot.Class.At(spot.Queue).OwnRoutes
	toggle := "Give it routes of its own"
	if own {
		toggle = "Use the model’s routes"
	}
	return draftFold(ed, spot.Field("visit"), draftName(spot.Queue), visitSummary(d, spot), func() g.Node {
		return g.Group{
			g.If(spot.Queue.ID > 0, classWork(spot)),
			g.Iff(own, func() g.Node { return draftRoutes(d, spot) }),
			g.If(own || d.HasRoutes(), h.Div(h.Class("actions"),
				g.If(own, addRouteButton(spot)),
				kit.ActionButton("button", state.ActionOwnRoutes, toggle, h.ID(spot.Field("own")), h.Data("field", spot.Field("own"))),
			)),
		}
	})
}

func visitSummary(d *state.Draft, spot state.DraftSpot) (parts []string) {
	visit := spot.Class.At(spot.Queue)
	if mean := visit.Mean.Value(); mean > 0 {
		parts = append(parts, words.Figure(mean)+" of work")
	} else if visit.Service != "" || visit.CV.Text != "" {
		parts = append(parts, "its own spread of work")
	}
	if len(visit.Routes) > 0 {
		parts = append(parts, onTo(d, visit.Routes))
	} else if visit.OwnRoutes {
		parts = append(parts, "no route on")
	}
	if parts == nil {
		return []string{"as the model has it"}
	}
	return parts
}

func classWork(spot state.DraftSpot) g.Node {
	q := spot.Queue
	visit := spot.Visit()
	return h.Div(h.Class("fields narrow"),
		kit.TextField(spot.Field("mean"), "Mean work in seconds", visit.Mean.Text, q.Mean.Text, "Blank for the queue’s."),
		kit.SelectField(spot.Field("service"), "How its work varies", visit.Service, classServices, ""),
		g.If(visit.HasSpread(q.Service), kit.TextField(spot.Field("cv"), "Spread of work", visit.CV.Text, q.CV.Text, "Its SD over its mean.")),
	)
}
