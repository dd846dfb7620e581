package access

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// An nginxLayout finds the fields of a line without its log_format. A label
// settles what a field is. Otherwise its shape does, which nginx fixes, and
// between fields of one shape the head of the file decides.
type nginxLayout struct {
	width         int  // fields in a usual line
	durationField int  // of those with no label
	guessed       bool // another field could be the duration too
	upstreamField int  // of those with no label
	unsureStatus  bool // what is taken for the status is another number
	proxies       bool // some line names an upstream server

	fields       []field // of the last line parsed
	lastDateText []byte  // a busy log repeats each date many times
	lastDate     times.Date
}

type nginxLine struct {
	end                int64 // trace.Unobserved if the line has no time
	duration           int64 // negative if it has none
	upstream           []byte
	status             []byte
	method, target, id []byte
	date               times.Date
	fields             int

	precise, commonDate, labelledDuration, closed bool
}

// split sets the fields. A label followed by a space belongs to the next value.
func (y *nginxLayout) split(line []byte) (closed bool) {
	y.fields, closed = splitFields(y.fields[:0], line, isNginxLabel)
	for i := 1; i < len(y.fields); i++ {
		before := &y.fields[i-1]
		f := &y.fields[i]
		if n := len(f.value); n > 0 && (f.value[n-1] == 's' || f.value[n-1] == ')') {
			f.value = undressTimer(f.value)
		}
		if f.label != nil {
			continue
		}
		if len(before.value) == 0 && before.label != nil {
			f.label = before.label
		} else if before.label == nil && len(before.value) > 3 && before.value[0] >= 'a' && isNginxLabel(before.value) {
			f.label = before.value
		}
	}
	return closed
}

// undressTimer returns 0.250 for 0.250s and (0.250), and any other value as it is.
func undressTimer(value []byte) []byte {
	if bare := bytes.Trim(value, "(s)"); parseTimer(bare) >= 0 {
		return bare
	}
	return value
}

func (y *nginxLayout) parse(line []byte) nginxLine {
	l := nginxLine{end: trace.Unobserved, duration: -1, closed: y.split(line), fields: len(y.fields)}
	usual := len(y.fields) == y.width
	bareMsec := int64(-1)
	bareTimer := int64(-1)
	looseTimer := int64(-1)
	dated := false
	for i := range y.fields {
		f := &y.fields[i]
		if len(f.value) == 0 {
			continue
		}
		variable := otherVariable
		if f.label != nil {
			variable = nginxVariableOf(f.label)
			if variable == otherVariable {
				continue
			}
		}
		switch variable {
		case requestTime:
			if ns := parseTimer(bytes.TrimSuffix(f.value, []byte("s"))); ns >= 0 {
				l.duration = ns
				l.labelledDuration = true
			}
		case upstreamAddr, maybeUpstreamAddr:
			if lastAddress(f.value) != nil || l.upstream == nil && (variable == upstreamAddr || !bytes.ContainsAny(f.value, "/ ")) {
				l.upstream = f.value
			}
		case status:
			l.status = f.value
		case requestMethod:
			l.method = f.value
		case requestTarget:
			l.noteRequest(f.value)
			if l.target == nil && !classify.IsMethod(f.value) {
				l.target = f.value
			}
		case requestID:
			l.id = f.value
		case maybeRequestTime:
			looseTimer = max(looseTimer, parseTimer(f.value))
		case msec, localTime:
			if ns := parseMsec(f.value); ns >= 0 {
				l.end = ns
				l.precise = true
			} else if ns := parseTimer(f.value); ns >= 0 && variable == localTime { // time= is either
				looseTimer = max(looseTimer, ns)
			} else if !dated {
				dated = y.parseDate(i, &l)
			}
		case upstreamTime:
		case otherVariable:
			switch n := len(f.value); {
			case usual && i == y.upstreamField, !usual && y.upstreamField != lex.Absent && i > 0 && lastAddress(f.value) != nil:
				l.upstream = f.value
			case !lex.IsDigit(f.value[0]):
				l.noteRequest(f.value)
			case n == 3 && l.status == nil:
				l.status = f.value
			case n >= 20:
				dated = dated || y.parseDate(i, &l)
			case n == msecWidth:
				bareMsec = max(bareMsec, parseMsec(f.value))
			case bareTimer < 0 || usual && i == y.durationField:
				if ns := parseTimer(f.value); ns >= 0 {
					bareTimer = ns
				}
			}
		}
	}
	if !l.labelledDuration {
		l.duration = max(bareTimer, looseTimer) // the other is an upstream's
	}
	switch stamp := l.date.Unix(); {
	case l.precise:
	case bareMsec >= 0 && (!dated || bareMsec/trace.Second == stamp/trace.Second):
		l.end = bareMsec
		l.precise = true
	case dated:
		l.end = stamp
	}
	return l
}

// noteRequest takes the first value that looks like a request line or a path, and a method before it.
func (l *nginxLine) noteRequest(value []byte) {
	switch first := value[0]; {
	case l.target != nil:
	case first == '/' || first >= 'A' && first <= 'Z' && isRequestLine(value):
		l.target = value
	case first >= 'A' && first <= 'Z' && classify.IsMethod(value):
		l.method = value
	case l.method != nil && bytes.IndexByte(value, '/') > 0 && bytes.IndexByte(value, ' ') < 0: // with its host
		l.target = value
	}
}

// ParseDate reads field i as $time_local or $time_iso8601. Both end in a numeric
// zone, which tells them from the dates of other servers and of syslog.
func (y *nginxLayout) parseDate(i int, l *nginxLine) bool {
	const localWidth, isoWidth = len("02/Jan/2006:15:04:05 -0700"), len("2006-01-02T15:04:05-07:00")
	text := y.fields[i].value
	if len(text) == localWidth-6 && i+1 < len(y.fields) && len(y.fields[i+1].value) == 5 && cap(text) >= localWidth {
		text = text[:localWidth] // written bare, so that its zone became a field
	}
	if len(text) != localWidth && len(text) != isoWidth {
		return false
	}
	if !bytes.Equal(text, y.lastDateText) {
		stamp := parseTimestamp(text)
		if !stamp.known || !stamp.zone.Zoned || !stamp.whole {
			return false
		}
		y.lastDateText = append(y.lastDateText[:0], text...)
		y.lastDate = stamp.zone
	}
	l.date = y.lastDate
	l.commonDate = len(text) == localWidth
	return true
}
