package exercise

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Mark sets a prediction against what the engine measured.
type Mark struct {
	Right bool
	// For a number.
	Predicted, Measured Quantity
	// For choices, by position. None may be right, if the teacher's conditions leave a gap.
	Chosen  int
	Correct []int
}

// Typed returns the unit in which a prediction is typed, and how many of it make one of the engine's.
func (u Unit) Typed() (name string, scale float64) {
	switch u {
	case Seconds:
		return "ms", 1000
	case Share:
		return "%", 100
	case Plain:
	}
	return "", 1
}

// Mark judges an answer as it was typed, or the position of a choice. Whether there is an error
// does not depend on the values, so an answer can be checked before the experiment is run.
func (q *Question) Mark(answer string, f Findings) (Mark, error) {
	if q.Value == "" {
		return q.markChoice(answer, f)
	}
	measured, _ := f.Evaluate(q.Value) // Parse has checked it
	unit, scale := measured.Unit.Typed()
	typed, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(answer), unit)), 64)
	if err != nil || !(typed >= 0 && typed < 1e12) {
		return Mark{}, errors.New("type a number, such as 250 or 2.5")
	}
	predicted := Quantity{typed / scale, measured.Unit}
	right := isFinite(measured.Value) && math.Abs(predicted.Value-measured.Value) <= q.Within*measured.Value
	return Mark{Right: right, Predicted: predicted, Measured: measured}, nil
}

func (q *Question) markChoice(answer string, f Findings) (Mark, error) {
	chosen, err := strconv.Atoi(answer)
	if err != nil || chosen < 0 || chosen >= len(q.Choices) {
		return Mark{}, errors.New("choose one")
	}
	var correct, otherwise []int
	for i, c := range q.Choices {
		if len(c.When) == 0 {
			otherwise = append(otherwise, i)
		} else if len(f.Failing(c.When)) == 0 {
			correct = append(correct, i)
		}
	}
	if correct == nil {
		correct = otherwise
	}
	return Mark{Right: slices.Contains(correct, chosen), Chosen: chosen, Correct: correct}, nil
}
