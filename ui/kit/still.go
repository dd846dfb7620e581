package kit

import (
	"io"
	"strings"

	g "maragu.dev/gomponents"
)

// stillWriter marks a render that no script will ever patch or answer.
type stillWriter struct{ strings.Builder }

// StillMarkup renders a node for a file, where [Markup] renders it for the page.
func StillMarkup(node g.Node) string {
	var html stillWriter
	_ = g.Group{node}.Render(&html) // a Builder never fails
	return html.String()
}

// Live holds elements that need the page's script, and are left out of a file.
func Live(elements ...g.Node) g.Node {
	return g.NodeFunc(func(w io.Writer) error {
		if _, still := w.(*stillWriter); still {
			return nil
		}
		return g.Group(elements).Render(w)
	})
}

// Still holds elements that only a file has. The page does not pay for making them.
func Still(elements func() g.Node) g.Node {
	return g.NodeFunc(func(w io.Writer) error {
		if _, still := w.(*stillWriter); !still {
			return nil
		}
		return g.Group{elements()}.Render(w)
	})
}
