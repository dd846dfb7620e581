package words

import "strings"

// Ranged writes a value with its interval, unless that is too narrow to show: 12 ms (10 to 15 ms).
func Ranged(format func(float64) string, value, low, high float64) string {
	if format(low) == format(high) {
		return format(value)
	}
	return format(value) + " (" + Between(format, low, high) + ")"
}

// Between writes an interval, with a unit that its ends share only once: 10 to 15 ms.
func Between(format func(float64) string, low, high float64) string {
	from, to := format(low), format(high)
	if from == to {
		return to
	}
	const digits = "0123456789."
	if unit := strings.TrimLeft(from, digits); unit == strings.TrimLeft(to, digits) {
		from = strings.TrimSuffix(from, unit)
	}
	return from + " to " + to
}

// Interval is for a label: 10–15%. It is empty where its ends are the same.
func Interval(low, high, unit string) string {
	if low == high {
		return ""
	}
	return low + "–" + high + unit
}
