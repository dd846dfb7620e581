package ingest

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func fixture(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if errors.Is(err, fs.ErrNotExist) { // the test is in a package below ingest
		data, err = os.ReadFile("../testdata/" + name)
	}
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// readTexts reads files named f1, f2 and so on.
func readTexts(opts Options, texts ...string) (*Result, error) {
	var files []File
	for i, text := range texts {
		files = append(files, File{fmt.Sprint("f", i+1), strings.NewReader(text)})
	}
	return Read(files, opts)
}

func mustRead(t *testing.T, opts Options, texts ...string) *Result {
	t.Helper()
	r, err := readTexts(opts, texts...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// rows returns the trace table's rows, joined by spaces.
func rows(t testing.TB, data *trace.Trace) string {
	t.Helper()
	var table strings.Builder
	if err := data.WriteTable(&table); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Split(strings.TrimSpace(table.String()), "\n")[1:], " ")
}

func wantRows(t *testing.T, r *Result, want string) {
	t.Helper()
	if got := rows(t, r.Trace); got != want {
		t.Errorf("rows:\n got %s\nwant %s", got, want)
	}
}

func wantSkipped(t *testing.T, r *Result, want map[string]int) {
	t.Helper()
	if !maps.Equal(r.Skipped, want) {
		t.Errorf("skipped %v, want %v", r.Skipped, want)
	}
}

func wantWarning(t *testing.T, r *Result, part string) {
	t.Helper()
	if !slices.ContainsFunc(warningsOf(r), func(w string) bool { return strings.Contains(w, part) }) {
		t.Errorf("no warning has %q: %q", part, warningsOf(r))
	}
}

func wantInputError(t *testing.T, err error, line int, part string) {
	t.Helper()
	input, ok := errors.AsType[*fault.Input](err)
	if !ok || input.Line != line || !strings.Contains(input.Cause, part) {
		t.Errorf("got %v, want an input error on line %d with %q", err, line, part)
	}
}

func warningsOf(r *Result) (texts []string) {
	for _, note := range r.Notes {
		texts = append(texts, note.Text)
	}
	return texts
}

func requestsFound(r *Result) int {
	n := r.Trace.Tasks()
	for _, skipped := range r.Skipped {
		n += skipped
	}
	return n
}

// overlappingJobs returns jobs in the order in which they ended. Each has a duration of
// its own, by which it is known again.
func overlappingJobs(n int, meanSeconds float64) []trace.Row {
	random := rand.New(rand.NewPCG(1, 2))
	jobs := make([]trace.Row, n)
	now := int64(trace.Second)
	for i := range jobs {
		now += int64(random.ExpFloat64() * trace.Second / 20)
		duration := int64(random.ExpFloat64()*meanSeconds*1e4)*1e5 + int64(i) + 1
		jobs[i] = trace.Row{Arrival: now, Departure: now + duration, Task: trace.NoTask}
	}
	slices.SortFunc(jobs, func(a, b trace.Row) int { return cmp.Compare(a.Departure, b.Departure) })
	return jobs
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress")
	}
	return packed.String()
}
