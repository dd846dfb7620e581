package view

import (
	"math"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
)

// classDifferences says what each class added to the mean of all requests.
func classDifferences(d *engine.Difference, noun string, open map[string]bool) g.Node {
	if len(d.Classes) == 0 {
		return nil
	}
	classes := present.Movers(d)
	var full float64
	for _, c := range classes {
		full = max(full, math.Abs(c.Load.Mean), math.Abs(c.Service.Mean))
	}
	var rows g.Group
	for _, c := range classes {
		rates, works := present.BeforeAndAfter(c, words.Significant, words.Figure)
		bars := h.Div(h.Aria("hidden", "true"), signedBar("load", c.Load.Mean, full), signedBar("working", c.Service.Mean, full))
		rows = append(rows, timeRow(c.Name, h.Small(g.Text(rates+" a second"), h.Br(), g.Text("Work: "+works)), bars,
			addedCell("By its traffic", c.Load), addedCell("By its work", c.Service)))
	}
	table := func(rows g.Node) g.Node {
		return timeTable(words.Capital(noun), "Saved or added", []string{"By its traffic", "By its work"}, rows)
	}
	first, rest := kit.Lead(rows, shownClassRows)
	return h.Figure(h.ID("class-differences"), h.Class("by-class"),
		h.FigCaption(h.Strong(g.Text("What each "+noun+" added to the mean")), h.Span(h.Class("keys"), kit.Key("load", "traffic"), kit.Key("working", "work"))),
		table(g.Group(first)),
		moreClasses(open, "more-class-differences", noun, rest, table),
	)
}

// signedBar starts from the middle of its row, and goes left for a saving.
func signedBar(class string, seconds, full float64) g.Node {
	return h.Div(h.Class("bar signed"), barPart("before", full+min(seconds, 0), 2*full), barPart(class, math.Abs(seconds), 2*full))
}

func addedCell(title string, e engine.Estimate) g.Node {
	var doubt string
	if e.Low < e.High {
		doubt = words.SignedFigure(e.Low) + " to " + words.SignedFigure(e.High)
	}
	return estimateCell(title, words.SignedFigure(e.Mean), doubt)
}
