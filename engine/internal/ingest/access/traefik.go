package access

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// Traefik stamps a request's start. Its JSON has nanoseconds, and its text adds to the
// combined format:
//
//	count "router" "server URL" 122ms
var Traefik = Log{
	name: "traefik", learn: learnTraefik,
	addDuration: "Add --accesslog.fields.names.Duration=keep to Traefik's options.",
	addTime:     "add --accesslog.fields.names.StartUTC=keep to Traefik's options",
	sharpen:     "Add --accesslog.format=json to Traefik's options, and keep the field StartUTC,",
}

type traefikParser struct {
	keys           *keyPicker
	starts, writes stampReader
	common         commonLine
}

func learnTraefik([][]byte, times.Unit) lineParser {
	p := &traefikParser{keys: newKeyPicker(
		"startutc startlocal", "time", "duration", "serviceaddr backendaddr serviceurl", "servicename backendname",
		"originduration downstreamcontentsize retryattempts", "downstreamstatus originstatus", "requestmethod", "requestpath", "requestxrequestid",
	)}
	return lineParser{parse: func(line []byte, e *entry) {
		if object := lineObject(line); object != nil {
			p.parseObject(object, e)
		} else if p.common.split(line) {
			p.parseText(e)
		}
	}}
}

func (p *traefikParser) parseObject(object []byte, e *entry) {
	if !p.keys.pick(object) {
		return
	}
	v := p.keys.values
	start := v[0]
	written := v[1]
	duration := v[2]
	address := v[3]
	service := v[4]
	status := v[6]
	hasOwnKey := v[5] != nil || status != nil
	if !hasOwnKey && start == nil {
		e.aside = serverMessages
		return
	}
	e.duration = parseElapsed(duration, times.Nanoseconds)
	e.asked(v[7], v[8], status)
	e.request.ID = v[9]
	e.signed = hasOwnKey && (start != nil || hasKey(object, "DownstreamStatus")) ||
		hasKey(object, "StartUTC") && hasKey(object, "RequestMethod")
	e.stamp = p.starts.read(start)
	if start == nil {
		e.stamp = p.writes.read(written)
		e.atEnd = true
	}
	if isUnset(address) {
		address = service
	}
	e.proxiedTo(address, service)
}

func (p *traefikParser) parseText(e *entry) {
	f := p.common.extras()
	e.stamp = p.common.stamp
	n := len(f)
	if n < 6 || lex.ParseDigits(f[n-4].value) < 0 || !bytes.HasSuffix(f[n-1].value, []byte("ms")) {
		return
	}
	router := f[n-3]
	server := f[n-2]
	if (router.mark == '"' || isUnset(router.value)) && (server.mark == '"' || isUnset(server.value)) {
		e.duration = parseSuffixed(f[n-1].value)
		e.signed = e.duration >= 0
		p.common.describe(e)
		e.proxiedTo(server.value, router.value)
	}
}
