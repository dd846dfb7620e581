// Package ingest turns logs, traces and tables into a trace.
//
// It opens each file as a source, finds its format in one table, and has that format
// tell a collector about every line. The packages below it import only those on earlier rows:
//
//	lex                   digits, words and names in raw bytes
//	source, times         a file as lines and cells; dates and durations
//	xlsx                  a spreadsheet as CSV
//	classify              what was asked for as a class, and a status as an outcome
//	connections           the classes that are streams or long polls
//	collect, calltree     the jobs of all files, with an account of the rest; spans as jobs
//	access, table, spans  the formats
package ingest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/access"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/spans"
	"github.com/sojourn/sojourn/engine/internal/saved"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A File is a named stream.
type File = collect.File

// Options are the user's choices.
type Options = collect.Options

// A Result is a valid trace, and an account of what is not in it.
type Result struct {
	Trace    *trace.Trace
	Format   string         // several are joined by "+"
	Skipped  map[string]int // requests, by reason
	Notes    []fault.Note
	Zone     int64           // of the dates, as in [saved.Input]
	Offset   float64         // of the first entry, after that of the files
	Analysis *saved.Analysis // less its trace; nil unless the file was one
}

// Read reads the files as one trace.
func Read(files []File, opts Options) (*Result, error) {
	if err := checkOptions(opts); err != nil {
		return nil, err
	}
	w, err := parseWindow(opts.From, opts.Until)
	if err != nil {
		return nil, err
	}
	out, err := collect.NewCollector(opts, len(files))
	if err != nil {
		return nil, err
	}
	r := &reading{Collector: out, left: map[string]int{}}
	names, err := r.readFiles(files)
	if err != nil {
		return nil, err
	}
	if r.analysis != nil {
		return r.reopen(w)
	}
	t, odd, err := r.Assemble()
	if err != nil {
		return nil, err
	}
	if err := r.applySampling(t); err != nil {
		return nil, err
	}
	t, err = r.exclude(t)
	if err != nil {
		return nil, err
	}
	t, err = r.narrow(r.withoutLasting(t), w)
	if err != nil {
		return nil, err
	}
	r.settleLabels(t)
	if err := t.Check(); err != nil {
		return nil, err
	}
	skipped := r.Report(odd)
	return r.result(t, strings.Join(names, "+"), skipped), nil
}

// A reading is one call of Read.
type reading struct {
	*collect.Collector
	analysis *saved.Analysis // which takes the place of all jobs
	left     map[string]int  // tasks that were assembled and then left out, by reason
	offset   float64         // of the first entry in the window
}

func (r *reading) result(t *trace.Trace, format string, skipped map[string]int) *Result {
	for why, tasks := range r.left {
		if tasks > 0 {
			skipped[why] += tasks
		}
	}
	return &Result{Trace: t, Format: format, Skipped: skipped, Notes: r.Notes, Zone: r.Zone, Offset: r.offset, Analysis: r.analysis}
}

// readFiles returns the names of the formats that it met.
func (r *reading) readFiles(files []File) ([]string, error) {
	if len(files) == 0 {
		return nil, fault.NewOption(fault.Missing, "", "there are no files to read")
	}
	var names []string
	for _, file := range files {
		r.Files = append(r.Files, file.Name)
		s, sheet, err := open(file, r.Options.Columns)
		if err != nil {
			return nil, err
		}
		if len(s.Head) == 0 {
			if len(files) == 1 {
				return nil, s.ErrorAt(0, fault.NoRequests, "the file is empty")
			}
			r.Warnf("empty_file", "", "%s is empty.", file.Name) // as a log is just after rotation
			continue
		}
		if isAnalysis(s) {
			return nil, r.readAnalysis(s)
		}
		if sheet != "" {
			r.Warnf("one_sheet", "", "Read only the sheet %q of %s.", sheet, file.Name)
		}
		f, err := chooseFormat(s, r.Options)
		if err != nil {
			return nil, err
		}
		if r.Options.Unit != "" && !f.TakesUnit {
			r.Warnf("unit_unused", "unit", "--unit does not apply to %s: the %s format fixes its units.", file.Name, f.Name)
		}
		if err := f.Read(s, r.Collector); err != nil {
			return nil, cmp.Or(s.Err, err) // a failure to read explains whatever followed from it
		}
		r.PlaceCoarse(len(r.Files))
		if !slices.Contains(names, f.Name) {
			names = append(names, f.Name)
		}
	}
	access.Finish(r.Collector)
	return names, spans.Finish(r.Collector)
}

// narrow cuts the trace to the window, and any counts that the options give to the trace.
func (r *reading) narrow(t *trace.Trace, w window) (*trace.Trace, error) {
	within, err := r.applyWindow(t, w)
	if err != nil || r.Options.Counts == nil {
		return within, err
	}
	if err := r.reconcileCounts(within, t.Counts); err != nil {
		return nil, err
	}
	return r.trimCounts(within), nil
}
