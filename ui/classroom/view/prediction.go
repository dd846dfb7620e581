package view

import (
	"slices"
	"strconv"

	g "maragu.dev/gomponents"
	h "maragu.dev/gomponents/html"

	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/state"
	"github.com/sojourn/sojourn/ui/kit"
)

func prediction(s *state.State) g.Node {
	a := s.Attempt
	var questions g.Group
	for i := range a.Exercise.Questions {
		questions = append(questions, question(a, i))
	}
	status := ""
	foot := h.Div(h.Class("actions"), h.Button(h.Type("submit"), h.Class("button primary"), g.Text("Check with the engine")))
	switch {
	case a.Marks != nil:
		status = score(a)
		foot = nil
	case a.Submitted && s.Failure != nil:
		foot = failure(s.Failure)
	case a.Submitted:
		status = "Checking…"
		foot = progress(s)
	}
	return kit.Card("prediction", "Your prediction", "",
		h.P(h.Class("tally"), h.Role("status"), g.Text(status)),
		h.Form(h.Data("submit", state.ActionCheck), questions, foot),
	)
}

func question(a *state.Attempt, i int) g.Node {
	q := &a.Exercise.Questions[i]
	field := state.AnswerField(i)
	var mark *exercise.Mark
	if a.Marks != nil {
		mark = &a.Marks[i]
	}
	var controls, problem g.Node
	if a.Problems != nil {
		problem = kit.Problem(a.Problems[i])
	}
	if q.Value == "" {
		controls = choices(q, field, a.Answers[i], mark)
	} else {
		expected, _ := a.Exercise.With(nil).Evaluate(q.Value) // Parse has checked it
		controls = estimate(q, field, a.Answers[i], expected.Unit, mark)
	}
	return h.FieldSet(h.Class("question"), g.If(a.Submitted, h.Disabled()), h.Legend(h.ID(field+"-ask"), g.Text(q.Ask)), controls, problem)
}

func estimate(q *exercise.Question, field, typed string, unit exercise.Unit, mark *exercise.Mark) g.Node {
	unitName, _ := unit.Typed()
	return h.Div(h.Class("field"),
		h.Div(h.Class("chosen"),
			h.Input(kit.Named(field), h.Type("text"), g.Attr("inputmode", "decimal"), h.Aria("labelledby", field+"-ask "+field+"-unit"), h.Value(typed), kit.Verbatim("")),
			h.Span(h.ID(field+"-unit"), g.Text(unitName)),
			g.Iff(mark != nil, func() g.Node { return judgement(mark.Right, "The engine measured "+quantity(mark.Measured)) }),
		),
		h.Small(h.ID(field+"-hint"), g.Text("Within "+words.Percent(q.Within)+" counts as right.")),
	)
}

func choices(q *exercise.Question, field, chosen string, mark *exercise.Mark) g.Node {
	var rows g.Group
	for i, c := range q.Choices {
		value := strconv.Itoa(i)
		class := "choice"
		var note g.Node
		switch {
		case mark == nil:
		case i == mark.Chosen && mark.Right:
			class = "choice right"
			note = judgement(true, "")
		case i == mark.Chosen:
			class = "choice wrong"
			note = judgement(false, "")
		case slices.Contains(mark.Correct, i):
			class = "choice right"
			note = h.Span(h.Class("judgement right"), g.Text("What the engine found"))
		}
		rows = append(rows, h.Label(h.Class(class),
			h.Input(g.If(i == 0, h.ID(field)), h.Type("radio"), h.Name(field), h.Value(value), g.If(value == chosen, h.Checked())),
			h.Span(g.Text(c.Text)), note,
		))
	}
	return g.Group{rows, g.If(mark != nil && mark.Correct == nil, h.Small(g.Text("None of these held in this run.")))}
}

// judgement says in words what its colour does.
func judgement(right bool, detail string) g.Node {
	class, text := "judgement wrong", "✗ Not this time"
	if right {
		class, text = "judgement right", "✓ Right"
	}
	if detail != "" {
		text += ". " + detail + "."
	}
	return h.Span(h.Class(class), g.Text(text))
}
