package kit

import (
	"cmp"
	"math"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

// DurationInterval is in the unit of the mean and at most its precision, and empty
// where that precision cannot tell its ends apart.
func DurationInterval(e engine.Estimate) string {
	unit, perSecond := words.FigureUnit(e.Mean)
	digits := min(words.FigureDecimals(e.Mean*perSecond), words.FigureDecimals(e.High*perSecond))
	return words.Interval(words.Fixed(e.Low*perSecond, digits), words.Fixed(e.High*perSecond, digits), words.NoBreakSpace+unit)
}

// PercentInterval is empty where its ends round alike.
func PercentInterval(e engine.Estimate) string {
	return words.Interval(words.Fixed(100*e.Low, 0), words.Fixed(100*e.High, 0), "%")
}

// Diagnostics says how well chains agree.
func Diagnostics(rhat, ess float64) string {
	return "R-hat " + words.Fixed(rhat, 3) + " · " + words.Count(int(math.Round(ess))) + " effective draws"
}

// InWords falls back on the engine's own term.
func InWords(labels map[string]string, term string) string {
	return cmp.Or(labels[term], term)
}

// Ratio is 0 for a share of nothing.
func Ratio(part, whole float64) float64 {
	if whole <= 0 {
		return 0
	}
	return part / whole
}
