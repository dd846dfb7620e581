package view

import (
	"math"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/network"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

// heading is a screen's h1, which takes the focus when the screen opens.
func heading(contents ...g.Node) g.Node {
	return h.H1(h.ID(state.HeadingScreen), h.TabIndex("-1"), g.Group(contents))
}

func linkButton(class, fragment, label string) g.Node {
	return h.A(h.Class(class), h.Href("#"+fragment), g.Text(label))
}

func keys(entries ...g.Node) g.Node { return h.P(h.Class("keys"), g.Group(entries)) }

func progress(s *state.State) g.Node {
	return h.Div(h.ID(state.SectionProgress), h.Class("progress"), kit.ProgressBar(s.Progress))
}

// failure says why the lab's work ended, and offers another try where one can help.
func failure(f *state.Failure) g.Node {
	if f == nil {
		return nil
	}
	title := "This cannot be run."
	if f.Broke {
		title = "The run broke off."
	}
	return h.Div(h.ID("failure"), h.Class("setback"), h.Role("alert"),
		h.P(h.Strong(g.Text(title)), g.Text(" "+words.Capital(f.Reason)+".")),
		g.If(f.Broke, kit.ActionButton("button", state.ActionRetry, "Try again")),
	)
}

// foldedNote says what became of a model's classes, if it had several.
func foldedNote(n *network.Network) g.Node {
	if n.Folded < 2 {
		return nil
	}
	return h.P(h.ID("folded"), h.Class("setback"), g.Text("The model tells "+words.Count(n.Folded)+" kinds of request apart, and the classroom shows one. "+
		"They were folded together: each queue’s work keeps its mean and its spread, as far as the classroom’s limits allow, and no task has priority."))
}

// quantity gives a number near 1 the decimals that an R-hat needs.
func quantity(q exercise.Quantity) string {
	switch x := q.Value; {
	case !(math.Abs(x) < 1e15):
		return "undefined"
	case q.Unit == exercise.Seconds:
		return words.Figure(x)
	case q.Unit == exercise.Share:
		return words.Percent(x)
	case x >= 100:
		return words.Count(int(math.Round(x)))
	case x > 0.9 && x < 1.1 && x != 1:
		return words.Fixed(x, 3)
	}
	return words.Significant(q.Value)
}

// axisUnit is the title of an axis that goes up to most, and the factor to the unit that it names.
func axisUnit(title string, unit exercise.Unit, most float64) (titled string, scale float64) {
	name, scale := unit.Typed()
	if unit == exercise.Seconds {
		name, scale = words.FigureUnit(most)
	}
	if name != "" {
		title += " (" + name + ")"
	}
	return title, scale
}
