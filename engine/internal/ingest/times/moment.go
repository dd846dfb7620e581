package times

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A DateOrder says which of day and month comes first in 01/02/2026.
type DateOrder string

// The orders, as --date-order takes them.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

// A Moment is a day, a time of day, or both.
type Moment struct {
	Date
	HasDay, HasClock bool
}

// ParseMoment reads a date or a time of day as people and spreadsheets spell it.
// A date that starts with its day and month in digits needs an order.
func ParseMoment(b []byte, order DateOrder) (m Moment, ok bool) {
	if d, ok := ParseDate(b); ok {
		return Moment{Date: d, HasDay: true, HasClock: len(b) > len("2026-01-31")}, true
	}
	if len(b) >= 15 && b[8] == 'T' && lex.LeadingDigits(b) == 8 && lex.LeadingDigits(b[9:]) == 6 { // 20260131T120000
		b = slices.Concat(b[:11], []byte(":"), b[11:13], []byte(":"), b[13:])
	}
	day := b
	var year []byte
	if colon := bytes.IndexByte(b, ':'); colon >= 0 {
		day = bytes.TrimRight(b[:colon], "0123456789")
		var rest []byte
		m.Local, rest, m.HasClock = cutTimeOfDay(b[len(day):])
		if !m.HasClock {
			return m, false
		}
		year, ok = m.readSuffixes(rest)
		if !ok || len(day) == 0 {
			return m, ok && year == nil && m.Local < 2*Day // timetables count on past 24:00
		}
	}
	start, ok := parseDay(day, year, order)
	ok = ok && m.Local <= Day
	m.Local += start
	m.HasDay = true
	return m, ok
}

// cutTimeOfDay reads 9:05, then optionally seconds and their fraction.
func cutTimeOfDay(b []byte) (ns int64, rest []byte, ok bool) {
	n := lex.LeadingDigits(b)
	if n < 1 || n > 2 || n == len(b) || b[n] != ':' || lex.LeadingDigits(b[n+1:]) != 2 || b[n+1] > '5' {
		return 0, nil, false
	}
	ns = lex.ParseDigits(b[:n])*Hour + lex.ParseDigits(b[n+1:n+3])*Minute
	b = b[n+3:]
	if len(b) == 0 || b[0] != ':' {
		return ns, b, true
	}
	if lex.LeadingDigits(b[1:]) != 2 || lex.ParseDigits(b[1:3]) > 60 {
		return 0, nil, false
	}
	ns += lex.ParseDigits(b[1:3]) * trace.Second
	b = b[3:]
	if len(b) > 1 && lex.IsDigit(b[1]) && (b[0] == '.' || b[0] == ',' || b[0] == ':' && lex.LeadingDigits(b[1:]) == 3) {
		n := lex.LeadingDigits(b[1:])
		place := int64(trace.Second)
		for _, digit := range b[1 : 1+n] {
			place /= 10
			ns += int64(digit-'0') * place
		}
		b = b[1+n:]
	}
	return ns, b, true
}

// readSuffixes reads what may follow a time of day: AM or PM, a zone, and the year.
func (m *Moment) readSuffixes(b []byte) (year []byte, ok bool) {
	if i := bytes.IndexAny(b, "(["); i >= 0 { // the zone again, by its long name
		b = b[:i]
	}
	for word := range bytes.FieldsSeq(b) {
		switch text := strings.ToUpper(strings.ReplaceAll(string(word), ".", "")); {
		case text == "AM" || text == "PM":
			if m.Local >= 13*Hour {
				return nil, false
			}
			m.Local %= 12 * Hour
			if text == "PM" {
				m.Local += 12 * Hour
			}
		case len(word) == 4 && lex.ParseDigits(word) >= 0:
			year = word
		case m.Zoned: // Go follows the offset with its name and a monotonic clock
		default:
			m.Offset, m.Zoned = parseZoneName(text)
			if !m.Zoned && !isZoneAbbreviation(text) {
				return nil, false
			}
		}
	}
	return year, true
}

// parseZoneName reads an offset, GMT+1, or the zones that have one meaning and
// change with the seasons.
func parseZoneName(name string) (offset int64, ok bool) {
	hoursEast := [...]string{0: "PST", "PDT MST", "MDT", "CDT EST", "EDT", 8: "WET", "WEST BST CET", "CEST EET", "EEST"}
	for i, names := range hoursEast {
		if lex.HasWord(names, name) {
			return int64(i-8) * Hour, true
		}
	}
	if len(name) > 3 {
		name = strings.TrimPrefix(strings.TrimPrefix(name, "GMT"), "UTC")
	}
	if len(name) == 2 || len(name) == 5 && name[2] == ':' {
		name = name[:1] + "0" + name[1:]
	}
	offset, ok = parseZone([]byte(name))
	if !ok {
		return 0, false
	}
	return offset, true
}

// isZoneAbbreviation accepts the like of IST, which several zones share. Such a
// time is taken as written.
func isZoneAbbreviation(name string) bool {
	return len(name) >= 3 && len(name) <= 4 && (name[len(name)-1] == 'T' || name == "MSK") && !strings.ContainsAny(name, "0123456789")
}

// parseDay reads the day, month and year in b. A year may be given apart.
func parseDay(b, year []byte, order DateOrder) (midnightNs int64, ok bool) {
	numbers, month, ok := splitDay(b)
	if year != nil {
		numbers = append(numbers, year)
	}
	var y, d []byte
	switch n := len(numbers); {
	case !ok:
		return 0, false
	case n == 1 && month == 0 && len(numbers[0]) == 8:
		y = numbers[0][:4]
		month = lex.ParseDigits(numbers[0][4:6])
		d = numbers[0][6:]
	case n == 2 && month > 0 && len(numbers[0]) == 4:
		y = numbers[0]
		d = numbers[1]
	case n == 2 && month > 0:
		d = numbers[0]
		y = numbers[1]
	case n != 3 || month > 0:
		return 0, false
	case len(numbers[0]) == 4:
		y = numbers[0]
		month = lex.ParseDigits(numbers[1])
		d = numbers[2]
	case order == MonthFirst:
		month = lex.ParseDigits(numbers[0])
		d = numbers[1]
		y = numbers[2]
	case order == DayFirst || bytes.Count(b, []byte(".")) >= 2: // no country writes month.day.year
		d = numbers[0]
		month = lex.ParseDigits(numbers[1])
		y = numbers[2]
	default:
		return 0, false
	}
	fullYear := lex.ParseDigits(y)
	if len(y) == 2 {
		fullYear += 2000
	}
	if len(d) > 2 {
		return 0, false
	}
	return midnight(fullYear, month, lex.ParseDigits(d))
}

// splitDay returns the numbers of a date, and its month if that is a word.
func splitDay(b []byte) (numbers [][]byte, month int64, ok bool) {
	const (
		months = "january february march april may june july august september october november december"
		others = "monday tuesday wednesday thursday friday saturday sunday"
	)
	for len(b) > 0 {
		n := lex.LeadingDigits(b)
		if n > 0 {
			numbers = append(numbers, b[:n])
			b = b[n:]
			continue
		}
		for n < len(b) && b[n]|0x20-'a' < 26 {
			n++
		}
		word := strings.ToLower(string(b[:n]))
		begins := func(name string) bool { return n >= 3 && strings.HasPrefix(name, word) }
		switch {
		case n == 0 && strings.IndexByte(" ,./-_@", b[0]) >= 0, lex.HasWord("t at of st nd rd th", word), lex.WordIndex(others, begins) >= 0:
		case month == 0 && lex.WordIndex(months, begins) >= 0:
			month = int64(lex.WordIndex(months, begins) + 1)
		default:
			return nil, 0, false
		}
		b = b[max(n, 1):]
	}
	return numbers, month, true
}

// IsTimeOfDay reports whether m has no day.
func (m Moment) IsTimeOfDay() bool { return m.HasClock && !m.HasDay }
