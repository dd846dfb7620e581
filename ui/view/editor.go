package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// editor builds a model file: to state a network, or to simulate one.
func editor(s *state.State) g.Node {
	ed := &s.Editor
	contents := g.Iff(isSetupTab(s) || ed.Shown[state.SectionEditor], func() g.Node {
		return g.Group{
			h.Div(h.Class("actions"),
				g.If(s.Answerable(), kit.ActionButton("button", state.ActionEditFitted, "Start from the fitted model")),
				h.Label(h.Class("button picker"), g.Text("Import a model file"), h.Input(h.ID(state.FieldImport), h.Name(state.FieldImport), h.Type("file"))),
				kit.ActionButton("button", state.ActionAddQueue, "Add a queue", h.ID("add-queue")),
			),
			g.Iff(len(ed.Draft.Queues) > 0, func() g.Node { return draft(s) }),
			h.Div(h.ID("editor-problem"), g.If(ed.Problem != "", h.P(h.Class("problem"), h.Role("alert"), g.Text("That will not do: "+ed.Problem+".")))),
		}
	})
	return setupPanel(s, state.SectionEditor, "Model editor", "Lay out queues, routes and classes, then analyse a log with them or simulate one.", h.Data("lazy", ""), contents)
}

func draft(s *state.State) g.Node {
	ed := &s.Editor
	use := "Analyse the log with this model"
	if len(s.Logs) == 0 {
		use = "Use it for the next log"
	}
	return g.Group{
		draftDiagram(&ed.Draft, diagramWidth(s.Width)),
		h.Div(h.ID("draft-queues"), h.Class("draft"),
			draftRow(ed, &ed.Draft.Start),
			g.Map(ed.Draft.Queues, func(q *state.DraftQueue) g.Node { return draftRow(ed, q) }),
		),
		draftClasses(ed),
		h.Div(h.ID("draft-actions"), h.Class("actions"),
			kit.ActionButton("button primary", state.ActionUseDraft, use, g.If(len(s.Logs) == 0, h.Data("control", "log-input"))),
			kit.ActionButton("button", state.ActionExportDraft, "Export the model file"),
		),
		simulationForm(ed),
	}
}

func simulationForm(ed *state.Editor) g.Node {
	m := &ed.Simulation
	busy := g.If(ed.Busy, h.Aria("busy", "true"))
	return kit.Disclosure("simulation", "Simulate a log from this model",
		h.Form(h.Data("submit", state.ActionSimulate),
			kit.TextField(state.FieldSimulatedRate, "Requests per second", m.Rate, state.DefaultSimulatedRate, "They arrive at random."),
			kit.TextField(state.FieldSimulatedEndRate, "Rising or falling to", m.EndRate, "the same", "Requests per second at the end."),
			kit.TextField(state.FieldSimulatedTasks, "Requests in all", m.Tasks, state.DefaultSimulatedTasks, ""),
			fileField(state.FieldSimulatedSchedule, "Or a schedule", m.Schedule, state.ActionRemoveSimulatedSchedule, "A CSV of interval start and requests entering."),
			kit.TextField(state.FieldSimulatedObserve, "Share that is logged", m.Observe, "100%", ""),
			kit.TextField(state.FieldSimulatedSeed, "Seed of the simulation", m.Seed, "1", ""),
			h.Div(h.Class("actions"),
				h.Button(h.Type("submit"), h.Class("button primary"), busy, g.Text("Simulate and analyse")),
				kit.ActionButton("button", state.ActionSimulate, "Download the log", h.Data("field", "trace"), busy),
				kit.ActionButton("button", state.ActionSimulate, "Download the true waits", h.Data("field", "truth"), busy),
			),
		),
	)
}
