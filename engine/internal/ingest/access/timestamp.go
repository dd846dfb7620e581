package access

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A timestamp is the time on a line.
type timestamp struct {
	at    int64 // nanoseconds since 1970
	zone  times.Date
	known bool
	whole bool // cut down to a second
}

// A stampReader reads one field of successive lines, as a date or an epoch at any scale.
type stampReader struct {
	text []byte // a busy log repeats each date many times
	last timestamp
}

func (r *stampReader) read(text []byte) timestamp {
	if bytes.Equal(text, r.text) {
		return r.last
	}
	stamp := parseTimestamp(text)
	if !stamp.known {
		return stamp
	}
	// Encoders drop trailing zeros, so a precise clock sometimes shows no fraction.
	dropped := stamp.whole && r.last.at%trace.Second != 0
	stamp.whole = stamp.whole && !dropped
	r.text = append(r.text[:0], text...)
	r.last = stamp
	return stamp
}

func parseTimestamp(text []byte) timestamp {
	const shortestDate = len("2006-01-02 15:04:05")
	if u := times.EpochUnit(text); u != times.UnknownUnit {
		at, err := times.ParseDecimal(text, u, false)
		return timestamp{at: at, known: err == nil, whole: u == times.Seconds && lex.LeadingDigits(text) == len(text)}
	}
	if len(text) < shortestDate || !lex.IsDigit(text[0]) {
		return timestamp{}
	}
	d, ok := times.ParseDate(text)
	return timestamp{at: d.Unix(), zone: d, known: ok, whole: d.Local%trace.Second == 0 && !bytes.ContainsAny(text, ".,")}
}

// cutBracketedDate finds the first date in brackets. rest is nil if there is none.
func (r *stampReader) cutBracketedDate(line []byte) (stamp timestamp, text, rest []byte) {
	const longest = len("02/Jan/2006:15:04:05.000000000 -07:00]")
	if bytes.HasPrefix(line, []byte(`{"`)) {
		return timestamp{}, nil, nil
	}
	for {
		open := bytes.IndexByte(line, '[')
		if open < 0 {
			return timestamp{}, nil, nil
		}
		line = line[open+1:]
		if end := bytes.IndexByte(line[:min(len(line), longest)], ']'); end > 0 && lex.LeadingDigits(line) <= 4 {
			stamp = r.read(line[:end])
			if stamp.known {
				return stamp, line[:end], line[end+1:]
			}
		}
	}
}

// parseElapsed reads a plain number of units, or returns -1.
func parseElapsed(b []byte, u times.Unit) int64 {
	if len(b) == 0 || !lex.IsDigit(b[0]) {
		return -1
	}
	ns, err := times.ParseDecimal(b, u, false)
	if err != nil {
		return -1
	}
	return ns
}

// parseSuffixed reads a duration that names its units, as in 122ms or 1m32.05s, or returns -1.
func parseSuffixed(b []byte) int64 {
	ns, err := times.ParseDuration(b, &times.DecimalMarks{}, times.UnknownUnit)
	if err != nil || ns < 0 {
		return -1
	}
	return ns
}

const msecWidth = len("1700000000.000")

// parseMsec reads an epoch as nginx writes $msec, or returns -1.
func parseMsec(b []byte) int64 {
	if len(b) != msecWidth || times.EpochUnit(b) != times.Seconds {
		return -1
	}
	return parseThreeDecimals(b)
}

// parseTimer reads a duration as nginx writes them, or returns -1.
func parseTimer(b []byte) int64 {
	if len(b) > len("9999999.000") {
		return -1
	}
	return parseThreeDecimals(b)
}

// parseThreeDecimals reads seconds with exactly three decimals, or returns -1.
func parseThreeDecimals(b []byte) int64 {
	point := len(b) - 4
	if point < 1 || b[point] != '.' {
		return -1
	}
	whole := lex.ParseDigits(b[:point])
	ms := lex.ParseDigits(b[point+1:])
	if whole < 0 || ms < 0 {
		return -1
	}
	return whole*trace.Second + ms*times.Millisecond
}
