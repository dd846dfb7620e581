package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

func posterior(s *state.State) g.Node {
	const id, title = "posterior", "Reveal the truth"
	b := s.Sandbox
	if b.Outcome == nil {
		return kit.Card(id, title, "Once the sampler has run, its posterior shows here, and you can lay the truth over it.")
	}
	class := "button primary"
	label := title
	tally := ""
	if b.Revealed {
		ranges := b.Outcome.Figures[0].Ranges
		covered := 0
		for _, r := range ranges {
			if r.Covers() {
				covered++
			}
		}
		class, label = "button", "Hide the truth"
		tally = "The truth is inside " + strconv.Itoa(covered) + " of the " + words.Counted(len(ranges), "interval") + ". Expect 9 in 10, over many seeds."
	}
	return kit.Card(id, title, "All the draws together are the posterior: what the log lets you believe, and how firmly.",
		h.Div(h.Class("actions reveal"), kit.ActionButton(class, state.ActionReveal, label, h.ID("reveal")), h.P(h.Role("status"), g.Text(tally))),
		figures(id, b.Outcome.Figures, b.Revealed, s.Open),
	)
}
