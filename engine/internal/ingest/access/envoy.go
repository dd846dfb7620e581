package access

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Envoy stamps a request's start, and counts milliseconds. Its text is:
//
//	[start] "request" status flags ... received sent duration upstream_time "forwarded" "agent" "id" "authority" "upstream" ...
//
// Istio fills the first gap with fields that vary by version, and the second with the
// cluster, the upstream's local address and the downstream's local address.
var Envoy = Log{
	name: "envoy", learn: learnEnvoy,
	addDuration: `Add duration: "%DURATION%" to Envoy's json_format, or remove the text_format to get the default.`,
	addTime:     `add start_time: "%START_TIME%" to Envoy's json_format`,
	sharpen:     "Log %START_TIME% with no format of its own",
}

type envoyParser struct {
	keys   *keyPicker
	stamps stampReader
	words  []field
}

// An envoyRoute is where a request went.
type envoyRoute struct{ id, authority, upstream, cluster, local []byte }

func learnEnvoy([][]byte, times.Unit) lineParser {
	p := &envoyParser{keys: newKeyPicker(
		"starttime timestamp time", "duration durationms requestduration", "protocol",
		"responsecodedetails upstreamservicetime xenvoyupstreamservicetime",
		"requestid xrequestid", "authority", "upstreamhost", "upstreamcluster", "downstreamlocaladdress", "responsecode",
		"responseflags", methodKeys, targetKeys,
	)}
	return lineParser{parse: func(line []byte, e *entry) {
		if object := lineObject(line); object != nil {
			p.parseObject(object, e)
		} else {
			p.parseText(line, e)
		}
	}}
}

func (p *envoyParser) parseObject(object []byte, e *entry) {
	if !p.keys.pick(object) {
		return
	}
	v := p.keys.values
	start := v[0]
	duration := v[1]
	protocol := v[2]
	ownKey := v[3]
	status := v[9]
	flags := v[10]
	route := envoyRoute{id: v[4], authority: v[5], upstream: v[6], cluster: v[7], local: v[8]}
	e.signed = ownKey != nil || flags != nil || route.cluster != nil || route.upstream != nil && status != nil && lex.ParseDigits(duration) >= 0
	switch {
	case !e.signed && duration == nil:
		e.aside = serverMessages
	case protocol != nil && isUnset(protocol):
		e.aside = tcpConnections
	default:
		e.stamp = p.stamps.read(bytes.Trim(start, "[]"))
		e.duration = parseElapsed(duration, times.Milliseconds)
		e.asked(v[11], v[12], status)
		e.envoyEnding(route.id, flags)
		if route.upstream != nil || route.cluster != nil {
			route.apply(e)
		}
	}
}

func (p *envoyParser) parseText(line []byte, e *entry) {
	stamp, text, rest := p.stamps.cutBracketedDate(line)
	if rest == nil || text[4] != '-' || !bytes.HasPrefix(rest, []byte(` "`)) {
		return
	}
	var closed bool
	p.words, closed = splitWords(p.words[:0], rest)
	if !closed || len(p.words) < 3 || !isStatus(p.words[1].value) {
		return
	}
	if flags := p.words[2]; flags.mark != 0 || lex.IsDigit(flags.value[0]) {
		return
	}
	const counters, headers = 4, 5
	f := p.words[3:]
	for len(f) >= counters+headers && slices.ContainsFunc(f[:3], func(n field) bool { return n.mark != 0 || lex.ParseDigits(n.value) < 0 }) {
		f = f[1:]
	}
	if len(f) < counters+headers || slices.ContainsFunc(f[counters:counters+headers], func(h field) bool { return h.mark != '"' }) {
		return
	}
	e.signed = true
	if bytes.HasPrefix(p.words[0].value, []byte("- - -")) {
		e.aside = tcpConnections
		return
	}
	e.stamp = stamp
	e.duration = parseElapsed(f[2].value, times.Milliseconds)
	e.fields = len(f)
	route := envoyRoute{id: f[6].value, authority: f[7].value, upstream: f[8].value}
	if istio := f[counters+headers:]; len(istio) >= 3 && istio[0].mark == 0 {
		route.cluster = istio[0].value
		route.local = istio[2].value
	}
	e.asked(nil, p.words[0].value, p.words[1].value)
	e.envoyEnding(route.id, p.words[2].value)
	route.apply(e)
}

// envoyEnding takes a client that left before any answer (the flag DC) for a timeout.
func (e *entry) envoyEnding(id, flags []byte) {
	e.request.ID = id
	if string(e.request.Status) == "0" && bytes.Contains(flags, []byte("DC")) {
		e.request.Outcome = trace.Timeout
	}
}

func (r envoyRoute) apply(e *entry) {
	server := r.upstream
	tier := r.cluster
	if server == nil {
		server = r.cluster
	}
	// Istio's clusters are direction|port|subset|service, the last empty when inbound.
	if direction, _, istio := bytes.Cut(r.cluster, []byte("|")); istio {
		inbound := bytes.HasPrefix(direction, []byte("inbound"))
		if inbound && bytes.HasPrefix(server, []byte("127.")) && trace.IsAddress(r.local) {
			server = r.local // an older sidecar reaches its pod over loopback
		}
		tier = r.cluster[bytes.LastIndexByte(r.cluster, '|')+1:]
		if len(tier) == 0 {
			tier = r.authority
		}
		tier = serviceLabel(tier)
		if !isUnset(r.id) && !isUnset(server) {
			e.hop = sidecarHop{id: r.id, inbound: inbound}
		}
	}
	if isUnset(tier) {
		tier = upstreamTierName
	}
	e.proxiedTo(server, tier)
}

// serviceLabel shortens reviews:9080 and reviews.shop.svc.cluster.local alike, so that
// both sides of a hop agree. It is nil for an address.
func serviceLabel(host []byte) []byte {
	if len(host) == 0 || lex.IsDigit(host[0]) || host[0] == '[' {
		return nil
	}
	if end := bytes.IndexAny(host, ".:"); end >= 0 {
		return host[:end]
	}
	return host
}
