package times

import (
	"bytes"
	"errors"
	"strings"
	"unicode"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

var (
	errNotDuration    = errors.New("is not a number, nor a duration like 122ms, 1m32.05s or 0:00:01.250")
	errHoursOrMinutes = &fault.Input{Code: fault.UnknownUnit, Option: "unit", Cause: "may be hours and minutes, or minutes and seconds: write it as h:mm:ss, or set --unit s for minutes and seconds"}
)

// ParseDuration reads a duration that shows its units: 122 ms, 1m32.05s,
// PT1.5S, 0:00:01.250, or 1 days 02:03:04.
func ParseDuration(b []byte, marks *DecimalMarks, given Unit) (int64, error) {
	negative, b := lex.CutSign(b)
	b = bytes.TrimPrefix(bytes.TrimPrefix(b, []byte("P")), []byte("T"))
	isNumeral := func(r rune) bool { return r >= '0' && r <= '9' || r == '.' || r == ',' || r == ':' }
	var total int64
	for more := true; more; more = len(b) > 0 {
		rest := bytes.TrimLeftFunc(b, isNumeral)
		number := b[:len(b)-len(rest)]
		rest = bytes.TrimSpace(rest)
		b = bytes.TrimLeftFunc(rest, unicode.IsLetter)
		name := strings.ToLower(string(rest[:len(rest)-len(b)]))
		b = bytes.TrimLeft(b, ", ")
		ns, err := parseDurationPart(number, name, marks, given)
		if err != nil {
			return 0, err
		}
		total += ns
		if total > Max {
			return 0, ErrTooLarge
		}
	}
	if negative {
		total = -total
	}
	return total, nil
}

func parseDurationPart(number []byte, name string, marks *DecimalMarks, given Unit) (int64, error) {
	if name == "" && bytes.IndexByte(number, ':') > 0 {
		return parseStopwatch(number, given)
	}
	m := MeasureNamed(name)
	switch name {
	case "m":
		m = MeasureNamed("min")
	case "dt": // P1DT2H
		m = MeasureNamed("d")
	}
	if !m.Known() || len(number) == 0 {
		return 0, errNotDuration
	}
	number, err := marks.WithPoint(number)
	if err != nil {
		return 0, err
	}
	return m.parse(number)
}

// parseStopwatch reads h:mm:ss and m:ss.
func parseStopwatch(b []byte, given Unit) (int64, error) {
	parts := bytes.Split(b, []byte(":"))
	last := parts[len(parts)-1]
	ns, err := ParseDecimal(last, Seconds, true)
	if err != nil || len(parts) > 3 || lex.LeadingDigits(last) != 2 {
		return 0, errNotDuration
	}
	if len(parts) == 2 && len(last) == 2 && given != Seconds {
		return 0, errHoursOrMinutes
	}
	var minutes int64
	for _, part := range parts[:len(parts)-1] {
		if len(part) > 5 || lex.ParseDigits(part) < 0 {
			return 0, errNotDuration
		}
		minutes = minutes*60 + lex.ParseDigits(part)
	}
	return minutes*Minute + ns, nil
}
