package access

import "github.com/sojourn/sojourn/engine/internal/ingest/lex"

// A commonLine is a line that starts like the Common Log Format, after any prefix:
//
//	client - user [date] "request" status bytes ...
type commonLine struct {
	dates   stampReader
	stamp   timestamp
	fields  []field // those after the date
	request int     // among the fields
}

// split reports whether the line has that shape.
func (l *commonLine) split(line []byte) bool {
	var rest []byte
	l.stamp, _, rest = l.dates.cutBracketedDate(line)
	if rest == nil {
		return false
	}
	var closed bool
	l.fields, closed = splitFields(l.fields[:0], rest, isNginxLabel)
	for i := 0; closed && i+1 < len(l.fields); i++ {
		if status := l.fields[i+1].value; l.fields[i].mark == '"' && (isStatus(status) || string(status) == "-" && l.fields[i+1].mark == 0) {
			l.request = i
			return true
		}
	}
	return false
}

func (l *commonLine) status() []byte { return l.fields[l.request+1].value }

// describe sets what was asked for, and the answer.
func (l *commonLine) describe(e *entry) {
	e.asked(nil, l.fields[l.request].value, l.status())
	for _, f := range l.fields {
		if f.label != nil && nginxVariableOf(f.label) == requestID {
			e.request.ID = f.value
		}
	}
}

// extras returns the fields after the status and the bytes.
func (l *commonLine) extras() []field { return l.fields[min(len(l.fields), l.request+3):] }

// isStatus also takes the 0 that proxies write when there was no response.
func isStatus(b []byte) bool { return len(b) == 3 && lex.ParseDigits(b) >= 0 || string(b) == "0" }
