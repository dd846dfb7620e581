package spans

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// A spanTag is one of the few things that are kept of a span's or a process's attributes.
type spanTag int

const (
	serviceTag spanTag = iota
	instanceTag
	podTag
	hostTag
	ipTag
	kindTag
	peerServiceTag
	peerSystemTag
	peerHostTag
	peerPortTag
	peerURLTag
	peerIPTag
	samplerTypeTag
	samplerParamTag
	traceStateTag
	warningTag
	nameTag
	routeTag
	methodTag
	pathTag
	queryTag
	statusTag
	messageTag
	httpStatusTag
	rpcStatusTag
	errorTag
	errorTypeTag
	chosenTag // that of --class-by
	tagCount
)

// tagKeys has the keys of OpenTelemetry, old and new, and of OpenTracing.
var tagKeys = [tagCount]string{
	serviceTag:      "service.name",
	instanceTag:     "service.instance.id",
	podTag:          "k8s.pod.name pod.name pod",
	hostTag:         "host.name hostname host.hostname",
	ipTag:           "ip k8s.pod.ip host.ip",
	kindTag:         "span.kind",
	peerServiceTag:  "peer.service service.peer.name",
	peerSystemTag:   "db.system db.system.name db.type messaging.system",
	peerHostTag:     "server.address net.peer.name peer.hostname http.host",
	peerPortTag:     "server.port net.peer.port peer.port",
	peerURLTag:      "url.full http.url",
	peerIPTag:       "network.peer.address net.peer.ip net.sock.peer.addr peer.ipv4",
	samplerTypeTag:  "sampler.type",
	samplerParamTag: "sampler.param",
	traceStateTag:   "w3c.tracestate",
	warningTag:      "@jaeger@warnings",
	routeTag:        "http.route url.template",
	methodTag:       "http.request.method http.method",
	pathTag:         "url.path http.target http.path",
	queryTag:        "db.query.text db.statement sql.query",
	statusTag:       "otel.status_code status.code",
	messageTag:      "otel.status_description status.message",
	httpStatusTag:   "http.response.status_code http.status_code",
	rpcStatusTag:    "rpc.grpc.status_code grpc.status_code",
	errorTag:        "error",
	errorTypeTag:    "error.type",
}

var tagByKey = func() map[string]spanTag {
	tags := map[string]spanTag{}
	for tag, keys := range tagKeys {
		for key := range strings.FieldsSeq(keys) {
			tags[key] = spanTag(tag)
		}
	}
	return tags
}()

// spanTags holds a value for each tag, in space that is reused from span to span.
type spanTags [tagCount][]byte

func (t *spanTags) reset() {
	for i := range t {
		t[i] = t[i][:0]
	}
}

func (t *spanTags) set(tag spanTag, value []byte) {
	if len(value) > 0 && (tag != warningTag || bytes.Contains(value, adjustedBy)) {
		t[tag] = append(t[tag][:0], value...)
	}
}

func (t *spanTags) text(tag spanTag) string {
	name, _ := lex.DecodeName(bytes.TrimSpace(t[tag]))
	return string(name)
}

// noteLegacy warns if text will have to guess an encoding.
func (t *spanTags) noteLegacy(c *collect.Collector, line int) {
	for _, value := range t[:nameTag] {
		if !utf8.Valid(value) {
			c.Note(collect.LegacyNames, line)
			return
		}
	}
}

func (t *spanTags) process() calltree.Process {
	return calltree.Process{Service: t.text(serviceTag), Instance: t.text(instanceTag), Pod: t.text(podTag), Host: t.text(hostTag), Address: t.text(ipTag)}
}

// peer returns whom a client span called: a service or a kind of database, whose
// addresses tell its instances apart, or else an address.
func (t *spanTags) peer() calltree.Process {
	address := cmp.Or(t.text(peerHostTag), string(lex.HostOfURL(bytes.TrimSpace(t[peerURLTag]))), t.text(peerIPTag))
	if port := t.text(peerPortTag); address != "" && port != "" && port != "0" && !strings.HasSuffix(address, ":"+port) {
		address += ":" + port
	}
	address = strings.TrimSuffix(strings.TrimSuffix(address, ":80"), ":443")
	if service := cmp.Or(t.text(peerServiceTag), t.text(peerSystemTag)); service != "" {
		return calltree.Process{Service: service, Address: address}
	}
	return calltree.Process{Service: address}
}

// kind reads OTLP's number, or a name such as SPAN_KIND_SERVER or server.
func (t *spanTags) kind() calltree.Kind {
	text := t[kindTag]
	if n, ok := times.ParseCount(text, false); ok && n <= int64(calltree.Consumer) {
		return calltree.Kind(n)
	}
	for i, name := range [...]string{"internal", "server", "client", "producer", "consumer"} {
		if len(text) >= len(name) && bytes.EqualFold(text[len(text)-len(name):], []byte(name)) {
			return calltree.Internal + calltree.Kind(i)
		}
	}
	return calltree.Unspecified
}

// sampling prefers the tracestate, which later samplers keep up to date.
func (t *spanTags) sampling() calltree.Sampling {
	if chance := thresholdChance(t[traceStateTag]); chance > 0 {
		return calltree.Sampling{Chance: chance}
	}
	switch string(t[samplerTypeTag]) {
	case "const":
		return calltree.Sampling{Chance: 1}
	case "ratelimiting", "lowerbound":
		return calltree.Sampling{Limited: true}
	case "probabilistic":
		const least = 1.0 / (1 << 56)
		if chance, err := strconv.ParseFloat(string(t[samplerParamTag]), 64); err == nil && chance >= least && chance <= 1 {
			return calltree.Sampling{Chance: chance}
		}
	}
	return calltree.Sampling{}
}

// thresholdChance reads ot=th:X in a tracestate, or returns 0. X is the leading
// hex digits of a 56-bit threshold below which a trace is rejected.
func thresholdChance(state []byte) float64 {
	for member := range bytes.SplitSeq(state, []byte(",")) {
		values, isOurs := bytes.CutPrefix(bytes.TrimSpace(member), []byte("ot="))
		for value := range bytes.SplitSeq(values, []byte(";")) {
			if digits, ok := bytes.CutPrefix(value, []byte("th:")); ok && isOurs && len(digits) <= 14 {
				if threshold, err := strconv.ParseUint(string(digits), 16, 64); err == nil {
					scale := uint64(1) << (4 * len(digits))
					return float64(scale-threshold) / float64(scale)
				}
			}
		}
	}
	return 0
}

var adjustedBy = []byte("timestamps were adjusted by ")

// adjustment returns how far Jaeger's query service says that it moved the span.
func (t *spanTags) adjustment() int64 {
	_, text, found := bytes.Cut(t[warningTag], adjustedBy)
	if !found {
		return 0
	}
	by, err := times.ParseDuration(text, &times.DecimalMarks{Decimal: '.'}, times.UnknownUnit)
	if err != nil {
		return 0
	}
	return by
}
