// Package ingest turns logs, traces and tables into a trace.
//
// Each format is a file that adds one entry to formats. It gets a source, which
// is already unpacked and decoded, and tells a collector about every line: a
// job, a request that is skipped for a reason, or a line that is not a request.
package ingest

import (
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/saved"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A File is a named stream.
type File struct {
	Name   string
	Reader io.Reader
}

// Options are the user's choices, as engine.ReadOptions documents them.
type Options struct {
	Format, LogFormat string
	DateOrder         string
	Columns           map[string]string
	Unit, From, Until string
	SampleRate        float64
	Counts            *File
}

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
	if err := opts.check(); err != nil {
		return nil, err
	}
	w, err := parseWindow(opts.From, opts.Until)
	if err != nil {
		return nil, err
	}
	c := &collector{opts: opts, severalFiles: len(files) > 1}
	names, err := c.readFiles(files)
	if err != nil {
		return nil, err
	}
	if c.analysis != nil {
		return c.reopen(w)
	}
	t, odd, err := c.Build()
	if err != nil {
		return nil, err
	}
	if odd.Unfinished.Count > 0 {
		*c.skipped.of(unfinished) = odd.Unfinished
	}
	if t.Tasks() == 0 {
		return nil, c.nothingUsable()
	}
	// Spans show only now how many jobs and queues they make.
	if err := cmp.Or(limit.Jobs.Check(len(t.Jobs)), limit.Queues.Check(len(t.Queues))); err != nil {
		return nil, err
	}
	if t, err = c.narrow(t, w); err != nil {
		return nil, err
	}
	if err := t.Check(); err != nil {
		return nil, err
	}
	skipped, warnings := c.report(odd)
	return &Result{Trace: t, Format: strings.Join(names, "+"), Skipped: skipped, Notes: warnings, Zone: c.zone.offset, Offset: c.offset}, nil
}

func (o Options) check() error {
	switch {
	case o.Format != "" && formatNamed(o.Format) == nil:
		return fault.NewOption(fault.BadValue, "format", "--format must be one of %s, not %q", strings.Join(Formats(), ", "), o.Format)
	case o.Unit != "" && unitNamed(o.Unit) == unknownUnit:
		return fault.NewOption(fault.BadValue, "unit", "--unit must be s, ms, us or ns, not %q", o.Unit)
	case o.DateOrder != "" && dateOrder(o.DateOrder) != dayFirst && dateOrder(o.DateOrder) != monthFirst:
		return fault.NewOption(fault.BadValue, "date-order", "--date-order must be dmy or mdy, not %q", o.DateOrder)
	case o.Format != "" && formatNamed(o.Format).name != tableFormat.name && (len(o.Columns) > 0 || o.Unit != "" && formatNamed(o.Format).name != spanTableFormat.name && !accessTakesUnit(o.Format)):
		return fault.NewOption(fault.Conflict, "format", "--columns and --unit are for tables, not for --format %s", o.Format)
	case !(o.SampleRate >= 0 && o.SampleRate <= 1):
		return fault.NewOption(fault.BadValue, "sample-rate", "--sample-rate must be above 0 and at most 1, not %v", o.SampleRate)
	case o.SampleRate > 0 && o.Counts != nil:
		return fault.NewOption(fault.Conflict, "sample-rate", "--sample-rate and --counts both say how many requests are hidden: give one")
	}
	return checkColumns(o.Columns)
}

// readFiles returns the names of the formats that it met.
func (c *collector) readFiles(files []File) ([]string, error) {
	if len(files) == 0 {
		return nil, fault.NewOption(fault.Missing, "", "there are no files to read")
	}
	var names []string
	for _, file := range files {
		c.Files = append(c.Files, file.Name)
		s, sheet, err := open(file, c.opts.Columns)
		if err != nil {
			return nil, err
		}
		if len(s.head) == 0 {
			if len(files) == 1 {
				return nil, s.errorAt(0, fault.NoRequests, "the file is empty")
			}
			c.warnf("empty_file", "", "%s is empty.", file.Name) // as a log is just after rotation
			continue
		}
		if isAnalysis(s) {
			return nil, c.readAnalysis(s)
		}
		if sheet != "" {
			c.warnf("one_sheet", "", "Read only the sheet %q of %s.", sheet, file.Name)
		}
		f, err := chooseFormat(s, c.opts)
		if err != nil {
			return nil, err
		}
		if f.name != tableFormat.name && f.name != spanTableFormat.name && c.opts.Unit != "" && !accessTakesUnit(f.name) {
			c.warnf("unit_unused", "unit", "--unit does not apply to %s: the %s format fixes its units.", file.Name, f.name)
		}
		if err := f.read(s, c); err != nil {
			return nil, cmp.Or(s.err, err) // a failure to read explains whatever followed from it
		}
		c.placeCoarse(len(c.Files))
		if !slices.Contains(names, f.name) {
			names = append(names, f.name)
		}
	}
	c.addHeld()
	return names, c.addSpans()
}

func (c *collector) nothingUsable() error {
	if len(c.skipped.kinds) > 0 {
		t := c.skipped.counts[0]
		return fault.At(c.Files[t.First.File], int(t.First.Line),
			fault.NewInput(fault.NoRequests, "no request can be used; this one was skipped as %q", c.skipped.kinds[0]))
	}
	if len(c.Files) > 1 {
		return fault.NewInput(fault.NoRequests, "none of the files holds a request")
	}
	return fault.At(c.Files[0], 0, fault.NewInput(fault.NoRequests, "the file holds no requests"))
}

// narrow says what is hidden, and cuts the trace to the window.
func (c *collector) narrow(t *trace.Trace, w window) (*trace.Trace, error) {
	if err := c.applySampling(t); err != nil {
		return nil, err
	}
	within, err := c.applyWindow(t, w)
	if err != nil || t.Counts == nil {
		return within, err
	}
	if err := c.reconcileCounts(within, t.Counts); err != nil {
		return nil, err
	}
	return c.trimCounts(within), nil
}
