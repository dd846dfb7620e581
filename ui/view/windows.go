package view

import (
	"strings"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

// windows shows which stretches were fitted, of a log that is span seconds long.
func windows(fitted []engine.Window, span float64) g.Node {
	if len(fitted) == 0 {
		return nil
	}
	full := max(span, fitted[len(fitted)-1].Until)
	var stretches []string
	var parts g.Group
	var end, covered float64
	for _, w := range fitted {
		stretches = append(stretches, words.OffsetFigure(w.From)+" to "+words.OffsetFigure(w.Until))
		parts = append(parts, barPart("before", w.From-end, full), barPart("fitted", w.Until-w.From, full))
		end = w.Until
		covered = covered + w.Until - w.From
	}
	return h.Div(h.ID("windows"), h.Class("windows"),
		h.P(g.Text("Only "+words.Percent(kit.Ratio(covered, full))+" of the log’s "+words.LongFigure(full)+" was fitted, in "+words.Counted(len(fitted), "window")+".")),
		h.Div(h.Class("bar"), h.Aria("hidden", "true"), parts),
		kit.Disclosure("window-list", "The windows", h.P(g.Text(strings.Join(stretches, ", ")))),
	)
}
