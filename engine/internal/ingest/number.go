package ingest

import (
	"errors"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// maxTime, the year 2112 as an epoch, keeps the sum or difference of two times
// within an int64.
const maxTime = 4_500_000_000 * trace.Second

var (
	errNotNumber = errors.New("is not a number")
	errTooLarge  = errors.New("is too large")
)

// parseDecimal returns a decimal number of units as the nearest nanosecond. It
// never goes through a float, which cannot hold an epoch's nanoseconds. The
// decimal mark is a point, or else a comma if comma is set.
func parseDecimal(b []byte, u unit, comma bool) (int64, error) {
	negative, b := cutSign(b)
	whole := b[:leadingDigits(b)]
	b = b[len(whole):]
	var fraction []byte
	if len(b) > 0 && (b[0] == '.' || comma && b[0] == ',') {
		fraction = b[1 : 1+leadingDigits(b[1:])]
		b = b[1+len(fraction):]
	}
	exponent, ok := parseExponent(b)
	if !ok || len(whole)+len(fraction) == 0 {
		return 0, errNotNumber
	}
	digit := func(i int) int64 {
		switch {
		case i >= 0 && i < len(whole):
			return int64(whole[i] - '0')
		case i >= len(whole) && i < len(whole)+len(fraction):
			return int64(fraction[i-len(whole)] - '0')
		}
		return 0
	}
	var ns int64
	places := len(whole) + int(u) + exponent
	for i := range places {
		if ns >= maxTime/10 {
			return 0, errTooLarge
		}
		ns = ns*10 + digit(i)
	}
	if digit(places) >= 5 {
		ns++
	}
	if negative {
		ns = -ns
	}
	return ns, nil
}

// parseExponent reads what follows a number's digits: nothing, or the like of e-3.
func parseExponent(b []byte) (int, bool) {
	if len(b) == 0 {
		return 0, true
	}
	negative, digits := cutSign(b[1:])
	n := int(parseDigits(digits))
	if b[0]|0x20 != 'e' || n < 0 || len(digits) > 3 {
		return 0, false
	}
	if negative {
		n = -n
	}
	return n, true
}

// parseCount reads a whole number that is not negative, also as 12.0 or 1e3.
func parseCount(b []byte, comma bool) (int64, bool) {
	if n := parseDigits(b); n >= 0 {
		return n, true
	}
	// In 1,000 and 1.000 the mark may separate thousands.
	if n := leadingDigits(b); n <= 3 && len(b) == n+4 && parseDigits(b[n+1:]) >= 0 {
		return 0, false
	}
	n, err := parseDecimal(b, seconds, comma)
	return n / trace.Second, err == nil && n >= 0 && n%trace.Second == 0
}
