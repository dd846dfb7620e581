package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// setupPanel is a card on the Setup tab. On other screens it is an aside, and so folded; folded holds its attributes there.
func setupPanel(s *state.State, id, title, hint string, folded g.Node, children ...g.Node) g.Node {
	if isSetupTab(s) {
		return kit.Card(id, title, hint, children...)
	}
	return h.Details(h.ID(id), h.Class("card settings"), folded, h.Summary(h.Strong(g.Text(title)), h.Span(g.Text(hint))), g.Group(children))
}

func isSetupTab(s *state.State) bool { return !isFirstScreen(s) && s.Phase != state.Failed }
