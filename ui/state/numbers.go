package state

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Each of these parses what was typed, or else states the rule that it breaks.

func broken(rule, text string) error { return errors.New(rule + ", not " + strconv.Quote(text)) }

// positive is a finite number above 0.
func positive(text, rule string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err == nil && x > 0 && !math.IsInf(x, 0) {
		return x, nil
	}
	return 0, broken(rule, text)
}

func isBlank(text string) bool { return strings.TrimSpace(text) == "" }

// optional is a positive number, or 0 if there is no text.
func optional(text, rule string) (float64, error) {
	if isBlank(text) {
		return 0, nil
	}
	return positive(text, rule)
}

// whole is an optional number with no fraction.
func whole(text, rule string) (int, error) {
	x, err := optional(text, rule)
	if x != math.Trunc(x) || x > math.MaxInt32 {
		return 0, broken(rule, text)
	}
	return int(x), err
}

// share is optional, at most 1, and may be a percentage.
func share(text, what string) (float64, error) {
	number, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, err := optional(number, "")
	if isPercent {
		x /= 100
	}
	if err != nil || x > 1 || x == 0 && isPercent {
		return 0, broken(what+" must be above 0 and at most 1, such as 0.1 or 10%", text)
	}
	return x, nil
}

// seed is nil if there is no text. JavaScript's numbers are exact up to 53 bits.
func seed(text string) (*uint64, error) {
	if isBlank(text) {
		return nil, nil
	}
	n, err := strconv.ParseUint(strings.TrimSpace(text), 10, 53)
	if err != nil {
		return nil, broken("the seed must be a whole number of up to 15 digits", text)
	}
	return &n, nil
}
