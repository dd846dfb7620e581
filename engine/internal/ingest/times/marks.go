package times

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

var (
	errMixedMarks = errors.New("has a different decimal mark from the other numbers in its column; remove any thousands separators")
	errEitherMark = &fault.Input{Code: fault.AmbiguousNumber, Cause: "may have a decimal mark or a thousands separator. Edit that one number and its column will follow: " +
		"add a 0 for a decimal mark (1,2340), or a fraction for a separator (1,234.0 or 1.234,0)"}
)

// DecimalMarks is what a column has shown of how it writes numbers. Only the
// like of 1,234 needs it: other numbers show which mark is which.
type DecimalMarks struct {
	delimiter  byte
	Decimal    byte // 0 until some number shows it
	group      byte // likewise
	doubtful   byte // a mark that was seen only where it could be either
	distrusted bool // the column also has whole numbers, as it would with thousands separators
	scratch    []byte
}

// marksIn returns the marks that a number shows, or the one that could be either.
// Spaces and apostrophes between thousands count as a group mark of ' '.
func marksIn(b []byte) (decimal, group, either byte) {
	_, b = lex.CutSign(b)
	first := lex.LeadingDigits(b)
	marks := 0
	digits := 0
	var last byte
	for b = b[first:]; len(b) > 0; b = b[digits:] {
		r, size := utf8.DecodeRune(b)
		mark := markOf(r, b[0])
		if mark == 0 || lex.LeadingDigits(b[size:]) == 0 {
			break
		}
		if marks > 0 {
			if digits != 3 || group != 0 && group != last || first > 3 {
				return 0, 0, 0
			}
			group = last
		}
		b = b[size:]
		last = mark
		marks++
		digits = lex.LeadingDigits(b)
	}
	switch {
	case last == group || last == ' ':
		if digits != 3 || first > 3 {
			return 0, 0, 0
		}
		return 0, last, 0
	case marks == 1 && digits == 3 && first >= 1 && first <= 3 && (len(b) == 0 || b[0]|0x20 != 'e'):
		return 0, 0, last
	}
	return last, group, 0
}

func markOf(r rune, first byte) byte {
	switch {
	case r == '.' || r == ',':
		return first
	case r == ' ' || r == '\'' || r == '’' || r == '\u00a0' || r == '\u202f' || r == utf8.RuneError && first == 0xa0:
		return ' '
	}
	return 0
}

// observe learns from a number, and returns its marks.
func (m *DecimalMarks) observe(number []byte) (decimal, group, either byte) {
	decimal, group, either = marksIn(number)
	if either != 0 && number[0] == '0' {
		decimal = either
		either = 0
	}
	if m.Decimal == 0 {
		m.Decimal = decimal
	}
	if m.group == 0 {
		m.group = group
	}
	if either != 0 {
		m.doubtful = either
	} else if decimal == 0 && len(number) <= 3 {
		m.distrusted = true
	}
	return decimal, group, either
}

// undecided reports whether the numbers so far could be read in two ways.
func (m *DecimalMarks) undecided() bool {
	// Those who group with points also separate cells with semicolons.
	return m.Decimal == 0 && m.group == 0 && (m.doubtful == ',' || m.doubtful == '.' && m.delimiter == ';')
}

// WithPoint returns a number without thousands separators, and with a decimal
// point. The result is valid until the next call.
func (m *DecimalMarks) WithPoint(number []byte) ([]byte, error) {
	if m.Decimal == '.' && m.group == 0 && isPlainNumber(number) {
		return number, nil
	}
	decimal, group, either := m.observe(number)
	switch {
	case either == 0:
	case either == m.group:
		group = either
	case m.undecided() && (m.distrusted || m.delimiter == ','):
		return nil, errEitherMark
	default:
		decimal = either
	}
	if decimal != 0 && (m.Decimal != 0 && decimal != m.Decimal || decimal == m.group) {
		return nil, errMixedMarks
	}
	if group == 0 && decimal != ',' {
		return number, nil
	}
	m.scratch = m.scratch[:0]
	for len(number) > 0 {
		r, size := utf8.DecodeRune(number)
		switch markOf(r, number[0]) {
		case 0:
			m.scratch = append(m.scratch, number[:size]...)
		case decimal:
			m.scratch = append(m.scratch, '.')
		}
		number = number[size:]
	}
	return m.scratch, nil
}

func isPlainNumber(b []byte) bool {
	b = bytes.TrimPrefix(b[lex.LeadingDigits(b):], []byte("."))
	return lex.LeadingDigits(b) == len(b)
}
