package times

import (
	"errors"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Max is the year 2112 as an epoch. It keeps the sum or difference of two times
// within an int64.
const Max = 4_500_000_000 * trace.Second

// These complete a sentence about a number.
var (
	ErrNotNumber = errors.New("is not a number")
	ErrTooLarge  = errors.New("is too large")
)

// ParseDecimal returns a decimal number of units as the nearest nanosecond. It
// never goes through a float, which cannot hold an epoch's nanoseconds. The
// decimal mark is a point, or else a comma if comma is set.
func ParseDecimal(b []byte, u Unit, comma bool) (int64, error) {
	negative, b := lex.CutSign(b)
	whole := b[:lex.LeadingDigits(b)]
	b = b[len(whole):]
	var fraction []byte
	if len(b) > 0 && (b[0] == '.' || comma && b[0] == ',') {
		fraction = b[1 : 1+lex.LeadingDigits(b[1:])]
		b = b[1+len(fraction):]
	}
	exponent, ok := parseExponent(b)
	if !ok || len(whole)+len(fraction) == 0 {
		return 0, ErrNotNumber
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
		if ns >= Max/10 {
			return 0, ErrTooLarge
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
	negative, digits := lex.CutSign(b[1:])
	n := int(lex.ParseDigits(digits))
	if b[0]|0x20 != 'e' || n < 0 || len(digits) > 3 {
		return 0, false
	}
	if negative {
		n = -n
	}
	return n, true
}

// ParseCount reads a whole number that is not negative, also as 12.0 or 1e3.
func ParseCount(b []byte, comma bool) (int64, bool) {
	if n := lex.ParseDigits(b); n >= 0 {
		return n, true
	}
	// In 1,000 and 1.000 the mark may separate thousands.
	if n := lex.LeadingDigits(b); n <= 3 && len(b) == n+4 && lex.ParseDigits(b[n+1:]) >= 0 {
		return 0, false
	}
	n, err := ParseDecimal(b, Seconds, comma)
	return n / trace.Second, err == nil && n >= 0 && n%trace.Second == 0
}
