package ingest

import (
	"bytes"
	"errors"
	"strings"
	"unicode"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

var (
	errNotDuration    = errors.New("is not a number, nor a duration like 122ms, 1m32.05s or 0:00:01.250")
	errHoursOrMinutes = &fault.Input{Code: fault.UnknownUnit, Option: "unit", Cause: "may be hours and minutes, or minutes and seconds: write it as h:mm:ss, or set --unit s for minutes and seconds"}
)

// parseSpelledDuration reads a duration that shows its units: 122 ms, 1m32.05s,
// PT1.5S, 0:00:01.250, or 1 days 02:03:04.
func parseSpelledDuration(b []byte, marks *decimalMarks, given unit) (int64, error) {
	negative, b := cutSign(b)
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
		if total > maxTime {
			return 0, errTooLarge
		}
	}
	if negative {
		total = -total
	}
	return total, nil
}

func parseDurationPart(number []byte, name string, marks *decimalMarks, given unit) (int64, error) {
	if name == "" && bytes.IndexByte(number, ':') > 0 {
		return parseStopwatch(number, given)
	}
	m := measureNamed(name)
	switch name {
	case "m":
		m = measureNamed("min")
	case "dt": // P1DT2H
		m = measureNamed("d")
	}
	if !m.known() || len(number) == 0 {
		return 0, errNotDuration
	}
	number, err := marks.withPoint(number)
	if err != nil {
		return 0, err
	}
	return m.parse(number)
}

// parseStopwatch reads h:mm:ss and m:ss.
func parseStopwatch(b []byte, given unit) (int64, error) {
	parts := bytes.Split(b, []byte(":"))
	last := parts[len(parts)-1]
	ns, err := parseDecimal(last, seconds, true)
	if err != nil || len(parts) > 3 || leadingDigits(last) != 2 {
		return 0, errNotDuration
	}
	if len(parts) == 2 && len(last) == 2 && given != seconds {
		return 0, errHoursOrMinutes
	}
	var minutes int64
	for _, part := range parts[:len(parts)-1] {
		if len(part) > 5 || parseDigits(part) < 0 {
			return 0, errNotDuration
		}
		minutes = minutes*60 + parseDigits(part)
	}
	return minutes*oneMinute + ns, nil
}
