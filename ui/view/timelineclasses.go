package view

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// classColours is how many the style sheet has. ui/charts/timeline.ts hands them out as classColour does.
const classColours = 7

// classColour is grey for a class that the timeline counts among the rest.
func classColour(t *engine.Timeline, name string) string {
	i := slices.IndexFunc(t.Classes, func(line engine.ClassTimeline) bool { return line.Class == name })
	if i < 0 || i >= classColours || name == present.OtherClass {
		return "other"
	}
	return "class-" + strconv.Itoa(i)
}

// classParts are the two charts, by the index that ui/charts knows them by.
var classParts = []struct {
	title string
	of    func(engine.ClassTimeline) []float64
}{
	{"Working", func(line engine.ClassTimeline) []float64 { return line.Service }},
	{"Waiting", func(line engine.ClassTimeline) []float64 { return line.Wait }},
}

func colourSwitch(noun string, byClass bool) g.Node {
	choice := func(field, label string, pressed bool) g.Node {
		return kit.ActionButton("button", state.ActionColour, label, h.ID("colour-"+field), h.Data("field", field), h.Aria("pressed", strconv.FormatBool(pressed)))
	}
	return h.Div(h.ID("colouring"), h.Class("actions choices"), h.Role("group"), h.Aria("label", "Colour the timeline"),
		choice("tier", "By tier", !byClass), choice(state.ByClass, "By "+noun, byClass),
	)
}

// classTimelines shows whose work, and whose waiting, the mean request is made of.
func classTimelines(t *engine.Timeline, noun string) g.Node {
	var figures g.Group
	for index, part := range classParts {
		title := part.title + ", by " + noun
		figures = append(figures, h.Figure(
			h.FigCaption(h.Strong(g.Text(title))),
			chart("classes", index, title+", through the log", func() g.Node { return stillClasses(t, part.of) }),
		))
	}
	return h.Div(h.ID("class-timelines"),
		h.P(h.Class("keys"), g.Map(t.Classes, func(line engine.ClassTimeline) g.Node { return kit.Key(classColour(t, line.Class), line.Class) })),
		figures,
	)
}

func stillClasses(t *engine.Timeline, part func(engine.ClassTimeline) []float64) g.Node {
	stacked := func(of func(engine.ClassTimeline) []float64, bin int) (sum float64) {
		for _, line := range t.Classes {
			sum += of(line)[bin]
		}
		return sum
	}
	var top float64 // the two charts share a scale
	for _, each := range classParts {
		for bin := range t.Rate {
			top = max(top, stacked(each.of, bin))
		}
	}
	unit, perSecond := words.FigureUnit(top)
	return stillBins(t, "Time per request ("+unit+")", kit.NewAxis(top, perSecond), func(bin int, bar binBar) g.Node {
		// Each bar is painted over the foot of the one before.
		height := stacked(part, bin)
		var bars g.Group
		for _, line := range slices.Backward(t.Classes) {
			if seconds := part(line)[bin]; seconds > 0 {
				bars = append(bars, g.El("g", kit.Tooltip(binName(t, bin)+", "+line.Class+": "+words.Figure(seconds)), bar("stacked "+classColour(t, line.Class), height)))
				height = max(height-seconds, 0)
			}
		}
		return bars
	})
}
