package state

import (
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/classroom/link"
)

// An Attempt is a student at an exercise. The experiment runs while they think, and its outcome is shown once Marks are.
type Attempt struct {
	*link.Place
	Link     string // with the seed
	FileName string // if the exercise was opened from a file

	Answers   []string // as typed, or a choice's position
	Problems  []string // by question, if the answers were handed in and one could not be read
	Submitted bool

	Evidence *lab.Figure
	Outcome  *lab.Outcome
	Marks    []exercise.Mark
}

// AnswerField names the control of a question.
func AnswerField(question int) string { return "answer-" + strconv.Itoa(question) }

// Score is how many of the Marks are right.
func (a *Attempt) Score() (right int) {
	for _, m := range a.Marks {
		if m.Right {
			right++
		}
	}
	return right
}

func (a *Attempt) apply(e Event) Effect {
	switch {
	case a.Submitted:
	case e.Type == ActionCheck:
		return a.submit()
	case e.Type == EventEdit:
		for i := range a.Answers {
			if e.Field != AnswerField(i) {
				continue
			}
			a.Answers[i] = e.Value
			if a.Problems != nil {
				a.Problems[i] = ""
			}
		}
	}
	return Effect{}
}

func (a *Attempt) submit() Effect {
	a.Problems = make([]string, len(a.Answers))
	for i, q := range a.Exercise.Questions {
		if _, err := q.Mark(a.Answers[i], a.Exercise.With(nil)); err != nil {
			a.Problems[i] = err.Error()
		}
	}
	if i := slices.IndexFunc(a.Problems, func(p string) bool { return p != "" }); i >= 0 {
		return Effect{Focus: AnswerField(i)}
	}
	a.Submitted = true
	a.Problems = nil
	a.mark()
	return Effect{Focus: HeadingMarks}
}

func (a *Attempt) receive(news *lab.News) Effect {
	switch {
	case news.Evidence != nil:
		a.Evidence = news.Evidence
	case news.Outcome != nil:
		a.Outcome = news.Outcome
		a.mark()
	default:
		return Effect{Only: SectionProgress}
	}
	return Effect{}
}

func (a *Attempt) mark() {
	if !a.Submitted || a.Outcome == nil {
		return
	}
	for i, q := range a.Exercise.Questions {
		m, _ := q.Mark(a.Answers[i], a.Exercise.With(a.Outcome.Values)) // submit has read it
		a.Marks = append(a.Marks, m)
	}
}
