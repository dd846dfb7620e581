package readtest

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

// ReadAnything wants an input error, or a result whose warnings tell of every
// request that is not a task. It returns nil for an error.
func ReadAnything(t *testing.T, opts ingest.Options, text string) *ingest.Result {
	t.Helper()
	_, peekErr := ingest.Peek(ingest.File{Name: "f", Reader: strings.NewReader(text)}, opts)
	r, err := Read(opts, text)
	if err != nil {
		if _, ok := errors.AsType[*fault.Input](err); !ok {
			t.Fatalf("untyped error %v for %q", err, text)
		}
		return nil
	}
	told := 0
	for _, warning := range WarningsOf(r) {
		var n int
		if _, err := fmt.Sscanf(warning, "Skipped %d", &n); err == nil {
			told += n
		}
	}
	if peekErr != nil || RequestsFound(r) != r.Trace.Tasks()+told {
		t.Fatalf("skipped %v, warnings %q and preview error %v for %q", r.Skipped, WarningsOf(r), peekErr, text)
	}
	return r
}

// FuzzFiles fuzzes whole files of a format with [ReadAnything].
func FuzzFiles(f *testing.F, format string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) { ReadAnything(t, ingest.Options{Format: format}, text) })
}
