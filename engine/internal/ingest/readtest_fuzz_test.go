package ingest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// readAnything wants an input error, or a result whose warnings tell of every
// request that is not a task. It returns nil for an error.
func readAnything(t *testing.T, opts Options, text string) *Result {
	t.Helper()
	_, peekErr := Peek(File{"f", strings.NewReader(text)}, opts)
	r, err := readTexts(opts, text)
	if err != nil {
		if _, ok := errors.AsType[*fault.Input](err); !ok {
			t.Fatalf("untyped error %v for %q", err, text)
		}
		return nil
	}
	told := 0
	for _, warning := range warningsOf(r) {
		var n int
		if _, err := fmt.Sscanf(warning, "Skipped %d", &n); err == nil {
			told += n
		}
	}
	if peekErr != nil || requestsFound(r) != r.Trace.Tasks()+told {
		t.Fatalf("skipped %v, warnings %q and preview error %v for %q", r.Skipped, warningsOf(r), peekErr, text)
	}
	return r
}

func fuzzFiles(f *testing.F, format string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) { readAnything(t, Options{Format: format}, text) })
}
