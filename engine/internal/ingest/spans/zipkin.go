package spans

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// Zipkin is version 2 of Zipkin's JSON.
var Zipkin = collect.Format{
	Name:       "zipkin",
	Recognises: func(s *source.Source) bool { return sniff(s) == "zipkin" },
	Read: func(s *source.Source, out *collect.Collector) error {
		return readJSON(s, out, "Zipkin", func(r *jsonReader) { r.eachObject(0, func(int) { r.readZipkinSpan() }) })
	},
}

func (r *jsonReader) readZipkinSpan() {
	var local zipkinEndpoint
	r.beginSpan()
	r.fields(func(key []byte) {
		switch string(key) {
		case "timestamp":
			r.span.Start = r.instant("timestamp", times.Microseconds)
		case "duration":
			r.duration = r.amount("duration", times.Microseconds)
		case "localendpoint":
			local = r.readZipkinEndpoint()
		case "remoteendpoint":
			remote := r.readZipkinEndpoint()
			r.tags.set(peerServiceTag, []byte(remote.service))
			r.tags.set(peerIPTag, []byte(remote.ip))
			r.tags.set(peerPortTag, []byte(remote.port))
		case "binaryannotations":
			r.fault = "is in Zipkin's version 1 format: download the traces from /api/v2/traces"
			r.skip()
		default:
			r.spanField(key)
		}
	})
	if !r.endSpan() {
		return
	}
	process := r.tags.process()
	process.Service = cmp.Or(local.service, process.Service)
	process.Address = local.ip                              // a tag named ip may be the user's
	if r.span.Kind == calltree.Server && local.port != "" { // a client's port may be new for each connection
		process.Socket = local.ip + ":" + local.port
	}
	r.add(r.span, r.set.Process(process))
}

type zipkinEndpoint struct{ service, ip, port string }

func (r *jsonReader) readZipkinEndpoint() (e zipkinEndpoint) {
	text := func() string {
		name, legacy := lex.DecodeName(r.scalar())
		if legacy {
			r.out.Note(collect.LegacyNames, r.line)
		}
		return string(name)
	}
	r.fields(func(key []byte) {
		switch string(key) {
		case "servicename":
			e.service = text()
		case "ipv4":
			e.ip = cmp.Or(text(), e.ip)
		case "ipv6":
			e.ip = cmp.Or(e.ip, text())
		case "port":
			e.port = text()
		default:
			r.skip()
		}
	})
	return e
}
