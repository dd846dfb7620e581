package ingest

var otlpFormat = format{
	name:       "otlp",
	recognises: func(s *source) bool { return sniffSpanJSON(s) == "otlp" },
	read: func(s *source, out *collector) error {
		return readSpanJSON(s, out, "OTLP", func(r *spanReader) { r.eachObject(0, r.readOTLP) })
	},
}

// isOTLPBatches reports whether a key holds spans by resource. Tempo says batches.
func isOTLPBatches(key []byte) bool {
	return string(key) == "resourcespans" || string(key) == "batches"
}

func (r *spanReader) readOTLP(depth int) {
	r.fields(func(key []byte) {
		switch {
		case isOTLPBatches(key):
			r.items(r.readOTLPResource)
		case isSpanEnvelope(key):
			r.eachObject(depth, r.readOTLP)
		default:
			r.skip()
		}
	})
}

func (r *spanReader) readOTLPResource() {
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

func (r *spanReader) readOTLPScope() {
	r.fields(func(key []byte) {
		if string(key) == "spans" {
			r.items(r.readOTLPSpan)
		} else {
			r.skip()
		}
	})
}

func (r *spanReader) readOTLPSpan() {
	r.beginSpan()
	r.fields(func(key []byte) {
		switch string(key) {
		case "starttimeunixnano":
			r.span.Start = r.instant("start", nanoseconds)
		case "endtimeunixnano":
			r.span.End = r.instant("end", nanoseconds)
		default:
			r.spanField(key)
		}
	})
	if r.endSpan() {
		r.pending = append(r.pending, r.span)
	}
}
