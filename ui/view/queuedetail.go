package view

import (
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

const queueDetailTitle = "queue-detail-title"

var (
	disciplines = disciplineChoices(engine.Disciplines()...)
	services    = kit.Choices("exponential", "Exponential", "gamma", "Gamma", "lognormal", "Lognormal", "mixture", "A fast and a slow path")
)

func disciplineChoices(names ...string) (choices []kit.Choice) {
	for _, name := range names {
		choices = append(choices, kit.Choices(name, kit.InWords(disciplineWords, name))...)
	}
	return choices
}

// orInferred puts first the choice that leaves it to the data.
func orInferred(value string, choices []kit.Choice) []kit.Choice {
	return slices.Concat(kit.Choices(value, "Infer it"), choices)
}

// queueDetail is the queue that was pressed in the diagram.
func queueDetail(s *state.State) g.Node {
	c := &s.Selection
	if c.Queue == 0 {
		return nil
	}
	q := s.Result.Queues[c.Queue-1]
	busyTile := kit.Tile("Busy", unknown, false, busy(q).text)
	if q.Servers != nil {
		busyTile = kit.Tile("Busy", words.Percent(q.Utilization.Mean), false, kit.PercentInterval(q.Utilization))
	}
	about := slices.DeleteFunc(slices.Clone(s.Result.Findings), func(f engine.Finding) bool { return !slices.Contains(f.Queues, q.Name) })
	return h.Div(h.ID("queue-detail"), h.Class("detail"), h.Role("group"), h.Aria("labelledby", queueDetailTitle),
		h.Header(
			h.H3(h.ID(queueDetailTitle), h.TabIndex("-1"), g.Text(q.Name)),
			kit.ActionButton("link", state.ActionSelect, "Close", h.Data("control", queueID(c.Queue))),
		),
		h.Dl(h.Class("tiles"),
			kit.TimeTile("Working, per visit", q.MeanService), kit.TimeTile("Waiting, per visit", q.MeanWait),
			busyTile, kit.Tile("Visits", words.Count(q.Jobs), false, "work varies by "+words.Percent(q.CV.Mean)),
		),
		h.Div(h.Class("structure"), structure(q, "detail")),
		g.If(len(about) > 0, h.Div(h.Class("findings"), h.Ol(findingItems(s.Result, about)))),
		factsForm(c, q),
	)
}

func factsForm(c *state.Selection, q engine.QueueResult) g.Node {
	return h.Form(h.Data("submit", state.ActionStateFacts),
		h.H4(g.Text("Do you know better? State it, and the rest is inferred again.")),
		kit.SelectField(state.FieldQueueDiscipline, "How it serves", c.Discipline, orInferred("", disciplines), ""),
		kit.TextField(state.FieldQueueServers, "Servers", c.Servers, "Infer it", "Workers, connections or cores."),
		kit.SelectField(state.FieldQueueService, "How its work varies", c.Service, orInferred("", services), ""),
		g.If(q.Tier != q.Name, kit.SelectField(state.FieldQueueScope, "This is true of", c.Scope,
			kit.Choices("", "This queue alone", state.WholeTier, "All of "+q.Tier), "")),
		kit.Problem(c.Problem),
		h.Div(h.Class("actions"), h.Button(h.Type("submit"), h.Class("button primary"), g.Text("Analyse with this"))),
	)
}
