package engine

import (
	"io"

	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A File is a stream of input, and the name by which messages call it. If the reader has a
// method Size() int64, a file past the limit is refused unread.
type File struct {
	Name   string
	Reader io.Reader
}

// ReadOptions override what [Read] detects, and say what the files leave out.
// The zero value reads complete logs in any known format.
type ReadOptions struct {
	Format string // one of [Formats]
	// LogFormat is the server's own statement of an access log's layout: nginx's
	// log_format, or Apache's LogFormat.
	LogFormat string
	// Columns maps a role to the name of a table's column, a.b for a nested key of
	// JSON, or "-" for none. The roles are task, queue, arrival, departure, duration,
	// date, counter, tier, class and outcome. Those left out are recognised by their usual names.
	Columns map[string]string
	Unit    string // of numbers whose format does not fix it: s, ms, us or ns
	// DateOrder is dmy or mdy, for a table or a load test in which 01/02/2026 could be either.
	DateOrder string

	// ClassBy names the field whose values are the classes, or is "none" to keep none. By default a
	// class is an endpoint, an operation, a label, a job's type or a query's shape.
	ClassBy string
	// Class has routes such as /users/{name}/repos or /assets/*, which override the grouping
	// of paths. The classes that match one of Exclude are left out, and counted as skipped.
	Class, Exclude []string

	// From and Until keep the tasks that enter at or after From and before
	// Until. Each is seconds after the first entry, or a date and time.
	From, Until string

	// For a sample, one of these says how many tasks are hidden.
	SampleRate float64 // the chance that a task is in the files
	Counts     *File   // a CSV of interval start and tasks entering
}

func (opts ReadOptions) internal() ingest.Options {
	return ingest.Options{
		Format: opts.Format, LogFormat: opts.LogFormat, Columns: opts.Columns, Unit: opts.Unit, DateOrder: opts.DateOrder,
		ClassBy: opts.ClassBy, Class: opts.Class, Exclude: opts.Exclude,
		From: opts.From, Until: opts.Until,
		SampleRate: opts.SampleRate, Counts: (*ingest.File)(opts.Counts),
	}
}

// A Trace is the tasks that were observed, and what is known of the others.
type Trace struct {
	data    *trace.Trace
	notes   []Note
	format  string
	skipped map[string]int
	zone    int64
	offset  float64
	saved   *Saved
	columns []string // the labels that its table always has
}

// Read reads files as one trace. It streams all but spreadsheets, and detects
// the format, compression and encoding of each from its content. An error is an
// [*InputError] or an [*OptionError]. Where a file could be read in two ways, the
// error names the flag, and so the option, that settles it. A file that [Result.Save] wrote is
// read alone; see [Trace.Saved].
func Read(files []File, opts ReadOptions) (*Trace, error) {
	inputs := make([]ingest.File, len(files))
	for i, f := range files {
		inputs[i] = ingest.File(f)
	}
	read, err := ingest.Read(inputs, opts.internal())
	if err != nil {
		return nil, err
	}
	t := &Trace{data: read.Trace, notes: read.Notes, format: read.Format, skipped: read.Skipped, zone: read.Zone, offset: read.Offset}
	if read.Analysis != nil {
		t.saved, err = newSaved(files[0].Name, read.Analysis)
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// Formats returns the names of the formats that [Read] knows.
func Formats() []string { return ingest.Formats() }

// newTrace wraps a trace that came from no file.
func newTrace(data *trace.Trace) *Trace { return &Trace{data: data, format: "table"} }

// WriteTable writes the trace table, which [Read] reads back. The table has no
// place for a sample rate or counts: give those again.
func (t *Trace) WriteTable(w io.Writer) error { return t.data.WriteTable(w, t.columns...) }

// WriteLabelledTable is [Trace.WriteTable] with the columns class, outcome and service_start, each of which
// is empty where the trace has no value.
func (t *Trace) WriteLabelledTable(w io.Writer) error {
	return t.data.WriteTable(w, trace.ClassLabel, trace.OutcomeLabel, "service_start")
}
