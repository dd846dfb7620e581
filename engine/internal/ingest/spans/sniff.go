package spans

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
)

// sniff returns the name of the JSON format of spans that a file starts in,
// if any. It goes by structure: an access log may have a trace id and a span id too.
func sniff(s *source.Source) string {
	r := sniffer{jsonReader: jsonReader{jsonStream: &jsonStream{source: s, window: s.RawHead()}}}
	for c := r.peek(); r.format == "" && (c == '{' || c == '['); c = r.peek() {
		r.eachObject(0, r.sniffObject)
	}
	return r.format
}

type sniffer struct {
	jsonReader
	format   string
	objects  int  // seen so far
	inResult bool // inside the envelope of version 3 of Jaeger's API
}

func (r *sniffer) decide(format string) {
	if r.format == "" {
		r.format = format
	}
	r.fail(errJSONEnds) // nothing more need be read
}

func (r *sniffer) sniffObject(depth int) {
	var traceID, id, zipkinOnly, microStamp, named bool
	envelopeKeys := 0 // of Jaeger's, which is all that a search with no hits returns
	r.objects++
	r.fields(func(key []byte) {
		switch name := string(key); {
		case name == "resourcespans" && r.inResult:
			r.decide("jaeger")
		case name == "batches":
			if r.itemsHave("resource", "scopespans", "instrumentationlibraryspans") {
				r.decide("otlp")
			}
		case name == "resourcespans", name == "resourcemetrics", name == "resourcelogs": // a collector may write all signals to one file
			r.decide("otlp")
		case name == "spans":
			if r.itemsHave("operationname", "processid", "references") {
				r.decide("jaeger")
			}
		case isEnvelope(key):
			r.inResult = name == "result"
			before := r.objects
			r.eachObject(depth, r.sniffObject)
			if name == "data" && r.objects == before {
				envelopeKeys++
			}
		case name == "total", name == "limit", name == "offset", name == "errors":
			envelopeKeys++
			r.skip()
		case name == "traceid":
			traceID = len(r.scalar()) > 0
		case name == "id":
			n := len(r.scalar())
			id = n > 0 && n <= 16
		case name == "timestamp":
			stamp := r.scalar()
			microStamp = len(stamp) == 16 && lex.ParseDigits(stamp) > 0
		default:
			zipkinOnly = zipkinOnly || name == "localendpoint" || name == "remoteendpoint" || name == "binaryannotations"
			named = named || name == "name" || name == "kind" || name == "parentid"
			r.skip()
		}
	})
	if traceID && id && (zipkinOnly || microStamp && named) {
		r.decide("zipkin")
	} else if envelopeKeys == 5 {
		r.decide("jaeger")
	}
}

// itemsHave consumes a value, and reports whether it is a list of objects with one of the keys.
func (r *sniffer) itemsHave(keys ...string) (found bool) {
	r.items(func() {
		r.fields(func(key []byte) {
			found = found || slices.Contains(keys, string(key))
			r.skip()
		})
	})
	return found
}
