package view

import (
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/kit"
)

func figures(id string, all []lab.Figure, withTruth bool, open map[string]bool) (drawn g.Group) {
	for i := range all {
		drawn = append(drawn, figure(id+"-"+strconv.Itoa(i), &all[i], withTruth, open))
	}
	return drawn
}

func figure(id string, f *lab.Figure, withTruth bool, open map[string]bool) g.Node {
	var picture g.Node
	switch {
	case f.Plots != nil:
		picture = plots(id, f.Plots, withTruth, open)
	case f.Lanes != nil:
		picture = lanes(id, f.Lanes, open)
	case f.Table != nil:
		return h.Figure(h.ID(id), table(f.Title, f.Table))
	case f.Bars != nil:
		picture = bars(f.Bars)
	default:
		picture = ranges(f.Ranges, withTruth)
	}
	return h.Figure(h.ID(id), h.FigCaption(h.Strong(g.Text(f.Title))), picture)
}

func table(title string, t *lab.Table) g.Node {
	return kit.NumberTable(title, t.Columns, g.Map(t.Rows, func(row lab.Row) g.Node {
		cells := make([]string, len(row.Cells))
		for i, cell := range row.Cells {
			cells[i] = quantity(cell)
		}
		return kit.NumberRow(row.Label, cells...)
	}))
}

// bars share one scale, and have their numbers beside them.
func bars(all []lab.Bar) g.Node {
	var longest float64
	for _, b := range all {
		longest = max(longest, b.Wait+b.Service)
	}
	part := func(class string, seconds float64) g.Node {
		return h.Span(h.Class(class), h.Title(words.Figure(seconds)+" "+class), h.Style("width:"+words.Fixed(100*kit.Ratio(seconds, longest), 1)+"%"))
	}
	return h.Dl(h.Class("measures"), g.Map(all, func(b lab.Bar) g.Node {
		return h.Div(h.Dt(g.Text(b.Label)),
			h.Dd(h.Class("bar"), h.Aria("hidden", "true"), part("working", b.Service), part("waiting", b.Wait)),
			h.Dd(h.Class("reading"), kit.Key("working", words.Figure(b.Service)+" working"), kit.Key("waiting", words.Figure(b.Wait)+" waiting")),
		)
	}))
}
