package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// source says what is being analysed, and with which settings.
func source(s *state.State) g.Node {
	name := s.Logs[0].Name
	if more := len(s.Logs) - 1; more > 0 {
		name += " and " + kit.CountOf(more, "more file")
	}
	return h.Div(h.ID("source"), h.Class("source"),
		h.H1(h.TabIndex("-1"), g.Text(name)),
		h.P(g.Text(strings.Join(sourceFacts(s), " · "))),
	)
}

func sourceFacts(s *state.State) []string {
	var facts []string
	if in := s.Inspection; in != nil {
		facts = append(facts, kit.CountOf(in.Tasks, "request"), kit.CountOf(len(in.Queues), "queue"), "read as "+in.Format)
	}
	if s.Result != nil && s.Result.Tasks.Hidden > 0 {
		facts[0] += " seen, " + kit.Count(s.Result.Tasks.Hidden) + " more inferred"
	}
	if model := s.Settings.Model; model != nil {
		facts = append(facts, "with "+model.Name)
	}
	return facts
}
