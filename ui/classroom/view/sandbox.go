package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

func sandbox(s *state.State) g.Node {
	b := s.Sandbox
	return h.Div(h.ID("sandbox"), h.Class("sandbox"),
		h.Header(h.Class("heading"),
			heading(g.Text("Sandbox")),
			h.Nav(h.Class("presets"), h.Aria("label", "Networks to start from"), h.Small(g.Text("Start from")),
				g.Map(state.Presets(), func(p state.Preset) g.Node {
					return h.A(h.Class("chip"), h.Href("#"+p.Link), g.If(p.Link == b.Link, h.Aria("current", "true")), g.Text(p.Name))
				}),
			),
		),
		kit.Card("build", "Build a network", "A task is one request. Each of its visits to a queue is a job.",
			foldedNote(b.Model), trafficEditor(b), queueEditor(b)),
		kit.Card("watch", "Watch the jobs", "The first tasks, slowed down. Press a queue to edit it.",
			g.If(!isAtSampler(b), failure(s.Failure)), stage(s)),
		kit.Card("infer", "Hide tasks, and run the sampler",
			"The sampler is told the network’s shape and how many tasks are missing, but no service times. Sweep after sweep it redraws the hidden jobs, in ways that fit the log.",
			sampler(s), draws(s)),
		posterior(s),
	)
}

// player is a button and a slider, for the section of that id.
func player(b *state.Sandbox, section, subject string, slider g.Node, position string) g.Node {
	verb := "Play"
	if b.Playing == section {
		verb = "Pause"
	} else if b.AtEnd(section) {
		verb = "Replay"
	}
	return h.Div(h.Class("player"),
		kit.ActionButton("button", state.ActionPlay, verb, h.ID("play-"+section), h.Data("field", section), h.Aria("label", verb+" "+subject)),
		slider, h.Small(h.Aria("hidden", "true"), g.Text(position)),
	)
}

func slider(field, label, position string, least, value, most int, more ...g.Node) g.Node {
	return h.Input(h.ID(field), h.Name(field), h.Type("range"), h.Min(strconv.Itoa(least)), h.Max(strconv.Itoa(most)), g.Group(more),
		h.Value(strconv.Itoa(value)), h.Aria("label", label), h.Aria("valuetext", position))
}
