package view

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sojourn/sojourn/engine"
)

const noBreakSpace = "\u00a0"

// timeUnit picks the unit in which seconds reads best.
func timeUnit(seconds float64) (name string, perSecond float64) {
	switch {
	case seconds >= 0.9995:
		return "s", 1
	case seconds >= 0.9995e-4 || seconds < 1e-9:
		return "ms", 1e3
	}
	return "µs", 1e6
}

// decimals is how many a number needs to show three digits, and at most two.
func decimals(x float64) int {
	switch {
	case x >= 99.95 || x < 0.005:
		return 0
	case x >= 9.995:
		return 1
	}
	return 2
}

func fixed(x float64, decimals int) string {
	return strconv.FormatFloat(max(x, 0), 'f', decimals, 64)
}

func duration(seconds float64) string {
	unit, perSecond := timeUnit(seconds)
	x := seconds * perSecond
	return fixed(x, decimals(x)) + noBreakSpace + unit
}

// longDuration is for the length of a log.
func longDuration(seconds float64) string {
	switch {
	case seconds >= 2*24*3600:
		return significant(seconds/(24*3600)) + noBreakSpace + "days"
	case seconds >= 2*3600:
		return significant(seconds/3600) + noBreakSpace + "h"
	case seconds >= 120:
		return significant(seconds/60) + noBreakSpace + "min"
	}
	return duration(seconds)
}

// offset is a moment of the log, in the seconds that From and Until take.
func offset(seconds float64) string {
	if seconds < 10 {
		return significant(math.Round(max(seconds, 0)*1e3)/1e3) + noBreakSpace + "s"
	}
	return fixed(seconds, 0) + noBreakSpace + "s"
}

// step is for a clock's resolution, which is a round number.
func step(seconds float64) string {
	if seconds < 0.9995e-6 {
		return significant(seconds*1e9) + noBreakSpace + "ns"
	}
	unit, perSecond := timeUnit(seconds)
	return significant(seconds*perSecond) + noBreakSpace + unit
}

// significant rounds to three digits, and drops trailing zeros.
func significant(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// durationInterval is in the unit of the mean and at most its precision, and empty
// where that precision cannot tell its ends apart.
func durationInterval(e engine.Estimate) string {
	unit, perSecond := timeUnit(e.Mean)
	digits := min(decimals(e.Mean*perSecond), decimals(e.High*perSecond))
	return interval(fixed(e.Low*perSecond, digits), fixed(e.High*perSecond, digits), noBreakSpace+unit)
}

func percent(share float64) string { return fixed(100*share, 0) + "%" }

// probability never rounds a doubt away.
func probability(p float64) string {
	switch {
	case p < 0.005:
		return "under 1%"
	case p >= 0.995:
		return "over 99%"
	}
	return percent(p)
}

func percentInterval(e engine.Estimate) string {
	return interval(fixed(100*e.Low, 0), fixed(100*e.High, 0), "%")
}

func interval(low, high, unit string) string {
	if low == high {
		return ""
	}
	return low + "–" + high + unit
}

// count groups digits in threes.
func count(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func countOf(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return count(n) + " " + noun
}

func perSecondRate(rate float64) string { return significant(rate) + "/s" }

// listed joins names as a sentence does, and counts those past the first few.
func listed(names []string) string {
	const mostNamed = 6
	names, rest := lead(names, mostNamed)
	if len(rest) > 0 {
		return strings.Join(names, ", ") + " and " + count(len(rest)) + " more"
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

func diagnostics(rhat, ess float64) string {
	return "R-hat " + fixed(rhat, 3) + " · " + count(int(math.Round(ess))) + " effective draws"
}

// capitalised starts a sentence with one of the page's own error messages.
func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// inWords falls back on the engine's own term.
func inWords(words map[string]string, term string) string {
	return cmp.Or(words[term], term)
}
