package access

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Heroku is the log of its router, which writes a line when a request ends, among the application's own:
//
//	time heroku[router]: at=info method=GET path="/" ... dyno=web.1 connect=1ms service=18ms status=200
//
// Despite its name, service holds any wait inside the dyno.
var Heroku = Log{
	name: "heroku",
	learn: func([][]byte, times.Unit) lineParser {
		return lineParser{parse: new(herokuParser).parse}
	},
	addTime: `export it with the full timestamp at the start of each line, as "heroku logs" does`,
	sharpen: `Export the log with fractions of a second, as "heroku logs" does,`,
}

type herokuParser struct{ fields []field }

func (p *herokuParser) parse(line []byte, e *entry) {
	at := bytes.Index(line, []byte("at="))
	if at < 0 || bytes.IndexByte(line[:at], '"') >= 0 || !bytes.Contains(line, []byte(" dyno=")) {
		if !bytes.Contains(line, []byte("heroku[router]")) {
			e.aside = serverMessages
		}
		return
	}
	var dyno, connect, service, status []byte
	p.fields, _ = splitFields(p.fields[:0], line[at:], func([]byte) bool { return false })
	for _, f := range p.fields {
		switch string(f.label) {
		case "dyno":
			dyno = f.value
		case "connect":
			connect = f.value
		case "service":
			service = f.value
		case "status":
			status = f.value
		case "method":
			e.request.Method = f.value
		case "path":
			e.request.Text = f.value
		case "request_id":
			e.request.ID = f.value
		case "code":
			if string(f.value) == "H12" || string(f.value) == "H27" { // the router's 503 for a timeout, and a client that left
				e.request.Outcome = trace.Timeout
			}
		}
	}
	if connect == nil || service == nil || status == nil {
		return
	}
	e.signed = true
	e.request.Status = status
	e.atEnd = true
	e.stamp = herokuStamp(line[:at])
	connecting := parseHerokuTimer(connect)
	serving := parseHerokuTimer(service)
	switch {
	case len(dyno) == 0: // H10, H14 and the like
		e.skip = noLiveServer
	case connecting >= 0 && serving >= 0 && len(connect)+len(service) > 0:
		e.duration = connecting + serving
		e.server = dyno
		e.tier = dyno
		if end := bytes.IndexAny(dyno, ".-"); end > 0 {
			e.tier = dyno[:end]
		}
	}
}

// parseHerokuTimer reads 18ms, 18, or nothing for a phase that was not reached.
func parseHerokuTimer(b []byte) int64 {
	if len(b) == 0 {
		return 0
	}
	return parseElapsed(bytes.TrimSuffix(b, []byte("ms")), times.Milliseconds)
}

// herokuStamp takes the last of the most precise dates: a drain puts its own first.
func herokuStamp(prefix []byte) (best timestamp) {
	for word, rest := nextWord(prefix); len(word) > 0; word, rest = nextWord(rest) {
		if lex.LeadingDigits(word) != len("2006") {
			continue
		}
		if clock, _ := nextWord(rest); len(word) == len("2006-01-02") && len(clock) > 0 {
			word = word[:len(word)+1+len(clock)] // a space in place of the T
		}
		if stamp := parseTimestamp(word); stamp.known && (!best.known || best.whole || !stamp.whole) {
			best = stamp
		}
	}
	return best
}
