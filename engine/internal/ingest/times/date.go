package times

import (
	"bytes"
	"strings"
	"time"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Date is a moment as a file spells it.
type Date struct {
	Local  int64 // nanoseconds since 1970 on the wall clock
	Offset int64 // of that clock from UTC, in nanoseconds
	Zoned  bool  // the offset was written
}

// Unix returns nanoseconds since 1970. A date with no zone is read as UTC.
func (d Date) Unix() int64 { return d.Local - d.Offset }

// ParseDate reads either spelling that cannot mistake a day for a month.
func ParseDate(b []byte) (Date, bool) {
	if d, ok := parseISODate(b); ok {
		return d, true
	}
	return parseLogDate(b)
}

// parseISODate reads 2026-01-31, then optionally a clock time after T or a space.
func parseISODate(b []byte) (Date, bool) {
	if len(b) < 10 || b[4] != '-' && b[4] != '/' || b[7] != b[4] {
		return Date{}, false
	}
	day, ok := midnight(lex.ParseDigits(b[:4]), lex.ParseDigits(b[5:7]), lex.ParseDigits(b[8:10]))
	if !ok || len(b) == 10 {
		return Date{Local: day}, ok
	}
	if b[10] != 'T' && b[10] != 't' && b[10] != ' ' {
		return Date{}, false
	}
	return parseClock(day, b[11:])
}

// parseLogDate reads the 31/Jan/2026:12:00:00 of access logs.
func parseLogDate(b []byte) (Date, bool) {
	if len(b) < 20 || b[2] != '/' || b[6] != '/' || b[11] != ':' {
		return Date{}, false
	}
	name := [3]byte{b[3] | 0x20, b[4] | 0x20, b[5] | 0x20}
	month := strings.Index("janfebmaraprmayjunjulaugsepoctnovdec", string(name[:]))
	day, ok := midnight(lex.ParseDigits(b[7:11]), int64(month/3+1), lex.ParseDigits(b[:2]))
	if !ok || month%3 != 0 {
		return Date{}, false
	}
	return parseClock(day, b[12:])
}

func midnight(year, month, day int64) (int64, bool) {
	if year < 1900 || year > 2110 || month < 1 || month > 12 || day < 1 {
		return 0, false
	}
	t := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	return t.UnixNano(), day <= 28 || t.Day() == int(day)
}

// parseClock reads 12:00, optional seconds with a fraction, and an optional zone.
func parseClock(day int64, b []byte) (Date, bool) {
	if lex.LeadingDigits(b) != 2 || lex.ParseDigits(b[:2]) > 23 {
		return Date{}, false
	}
	ns, b, ok := cutTimeOfDay(b)
	if !ok {
		return Date{}, false
	}
	d := Date{Local: day + ns}
	if len(b) == 0 {
		return d, true
	}
	d.Offset, d.Zoned = parseZone(bytes.TrimPrefix(b, []byte(" ")))
	return d, d.Zoned
}

// parseZone reads Z, UTC, +01, +0100 or +01:00.
func parseZone(b []byte) (offset int64, ok bool) {
	switch string(b) {
	case "Z", "z", "UTC", "GMT":
		return 0, true
	}
	negative, rest := lex.CutSign(b)
	if len(rest) == len(b) || len(rest) < 2 {
		return 0, false
	}
	hours := lex.ParseDigits(rest[:2])
	minutes := int64(0)
	rest = rest[2:]
	if len(rest) > 0 {
		rest = bytes.TrimPrefix(rest, []byte(":"))
		if len(rest) != 2 {
			return 0, false
		}
		minutes = lex.ParseDigits(rest)
	}
	offset = (hours*60 + minutes) * 60 * trace.Second
	if negative {
		offset = -offset
	}
	return offset, hours >= 0 && hours <= 23 && minutes >= 0 && minutes <= 59
}

// StartOfDay returns the midnight at or before ns.
func StartOfDay(ns int64) int64 { return ns - (ns%Day+Day)%Day }
