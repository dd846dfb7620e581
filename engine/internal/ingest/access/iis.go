package access

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// IIS is the W3C extended log. It names its columns in a #Fields line, which recurs whenever
// the server restarts and may then differ. The time is the request's end, in UTC.
var IIS = Log{
	name: "iis",
	learn: func([][]byte, times.Unit) lineParser {
		p := new(iisParser)
		return lineParser{parse: p.parse, field: p.field}
	},
	addDuration: `In IIS Manager, tick "Time Taken (time-taken)" under Logging, Select Fields; or run:

    appcmd set config -section:system.applicationHost/sites /siteDefaults.logFile.logExtFileFlags:"Date,Time,ServerIP,Method,UriStem,HttpStatus,TimeTaken" /commit:apphost`,
	addTime: `tick "Date" and "Time" under Logging, Select Fields in IIS Manager`,
}

var iisDirectives = &collect.Remark{Code: "ignored_directives", Format: "Ignored %s of W3C headers, which start with # (%s)."}

// iisColumns holds positions, or absent. Its width is 0 before the first #Fields.
type iisColumns struct{ width, date, time, taken, server, method, target, status int }

type iisParser struct {
	columns iisColumns
	names   []string // from #Fields
	day     []byte   // from #Date, for a log with no date column
	fields  []field
	text    []byte
	dates   stampReader
}

func (p *iisParser) parse(line []byte, e *entry) {
	if bytes.HasPrefix(line, []byte("#")) {
		p.parseDirective(line, e)
		return
	}
	p.fields = p.fields[:0]
	for word, rest := nextWord(line); len(word) > 0; word, rest = nextWord(rest) {
		p.fields = append(p.fields, field{value: word})
	}
	c := p.columns
	if c.width == 0 && hasDefaultIISFields(p.fields) {
		c = iisColumns{width: len(p.fields), date: 0, time: 1, taken: len(p.fields) - 1, server: 2, method: 3, target: 4, status: len(p.fields) - 4}
		e.signed = true
	} else if len(p.fields) != c.width { // IIS writes + for a space, and other servers quote
		p.fields, _ = splitWords(p.fields[:0], line)
	}
	if c.width == 0 || len(p.fields) != c.width {
		return
	}
	day := p.day
	if c.date != lex.Absent {
		day = p.fields[c.date].value
	}
	if c.time != lex.Absent {
		p.text = append(append(append(p.text[:0], day...), ' '), p.fields[c.time].value...)
		e.stamp = p.dates.read(p.text)
		e.atEnd = true
	}
	if c.taken != lex.Absent {
		// IIS writes whole milliseconds. Others follow the W3C's draft, with decimal seconds.
		taken := p.fields[c.taken].value
		u := times.Milliseconds
		if bytes.IndexByte(taken, '.') >= 0 {
			u = times.Seconds
		}
		e.duration = parseElapsed(taken, u)
		e.endsInDuration = c.taken == c.width-1
	}
	if !isUnset(p.at(c.server)) {
		e.server = p.at(c.server)
		e.tier = collect.OnlyQueue
	}
	e.asked(p.at(c.method), p.at(c.target), p.at(c.status))
}

func (p *iisParser) at(column int) []byte {
	if column == lex.Absent {
		return nil
	}
	return p.fields[column].value
}

func (p *iisParser) field(name string) []byte {
	return p.at(slices.IndexFunc(p.names, func(own string) bool { return strings.EqualFold(own, name) }))
}

func (p *iisParser) parseDirective(line []byte, e *entry) {
	e.aside = iisDirectives
	switch name, rest, _ := bytes.Cut(line, []byte(":")); string(bytes.ToLower(name)) {
	case "#date":
		day, _ := nextWord(rest)
		p.day = append(p.day[:0], day...)
	case "#fields":
		names, _ := splitWords(nil, bytes.ToLower(rest))
		column := func(choices ...string) int {
			for _, choice := range choices {
				if i := slices.IndexFunc(names, func(n field) bool { return string(n.value) == choice }); i >= 0 {
					return i
				}
			}
			return lex.Absent
		}
		p.columns = iisColumns{
			width: len(names), date: column("date", "date-local"), time: column("time", "time-local"),
			taken: column("time-taken", "timetakenms"), server: column("s-computername", "s-ip"),
			method: column("cs-method"), target: column("cs-uri-stem", "cs-uri"), status: column("sc-status"),
		}
		p.names = nil
		for _, name := range names {
			p.names = append(p.names, string(name.value))
		}
		e.signed = column("time-taken", "sc-status", "cs-method", "cs-uri-stem", "c-ip") != lex.Absent
	}
}

// hasDefaultIISFields recognises a line that lost its header, as to grep or tail:
//
//	date time s-ip method path query port user c-ip agent [referer] status substatus win32-status time-taken
func hasDefaultIISFields(f []field) bool {
	n := len(f)
	return (n == 14 || n == 15) && len(f[0].value) == len("2006-01-02") && len(f[1].value) == len("15:04:05") &&
		f[4].value[0] == '/' && lex.ParseDigits(f[6].value) >= 0 && isStatus(f[n-4].value) &&
		!slices.ContainsFunc(f[n-3:], func(number field) bool { return lex.ParseDigits(number.value) < 0 })
}
