package access

import (
	"bytes"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// HAProxy is that proxy's HTTP log (its manual, section 8.2.3), after any syslog prefix:
//
//	client [date] frontend backend/server TR/Tw/Tc/Tr/Ta status ...
//
// The date is the request's start and Ta its whole time. Tw is left unread: it is
// HAProxy's own queue only, and misses any wait in a server.
var HAProxy = Log{
	name: "haproxy",
	learn: func([][]byte, times.Unit) lineParser {
		return lineParser{parse: new(haproxyParser).parse}
	},
	misfit: &fault.Input{
		Code:  fault.NoDuration,
		Cause: `this HAProxy log has no HTTP request timers. Add "option httplog" to the frontend (with "mode http"), and remove any log-format that replaces it`,
	},
}

const noRequestReceived collect.Reason = "connection closed before a request"

var (
	haproxyLogASAP = &collect.Remark{Code: "logged_early", Format: `On %s the time stops at the response's headers (%s), so service is underestimated. Remove "option logasap" to log all of it.`}
	haproxyIdle    = &collect.Remark{Code: "slow_clients", Format: "On %s most of the time passed before the request had arrived (%s), so service is overestimated. " +
		"The client was slow or, before HAProxy 1.7, idle on a kept-alive connection."}
)

type haproxyParser struct {
	common commonLine
	server []byte
}

func (p *haproxyParser) parse(line []byte, e *entry) {
	stamp, text, rest := p.common.dates.cutBracketedDate(line)
	// The date has milliseconds and no zone, unlike other servers'.
	if len(text) != len("02/Jan/2006:15:04:05.000") || text[2] != '/' || stamp.whole {
		p.parseOther(line, e)
		return
	}
	e.signed = bytes.IndexByte(line[:len(line)-len(rest)], '"') < 0 // a client can put anything in a URL
	frontend, rest := nextWord(rest)
	if bytes.HasSuffix(frontend, []byte(":")) { // as in "www/1: SSL handshake failure"
		e.aside = serverMessages
		return
	}
	server, rest := nextWord(rest)
	timers, rest := nextWord(rest)
	first, _, _ := bytes.Cut(timers, []byte("/"))
	total := timers[bytes.LastIndexByte(timers, '/')+1:]
	switch slashes := bytes.Count(timers, []byte("/")); {
	case len(rest) == 0 || bytes.IndexByte(server, '/') < 0:
	case slashes == 2:
		e.aside = tcpConnections
	case slashes == 4:
		e.haproxyRequest(stamp, server, first, total, rest)
		e.haproxyAnswer(rest)
	}
}

// parseOther reads the lines of "option httplog clf", and those that are no requests:
//
//	client - - [date] "request" status bytes "" "" port ms "frontend" "backend" "server" TR Tw Tc Tr Ta ...
func (p *haproxyParser) parseOther(line []byte, e *entry) {
	if l := &p.common; l.split(line) && len(l.extras()) > 12 {
		f := l.extras()
		if ms := lex.ParseDigits(f[3].value); ms >= 0 && len(f[3].value) == 3 && f[5].mark == '"' && f[6].mark == '"' && f[7].mark == 0 {
			stamp := l.stamp
			stamp.at += ms * times.Millisecond
			stamp.whole = false
			p.server = append(append(append(p.server[:0], f[5].value...), '/'), f[6].value...)
			e.haproxyRequest(stamp, p.server, f[7].value, f[11].value, line)
			e.signed = e.stamp.known
			l.describe(e)
			e.haproxyEnding(f[12].value)
		}
		return
	}
	switch {
	case bytes.Contains(line, []byte("Connect from ")): // all that is logged without httplog or tcplog
		e.aside = tcpConnections
		e.signed = bytes.HasPrefix(line, []byte("Connect from ")) || bytes.Contains(line, []byte("]: Connect from "))
	case !bytes.Contains(line, []byte(" HTTP/")):
		e.aside = serverMessages
	}
}

func (e *entry) haproxyRequest(start timestamp, server, first, total, rest []byte) {
	total, early := bytes.CutPrefix(total, []byte("+"))
	if lex.ParseDigits(total) < 0 {
		return
	}
	e.stamp = start
	e.duration = parseElapsed(total, times.Milliseconds)
	backend, name, _ := bytes.Cut(server, []byte("/"))
	e.server = server
	e.tier = backend
	const noticeable = 100 * times.Millisecond
	switch receiving := parseElapsed(first, times.Milliseconds); {
	case bytes.HasPrefix(name, []byte("<")): // <NOSRV>, <STATS>: HAProxy itself answered, so this is no replica
		e.tier = server
		if bytes.Contains(rest, []byte(`"<BADREQ>"`)) {
			e.skip = noRequestReceived
		}
	case receiving >= noticeable && receiving > e.duration/2:
		e.caveat = haproxyIdle
	}
	if early {
		e.caveat = haproxyLogASAP
	}
}

// haproxyAnswer reads what follows the timers. A long request is cut short, and so has no closing quote:
//
//	status bytes cookie cookie state connections queues {headers} "request"
func (e *entry) haproxyAnswer(rest []byte) {
	status, rest := nextWord(rest)
	var state []byte
	for range 4 {
		state, rest = nextWord(rest)
	}
	_, request, _ := bytes.Cut(rest, []byte(`"`))
	request, _, _ = bytes.Cut(request, []byte(`"`))
	e.asked(nil, request, status)
	e.haproxyEnding(state)
}

// haproxyEnding reads the termination state: who ended the request, and in which phase. A timer that ran out, or
// a client that left, while the request was in line, connecting or awaiting its answer is a timeout whatever the status.
func (e *entry) haproxyEnding(state []byte) {
	switch {
	case len(state) >= 2 && strings.IndexByte("Ccs", state[0]) >= 0 && strings.IndexByte("QCH", state[1]) >= 0:
		e.request.Outcome = trace.Timeout
	case string(e.request.Status) == "-1":
		e.request.Outcome = trace.Error
	}
}
