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
	var items g.Group
	for _, reason := range slices.Sorted(maps.Keys(in.Skipped)) {
		items = append(items, h.Li(message("Skipped "+words.Count(in.Skipped[reason])+": "+reason)))
	}
	for _, note := range r.Notes {
		if note.Code != "question" {
			items = append(items, h.Li(messageAbout(note.Option, note.Text)))
		}
	}
	if len(items) == 0 {
		return nil
	}
	return h.Section(h.ID("notes"), h.Class("notes"), h.H2(g.Text("Worth knowing")), h.Ul(items))
}

// ownNotes shows those of a forecast or a detection, less the fit's, which the page shows once.
func ownNotes(all []engine.Note, r *engine.Result) g.Node {
	return g.Map(all, func(note engine.Note) g.Node { return g.If(!slices.Contains(r.Notes, note), caution(note)) })
}

func caution(note engine.Note) g.Node {
	return h.P(h.Class("caution"), messageAbout(note.Option, note.Text))
}
