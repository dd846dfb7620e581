package exercise

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Unit says how a number is shown and typed.
type Unit int

// The units.
const (
	Plain Unit = iota
	Seconds
	Share
)

// A Quantity is a number with its unit.
type Quantity struct {
	Value float64
	Unit  Unit
}

// Findings are an experiment's values, by name.
type Findings map[string]Quantity

// With gives measured values their units. Those that are missing are 0.
func (e *Exercise) With(values map[string]float64) Findings {
	f := Findings{}
	for name, unit := range e.Units() {
		f[name] = Quantity{values[name], unit}
	}
	return f
}

// Evaluate works out names and numbers joined by * and /, from left to right.
func (f Findings) Evaluate(formula string) (Quantity, error) {
	q := Quantity{Value: 1}
	dividing := false
	for {
		end := strings.IndexAny(formula, "*/")
		if end < 0 {
			end = len(formula)
		}
		term, err := f.term(strings.TrimSpace(formula[:end]))
		switch {
		case err != nil:
			return q, err
		case !dividing:
			q = Quantity{q.Value * term.Value, cmp.Or(q.Unit, term.Unit)}
		case term.Unit == q.Unit:
			q = Quantity{q.Value / term.Value, Plain}
		default:
			q.Value /= term.Value
		}
		if end == len(formula) {
			return q, nil
		}
		dividing = formula[end] == '/'
		formula = formula[end+1:]
	}
}

func (f Findings) term(text string) (Quantity, error) {
	if q, ok := f[text]; ok {
		return q, nil
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil && isFinite(x) {
		return Quantity{Value: x}, nil
	}
	return Quantity{}, fmt.Errorf("%.40q is neither a number nor one of this experiment's values, which are %s",
		text, strings.Join(slices.Sorted(maps.Keys(f)), ", "))
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// holds judges two formulas with < or > between them.
func (f Findings) holds(condition string) (bool, error) {
	less, more, found := strings.Cut(condition, "<")
	if !found {
		more, less, found = strings.Cut(condition, ">")
		if !found {
			return false, fmt.Errorf("the condition %.40q needs < or >", condition)
		}
	}
	a, errA := f.Evaluate(less)
	b, errB := f.Evaluate(more)
	return a.Value < b.Value, cmp.Or(errA, errB)
}

func (f Findings) check(conditions []string) error {
	for _, c := range conditions {
		if _, err := f.holds(c); err != nil {
			return err
		}
	}
	return nil
}

// Failing returns the conditions that do not hold.
func (f Findings) Failing(conditions []string) []string {
	return slices.DeleteFunc(slices.Clone(conditions), func(c string) bool {
		ok, _ := f.holds(c) // Parse has checked it
		return ok
	})
}

// Fill replaces each {formula} of a text with its value.
func (f Findings) Fill(text string, show func(Quantity) string) (string, error) {
	var filled strings.Builder
	for {
		before, rest, found := strings.Cut(text, "{")
		filled.WriteString(before)
		if !found {
			return filled.String(), nil
		}
		formula, after, closed := strings.Cut(rest, "}")
		if !closed {
			return "", fmt.Errorf("the { before %.20q is never closed", rest)
		}
		q, err := f.Evaluate(formula)
		if err != nil {
			return "", err
		}
		filled.WriteString(show(q))
		text = after
	}
}
