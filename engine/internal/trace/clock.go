package trace

import (
	"math"
	"strconv"
)

// Second is one second in the nanoseconds that a [Builder] takes.
const Second = 1_000_000_000

// Seconds returns ns, a time on the input's clock, as seconds after origin.
func Seconds(ns, origin int64) float64 { return float64(ns-origin*Second) / Second }

// AppendTime appends x as a decimal on the input's own clock, rounded to the
// nanosecond and without trailing zeros. It appends nothing for NaN.
func (t *Trace) AppendTime(dst []byte, x float64) []byte {
	if math.IsNaN(x) {
		return dst
	}
	if math.Abs(x) >= 1<<53 {
		return strconv.AppendFloat(dst, float64(t.Origin)+x, 'f', -1, 64)
	}
	whole := math.Floor(x)
	sec := t.Origin + int64(whole)
	ns := int64(math.Round((x - whole) * Second))
	if ns == Second {
		sec++
		ns = 0
	}
	if sec < 0 {
		dst = append(dst, '-')
		sec = -sec
		if ns > 0 {
			sec--
			ns = Second - ns
		}
	}
	dst = strconv.AppendInt(dst, sec, 10)
	if ns > 0 {
		dst = append(dst, '.')
	}
	for place := int64(Second / 10); ns > 0; place /= 10 {
		dst = append(dst, byte('0'+ns/place))
		ns %= place
	}
	return dst
}

// FormatTime is [Trace.AppendTime] for messages.
func (t *Trace) FormatTime(x float64) string { return string(t.AppendTime(nil, x)) }
