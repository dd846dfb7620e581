package view

import (
	"maps"
	"slices"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

// notes says what was skipped, repaired or assumed. Questions have their own section.
func notes(in *engine.Inspection, r *engine.Result) g.Node {
	var lines []string
	for _, reason := range slices.Sorted(maps.Keys(in.Skipped)) {
		lines = append(lines, "Skipped "+words.Count(in.Skipped[reason])+": "+reason)
	}
	for _, warning := range r.Warnings {
		if !slices.ContainsFunc(r.Questions, func(q engine.Question) bool { return q.Text == warning }) {
			lines = append(lines, warning)
		}
	}
	if len(lines) == 0 {
		return nil
	}
	return h.Section(h.ID("notes"), h.Class("notes"),
		h.H2(g.Text("Worth knowing")),
		h.Ul(g.Map(lines, func(line string) g.Node { return h.Li(message(line)) })),
	)
}
