package ingest

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
)

var zipkinFormat = format{
	name:       "zipkin",
	recognises: func(s *source) bool { return sniffSpanJSON(s) == "zipkin" },
	read: func(s *source, out *collector) error {
		return readSpanJSON(s, out, "Zipkin", func(r *spanReader) { r.eachObject(0, func(int) { r.readZipkinSpan() }) })
	},
}

func (r *spanReader) readZipkinSpan() {
	var local zipkinEndpoint
	r.beginSpan()
	r.fields(func(key []byte) {
		switch string(key) {
		case "timestamp":
			r.span.Start = r.instant("timestamp", microseconds)
		case "duration":
			r.duration = r.amount("duration", microseconds)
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

func (r *spanReader) readZipkinEndpoint() (e zipkinEndpoint) {
	text := func() string {
		name, legacy := decodeName(r.scalar())
		if legacy {
			r.out.note(legacyNames, r.line)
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
