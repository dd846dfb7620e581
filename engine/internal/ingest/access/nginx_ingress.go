package access

import (
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// IngressNginx is the default log of Kubernetes' ingress-nginx, which adds to nginx's combined format:
//
//	$request_length $request_time [upstream name] [alternative name] $upstream_addr ...
//
// Early versions have one name. A JSON log has nginx's keys.
var IngressNginx = Log{
	name: "ingress-nginx", learn: learnIngressNginx,
	addDuration: "Remove log-format-upstream from the controller's ConfigMap, or add rt=$request_time to it.",
	sharpen:     "Add msec=$msec to the end of log-format-upstream in the controller's ConfigMap",
}

// requestIDWidth is that of $req_id, which ends the line.
const requestIDWidth = 32

func learnIngressNginx(head [][]byte, given times.Unit) lineParser {
	var l commonLine
	custom := learnNginx(head, given)
	return lineParser{parse: func(line []byte, e *entry) {
		if l.split(line) && parseIngressNginx(&l, e) {
			return
		}
		if len(l.fields) > 0 && l.stamp.known && (string(l.fields[0].value) == "TCP" || string(l.fields[0].value) == "UDP") {
			e.aside = tcpConnections
			return
		}
		custom.parse(line, e)
		e.signed = false
		e.fields = 0 // its fields are counted differently
	}}
}

func parseIngressNginx(l *commonLine, e *entry) bool {
	f := l.extras()
	for len(f) > 2 && (lex.ParseDigits(f[0].value) < 0 || parseTimer(f[1].value) < 0 || f[2].mark != '[') {
		f = f[1:]
	}
	if len(f) < 4 {
		return false
	}
	duration := parseTimer(f[1].value)
	group := f[2].value
	rest := f[3:]
	if rest[0].mark == '[' {
		rest = rest[1:] // a canary's name: its pods are replicas of the same tier
	}
	if len(rest) == 0 {
		return false
	}
	e.signed = true
	l.describe(e)
	e.stamp = l.stamp
	e.atEnd = true
	e.duration = duration
	e.fields = len(l.fields)
	for _, extra := range rest[1:] {
		if at := parseMsec(extra.value); at >= 0 {
			e.stamp.at = at
			e.stamp.whole = false
		} else if len(extra.value) == requestIDWidth && extra.mark == 0 && extra.label == nil {
			e.request.ID = extra.value
		}
	}
	e.nginxUpstream(rest[0].value, group, l.status())
	return true
}
