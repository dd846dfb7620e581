package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// source says what is being analysed, and with which settings.
func source(s *state.State) g.Node {
	facts := logFacts(s)
	if model := s.Settings.Model; model != nil {
		facts = append(facts, "with "+model.Name)
	}
	if s.Logged != nil {
		facts = append(facts, "with aliases")
	}
	return heading(state.NameOf(s.Logs), facts, g.If(s.IsWindow(), kit.ActionButton("link", state.ActionWholeLog, "Back to the whole log")))
}

func heading(title string, facts []string, more ...g.Node) g.Node {
	return h.Div(h.ID("source"), h.Class("source"),
		h.H1(h.TabIndex("-1"), g.Text(title)),
		h.P(g.Text(strings.Join(facts, " · "))),
		g.Group(more),
	)
}

func logFacts(s *state.State) []string {
	var facts []string
	if in := s.Inspection; in != nil {
		facts = append(facts, words.Counted(in.Tasks, "request"), words.Counted(len(in.Queues), "queue"), "read as "+in.Format)
	}
	if s.Result != nil && s.Result.Tasks.Hidden > 0 {
		facts[0] += " seen, " + words.Count(s.Result.Tasks.Hidden) + " more inferred"
	}
	if in := s.Inspection; in != nil && s.IsWindow() {
		facts = append(facts, "a window of "+words.LongFigure(in.Span)+" that starts "+words.OffsetFigure(in.Offset)+" into the log; times count from there")
	}
	return facts
}
