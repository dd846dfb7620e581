// Package readtest has what the tests of ingest and of its formats share.
package readtest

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
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Fixture returns a file of ingest's testdata.
func Fixture(t testing.TB, name string) string {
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

// Read reads files named f1, f2 and so on.
func Read(opts ingest.Options, texts ...string) (*ingest.Result, error) {
	var files []ingest.File
	for i, text := range texts {
		files = append(files, ingest.File{Name: fmt.Sprint("f", i+1), Reader: strings.NewReader(text)})
	}
	return ingest.Read(files, opts)
}

// MustRead is [Read] for files that can be read.
func MustRead(t *testing.T, opts ingest.Options, texts ...string) *ingest.Result {
	t.Helper()
	r, err := Read(opts, texts...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Rows returns the trace table's rows, joined by spaces.
func Rows(t testing.TB, data *trace.Trace) string {
	t.Helper()
	var table strings.Builder
	if err := data.WriteTable(&table); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Split(strings.TrimSpace(table.String()), "\n")[1:], " ")
}

// WantRows compares the trace's [Rows].
func WantRows(t *testing.T, r *ingest.Result, want string) {
	t.Helper()
	if got := Rows(t, r.Trace); got != want {
		t.Errorf("rows:\n got %s\nwant %s", got, want)
	}
}

// Labels returns each task's id, class, outcome and status, joined by | and then by line ends.
func Labels(data *trace.Trace) string {
	var rows []string
	for task := range data.Tasks() {
		row := data.ID(task)
		for _, name := range []string{trace.ClassLabel, trace.OutcomeLabel, trace.StatusLabel} {
			row += "|"
			if l := data.Label(name); l != nil {
				row += l.Value(task)
			}
		}
		rows = append(rows, row)
	}
	return strings.Join(rows, "\n")
}

// WantLabels compares the trace's [Labels].
func WantLabels(t *testing.T, r *ingest.Result, want ...string) {
	t.Helper()
	if got := Labels(r.Trace); got != strings.Join(want, "\n") {
		t.Errorf("labels:\n%s\nwant:\n%s", got, strings.Join(want, "\n"))
	}
}

// WantSkipped compares the counts of skipped requests.
func WantSkipped(t *testing.T, r *ingest.Result, want map[string]int) {
	t.Helper()
	if !maps.Equal(r.Skipped, want) {
		t.Errorf("skipped %v, want %v", r.Skipped, want)
	}
}

// WantWarning wants a warning with part in its text.
func WantWarning(t *testing.T, r *ingest.Result, part string) {
	t.Helper()
	if !slices.ContainsFunc(WarningsOf(r), func(w string) bool { return strings.Contains(w, part) }) {
		t.Errorf("no warning has %q: %q", part, WarningsOf(r))
	}
}

// WantInputError wants an input error on a line, with part in its cause.
func WantInputError(t *testing.T, err error, line int, part string) {
	t.Helper()
	input, ok := errors.AsType[*fault.Input](err)
	if !ok || input.Line != line || !strings.Contains(input.Cause, part) {
		t.Errorf("got %v, want an input error on line %d with %q", err, line, part)
	}
}

// RequestsFound counts the requests that were read or skipped.
func RequestsFound(r *ingest.Result) int {
	n := r.Trace.Tasks()
	for _, skipped := range r.Skipped {
		n += skipped
	}
	return n
}

// OverlappingJobs returns jobs in the order in which they ended. Each has a duration of
// its own, by which it is known again.
func OverlappingJobs(n int, meanSeconds float64) []trace.Row {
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

// Gzipped returns text packed with gzip.
func Gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(text)); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress")
	}
	return packed.String()
}

// WarningsOf returns the texts of the notes.
func WarningsOf(r *ingest.Result) (texts []string) {
	for _, note := range r.Notes {
		texts = append(texts, note.Text)
	}
	return texts
}
