package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

const shownFindings = 5

var findingLabels = map[string]string{"overloaded": "Overloaded", "slow": "Slow", "misfit": "Poor fit", "hidden": "Hidden"}

// causeLabels are for the causes that their kind says too little of.
var causeLabels = map[string]string{"class": "Heavy", "timeouts": "Timeouts", "rejections": "Rejected", "fewer_servers": "Short", "pause": "Paused"}

// findings keeps the engine's order: the most time at stake first.
func findings(r *engine.Result, hidden []engine.HiddenQueue) g.Node {
	all := r.Findings
	if len(all)+len(hidden) == 0 {
		return nil
	}
	first, rest := kit.Lead(all, shownFindings)
	return h.Div(h.ID("findings"), h.Class("findings"),
		h.Ol(g.Map(hidden, hiddenFinding), findingItems(r, first)),
		g.If(len(rest) > 0, kit.Disclosure("more-findings", words.Counted(len(rest), "more finding")+", with less time at stake",
			h.Ol(g.Attr("start", strconv.Itoa(len(hidden)+len(first)+1)), findingItems(r, rest)),
		)),
	)
}

func findingItems(r *engine.Result, some []engine.Finding) g.Node {
	return g.Map(some, func(f engine.Finding) g.Node {
		tag := findingTag(f.Kind)
		if label, ok := causeLabels[f.Cause]; ok {
			tag = labelledTag(f.Kind, label)
		}
		return h.Li(tag, h.Span(message(f.Text), classLink(r, f.Class)))
	})
}

func findingTag(kind string) g.Node { return labelledTag(kind, kit.InWords(findingLabels, kind)) }

func labelledTag(kind, label string) g.Node {
	return h.Span(h.Class("tag"), h.Data("kind", kind), g.Text(label))
}
