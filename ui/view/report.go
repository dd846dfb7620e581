package view

import (
	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/public/styles"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// reportWidth lays the diagram out for a page that is narrow enough to scale down to a phone.
const reportWidth = 720

// Report renders a finished analysis as one HTML file, which has no script and loads nothing.
func Report(shown *state.State) string {
	s := *shown
	s.Width = reportWidth
	s.Selection = state.Selection{}
	s.Classes = state.ClassTable{All: true}
	s.Open = map[string]bool{}
	for tier := range s.Result.Queues {
		s.Open[tierID(tier)] = true
	}
	title := "Sojourn report"
	if !s.Aliases {
		title += ": " + state.NameOf(s.Logs)
	}
	return kit.StillMarkup(h.Doctype(h.HTML(h.Lang("en"),
		h.Head(
			h.Meta(h.Charset("utf-8")),
			h.Meta(g.Attr("http-equiv", "Content-Security-Policy"), h.Content("default-src 'none'; style-src 'unsafe-inline'")),
			h.Meta(h.Name("viewport"), h.Content("width=device-width, initial-scale=1")),
			h.Meta(h.Name("color-scheme"), h.Content("light dark")),
			h.TitleEl(g.Text(title)),
			h.StyleEl(g.Raw(styles.Sheet())),
		),
		h.Body(h.Div(h.ID("app"), h.Class("report"), h.Main(reportContents(&s, title)), colophon())),
	)))
}

func reportContents(s *state.State, title string) g.Node {
	return g.Group{
		heading(title, logFacts(s)),
		status(s),
		evidence(s),
		g.Iff(s.WhatIf.Forecast != nil, func() g.Node { return forecast(s) }),
		g.Iff(s.Comparison.Difference != nil && !s.Aliases, func() g.Node { return difference(s) }),
		trust(s),
		g.If(!s.Result.Rough, checks(s.Result)),
	}
}
