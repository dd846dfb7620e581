package kit

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sojourn/sojourn/engine"
)

// NoBreakSpace joins a number to its unit.
const NoBreakSpace = "\u00a0"

// TimeUnit picks the unit in which seconds reads best.
func TimeUnit(seconds float64) (name string, perSecond float64) {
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

// Fixed shows nothing below zero, which only rounding would give.
func Fixed(x float64, decimals int) string {
	return strconv.FormatFloat(max(x, 0), 'f', decimals, 64)
}

// Duration has three digits, in the unit that reads best.
func Duration(seconds float64) string {
	unit, perSecond := TimeUnit(seconds)
	x := seconds * perSecond
	return Fixed(x, decimals(x)) + NoBreakSpace + unit
}

// LongDuration is for the length of a log.
func LongDuration(seconds float64) string {
	switch {
	case seconds >= 2*24*3600:
		return Significant(seconds/(24*3600)) + NoBreakSpace + "days"
	case seconds >= 2*3600:
		return Significant(seconds/3600) + NoBreakSpace + "h"
	case seconds >= 120:
		return Significant(seconds/60) + NoBreakSpace + "min"
	}
	return Duration(seconds)
}

// Offset is a moment of the log, in the seconds that From and Until take.
func Offset(seconds float64) string {
	if seconds < 10 {
		return Significant(math.Round(max(seconds, 0)*1e3)/1e3) + NoBreakSpace + "s"
	}
	return Fixed(seconds, 0) + NoBreakSpace + "s"
}

// Step is for a clock's resolution, which is a round number.
func Step(seconds float64) string {
	if seconds < 0.9995e-6 {
		return Significant(seconds*1e9) + NoBreakSpace + "ns"
	}
	unit, perSecond := TimeUnit(seconds)
	return Significant(seconds*perSecond) + NoBreakSpace + unit
}

// Significant rounds to three digits, and drops trailing zeros.
func Significant(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// DurationInterval is in the unit of the mean and at most its precision, and empty
// where that precision cannot tell its ends apart.
func DurationInterval(e engine.Estimate) string {
	unit, perSecond := TimeUnit(e.Mean)
	digits := min(decimals(e.Mean*perSecond), decimals(e.High*perSecond))
	return Interval(Fixed(e.Low*perSecond, digits), Fixed(e.High*perSecond, digits), NoBreakSpace+unit)
}

// Percent is whole.
func Percent(share float64) string { return Fixed(100*share, 0) + "%" }

// Probability never rounds a doubt away.
func Probability(p float64) string {
	switch {
	case p < 0.005:
		return "under 1%"
	case p >= 0.995:
		return "over 99%"
	}
	return Percent(p)
}

// PercentInterval is empty where its ends round alike.
func PercentInterval(e engine.Estimate) string {
	return Interval(Fixed(100*e.Low, 0), Fixed(100*e.High, 0), "%")
}

// Interval is empty where its ends are the same.
func Interval(low, high, unit string) string {
	if low == high {
		return ""
	}
	return low + "–" + high + unit
}

// Count groups digits in threes.
func Count(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// CountOf adds a noun, singular or plural.
func CountOf(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// PerSecondRate is for requests.
func PerSecondRate(rate float64) string { return Significant(rate) + "/s" }

// Listed joins names as a sentence does, and counts those past the first few.
func Listed(names []string) string {
	const mostNamed = 6
	names, rest := Lead(names, mostNamed)
	if len(rest) > 0 {
		return strings.Join(names, ", ") + " and " + Count(len(rest)) + " more"
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// Diagnostics says how well chains agree.
func Diagnostics(rhat, ess float64) string {
	return "R-hat " + Fixed(rhat, 3) + " · " + Count(int(math.Round(ess))) + " effective draws"
}

// Capitalised starts a sentence with one of the page's own error messages.
func Capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// InWords falls back on the engine's own term.
func InWords(words map[string]string, term string) string {
	return cmp.Or(words[term], term)
}

// Ratio is 0 for a share of nothing.
func Ratio(part, whole float64) float64 {
	if whole <= 0 {
		return 0
	}
	return part / whole
}
