package spans

import (
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// OTLP is OpenTelemetry's JSON, as a collector or Tempo writes it.
var OTLP = collect.Format{
	Name:       "otlp",
	Recognises: func(s *source.Source) bool { return sniff(s) == "otlp" },
	Read: func(s *source.Source, out *collect.Collector) error {
		return readJSON(s, out, "OTLP", func(r *jsonReader) { r.eachObject(0, r.readOTLP) })
	},
}

// isOTLPBatches reports whether a key holds spans by resource. Tempo says batches.
func isOTLPBatches(key []byte) bool {
	return string(key) == "resourcespans" || string(key) == "batches"
}

func (r *jsonReader) readOTLP(depth int) {
	r.fields(func(key []byte) {
		switch {
		case isOTLPBatches(key):
			r.items(r.readOTLPResource)
		case isEnvelope(key):
			r.eachObject(depth, r.readOTLP)
		default:
			r.skip()
		}
	})
}

func (r *jsonReader) readOTLPResource() {
	var process int32
	known := false
	r.fields(func(key []byte) {
		switch string(key) {
		case "resource":
			r.tags.reset()
			r.fields(r.spanField)
			process = r.process(&r.tags)
			known = r.err == nil
		case "scopespans", "instrumentationlibraryspans":
			r.items(r.readOTLPScope)
		default:
			r.skip()
		}
	})
	if known || r.err == nil {
		for _, s := range r.pending {
			r.add(s, process)
		}
		r.pending = r.pending[:0]
	}
}

func (r *jsonReader) readOTLPScope() {
	r.fields(func(key []byte) {
		if string(key) == "spans" {
			r.items(r.readOTLPSpan)
		} else {
			r.skip()
		}
	})
}

func (r *jsonReader) readOTLPSpan() {
	r.beginSpan()
	r.fields(func(key []byte) {
		switch string(key) {
		case "starttimeunixnano":
			r.span.Start = r.instant("start", times.Nanoseconds)
		case "endtimeunixnano":
			r.span.End = r.instant("end", times.Nanoseconds)
		default:
			r.spanField(key)
		}
	})
	if r.endSpan() {
		r.pending = append(r.pending, r.span)
	}
}
