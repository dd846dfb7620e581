package spans_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

// fuzzSpans wants a typed error, or a valid trace that accounts for each trace once:
// a second copy of the file must add no request.
func fuzzSpans(f *testing.F, format string, seeds ...string) {
	for name, of := range spanFixtures {
		if text := readtest.Fixture(f, name); of == format {
			seeds = append(seeds, text, text[:len(text)*3/4])
		}
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = ingest.Peek(ingest.File{Name: "f", Reader: strings.NewReader(text)}, ingest.Options{}) // detection must not panic either
		once, err := readtest.Read(ingest.Options{Format: format}, text)
		if err != nil {
			// An error that names no file is from the check that no importer should fail.
			if input, ok := errors.AsType[*fault.Input](err); !ok || input.File == "" {
				t.Fatalf("unexpected error %v", err)
			}
			return
		}
		twice, err := readtest.Read(ingest.Options{Format: format}, text, text)
		if err != nil {
			t.Fatal(err)
		}
		ids := map[string]bool{}
		for _, id := range once.Trace.IDs {
			ids[id] = true
		}
		if len(ids) != once.Trace.Tasks() || readtest.RequestsFound(twice) != readtest.RequestsFound(once) {
			t.Fatalf("%d ids for %d tasks; %d requests became %d", len(ids), once.Trace.Tasks(), readtest.RequestsFound(once), readtest.RequestsFound(twice))
		}
	})
}

func FuzzOTLP(f *testing.F) {
	fuzzSpans(f, "otlp", otlpOf(`{"traceId":"1","spanId":"1","parentSpanId":"1","traceState":"ot=th:c"`+otlpTimes))
}

func FuzzJaeger(f *testing.F) {
	fuzzSpans(f, "jaeger", jaegerSearch("probabilistic 0.5", "ratelimiting 2"),
		`{"spans":[{"traceID":"1","spanID":"1","startTime":4400000000000000,"duration":9,"warnings":["timestamps were adjusted by -999999h"]}]}`)
}

func FuzzZipkin(f *testing.F) {
	fuzzSpans(f, "zipkin", `[{"traceId":"1","id":"1","parentId":"2","timestamp":1,"duration":4e15},{"traceId":"1","id":"2","parentId":"1","timestamp":4e15,"duration":0}]`)
}

func FuzzSpanTable(f *testing.F) {
	fuzzSpans(f, "spans", "trace;span;parent;pod;start;duration\nt;1;;a-0;1,5;9\nt;2;1;b-0;2;3\nu;1;root;a-0;4;2ms\n")
}
