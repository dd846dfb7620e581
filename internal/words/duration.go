package words

import (
	"math"
	"strings"
)

// NoBreakSpace joins a number to its unit on the page.
const NoBreakSpace = "\u00a0"

// Duration is for sentences, with about two digits: 1.2 ms, 12 ms, 120 s, 17 min.
func Duration(seconds float64) string {
	value, unit := seconds, "s"
	switch {
	case seconds >= 2*3600:
		value, unit = seconds/3600, "h"
	case seconds >= 1000:
		value, unit = seconds/60, "min"
	case seconds == 0:
		return "0 s"
	case seconds < 0.9995e-3:
		value, unit = seconds*1e6, "µs"
	case seconds < 0.9995:
		value, unit = seconds*1e3, "ms"
	}
	if value < 9.95 {
		return Decimal(value) + " " + unit
	}
	return Whole(value) + " " + unit
}

// SignedDuration is [Duration] for a change: +12 ms, -1.2 s.
func SignedDuration(seconds float64) string {
	if seconds < 0 {
		return "-" + Duration(-seconds)
	}
	return "+" + Duration(seconds)
}

// Offset writes a time into a trace in seconds, as --from and --until take it.
func Offset(seconds float64) string {
	if seconds < 10 {
		return Duration(max(seconds, 0))
	}
	return Whole(seconds) + " s"
}

// A Unit is a unit of time.
type Unit struct {
	Name    string
	Seconds float64
}

// UnitFor returns the unit in which a time is a comfortable number.
func UnitFor(seconds float64) Unit {
	switch {
	case seconds >= 2*3600:
		return Unit{"h", 3600}
	case seconds >= 600:
		return Unit{"min", 60}
	case seconds >= 1:
		return Unit{"s", 1}
	case seconds >= 1e-3 || seconds == 0:
		return Unit{"ms", 1e-3}
	case seconds >= 1e-6:
		return Unit{"µs", 1e-6}
	}
	return Unit{"ns", 1e-9}
}

// PlainDuration is for a measurement, with three digits and no trailing zeros: 1.23 ms, 1 s, 16.7 min.
func PlainDuration(seconds float64) string {
	unit := UnitFor(seconds)
	return Plain(seconds/unit.Seconds) + " " + unit.Name
}

// Milliseconds is for a table whose heading has the unit: 0.5, 12.3, 123.
func Milliseconds(seconds float64) string {
	if seconds >= 0.09995 {
		return Whole(1000 * seconds)
	}
	return Decimal(1000 * seconds)
}

// FigureUnit picks the unit of [Figure], which keeps to milliseconds where it can.
func FigureUnit(seconds float64) (name string, perSecond float64) {
	switch {
	case seconds >= 0.9995:
		return "s", 1
	case seconds >= 0.9995e-4 || seconds < 1e-9:
		return "ms", 1e3
	}
	return "µs", 1e6
}

// FigureDecimals is how many decimals show three digits of x, and at most two.
func FigureDecimals(x float64) int {
	switch {
	case x >= 99.95 || x < 0.005:
		return 0
	case x >= 9.995:
		return 1
	}
	return 2
}

// Figure is for the page's tiles and columns. It keeps trailing zeros, so that a
// figure does not change its width while a fit runs: 1.20 ms, 100 ms, 1235 s.
func Figure(seconds float64) string {
	unit, perSecond := FigureUnit(seconds)
	x := seconds * perSecond
	return Fixed(x, FigureDecimals(x)) + NoBreakSpace + unit
}

// SignedFigure is [Figure] for a change, with a true minus sign.
func SignedFigure(seconds float64) string {
	if seconds < 0 {
		return "−" + Figure(-seconds)
	}
	return "+" + Figure(seconds)
}

// LongFigure is [Figure] for the length of a log: 7.5 min, 3 days.
func LongFigure(seconds float64) string {
	switch {
	case seconds >= 2*24*3600:
		return Significant(seconds/(24*3600)) + NoBreakSpace + "days"
	case seconds >= 2*3600:
		return Significant(seconds/3600) + NoBreakSpace + "h"
	case seconds >= 120:
		return Significant(seconds/60) + NoBreakSpace + "min"
	}
	return Figure(seconds)
}

// OffsetFigure is [Offset] with enough digits to tell the bins of a short log apart: 0.25 s, 5.05 s, 612 s.
func OffsetFigure(seconds float64) string {
	if seconds < 10 {
		return Significant(math.Round(max(seconds, 0)*1e3)/1e3) + NoBreakSpace + "s"
	}
	return Whole(seconds) + NoBreakSpace + "s"
}

var unitJoiner = strings.NewReplacer(" ms", NoBreakSpace+"ms", " µs", NoBreakSpace+"µs", " s ", NoBreakSpace+"s ", " s,", NoBreakSpace+"s,")

// JoinUnits keeps the durations in a sentence from breaking across lines.
func JoinUnits(sentence string) string { return unitJoiner.Replace(sentence) }
