// Package words writes durations, numbers and lists for people to read, in the
// engine's sentences, the command's text and the page.
package words

import (
	"math"
	"strconv"
	"strings"
)

// Fixed has so many decimals. It shows nothing below zero, which only rounding would give.
func Fixed(x float64, decimals int) string {
	return strconv.FormatFloat(max(x, 0), 'f', decimals, 64)
}

// Whole has no decimals.
func Whole(x float64) string { return strconv.FormatFloat(x, 'f', 0, 64) }

// Decimal has one decimal.
func Decimal(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }

// Exact has as many digits as it takes to read x back, and no exponent.
func Exact(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Significant rounds to three digits, and drops trailing zeros: 1230, 12.3, 0.00012.
func Significant(x float64) string { return Exact(Round(x, 3)) }

// Round rounds to so many significant digits.
func Round(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return rounded
}

// Plain has three digits in at most three decimals, keeps all whole digits, and
// drops trailing zeros: 1234, 12.3, 0.012.
func Plain(x float64) string {
	text := strconv.FormatFloat(x, 'f', Decimals(x, 3), 64)
	if strings.Contains(text, ".") {
		text = strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
	}
	return text
}

// Decimals returns how many decimals give x three significant digits, up to most.
func Decimals(x float64, most int) int {
	if !(x > 0) {
		return 0
	}
	return int(min(float64(most), max(0, 2-math.Floor(math.Log10(x)))))
}

// Rate writes a number of requests a second to three digits, without its unit: 1234, 12.0, 0.000120.
func Rate(perSecond float64) string {
	return strconv.FormatFloat(perSecond, 'f', Decimals(perSecond, 9), 64)
}

// PerSecond writes a rate for a label: 1230/s, 12/s.
func PerSecond(rate float64) string { return Significant(rate) + "/s" }

// Percent writes a share in whole percent.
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

// Count groups digits in threes: 12,345.
func Count[N int | int64](n N) string {
	digits := strconv.FormatInt(int64(n), 10)
	sign := len(digits) - len(strings.TrimPrefix(digits, "-"))
	for i := len(digits) - 3; i > sign; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Bytes writes a size exactly, in the largest of GB, MB and bytes that divides it.
func Bytes(n int64) string {
	const mb, gb = 1 << 20, 1 << 30
	switch {
	case n > 0 && n%gb == 0:
		return Count(n/gb) + " GB"
	case n > 0 && n%mb == 0:
		return Count(n/mb) + " MB"
	}
	return Count(n) + " bytes"
}
