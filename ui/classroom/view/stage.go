package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/network"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

// stage is the network at one moment of its simulation. The style sheet moves each job from frame to frame.
func stage(s *state.State) g.Node {
	b := s.Sandbox
	if b.Simulation == nil {
		return h.Figure(h.ID(state.SectionStage), newDiagram(b.Model, s.Narrow).picture(b.Selected, nil, nil))
	}
	model, excerpt := b.Simulated.Model, b.Simulation.Excerpt
	now := excerpt.Until * float64(b.Frame) / state.Frames
	d := newDiagram(model, s.Narrow)
	crowds := crowdsAt(now, model, excerpt.Jobs)
	clock := words.Figure(now) + " of " + words.Figure(excerpt.Until)
	return h.Figure(h.ID(state.SectionStage), g.If(!b.IsSimulated(), h.Class("stale")),
		player(b, state.SectionStage, "the jobs", slider(state.FieldFrame, "Time", clock, 0, b.Frame, state.Frames), clock),
		d.picture(b.Selected, b.Simulation.Loads, d.tokens(now, excerpt.Jobs, crowds)),
		keys(kit.Key("round waiting", "waiting"), kit.Key("round working", "working"), kit.Key("round seat", "a free server"),
			g.If(excerpt.Shared, kit.Key("round sharing", "sharing a processor"))),
		kit.LazyDisclosure(s.Open, "stage-words", "The same in words", func() g.Node {
			items := g.Group{h.Li(g.Text("Tasks enter at " + waysOn(model, network.Start) + "."))}
			for i, q := range model.Queues {
				items = append(items, h.Li(g.Text(q.Name+" ("+structure(q)+") is "+busyness(q, b.Simulation.Loads[i])+", and has "+
					words.Count(len(crowds[i].waiting))+" waiting and "+words.Count(len(crowds[i].served))+" in service. Its tasks go to "+waysOn(model, q.Name)+".")))
			}
			return h.Ul(h.Class("in-words"), items)
		}),
	)
}

func waysOn(model *network.Network, from string) string {
	var ways []string
	for _, to := range model.Destinations() {
		if share, ok := model.Routes[from][to]; ok {
			ways = append(ways, to+" ("+words.Percent(share)+")")
		}
	}
	return strings.Join(ways, ", ")
}
