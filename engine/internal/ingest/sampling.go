package ingest

import (
	"errors"
	"io"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/spans"
	"github.com/sojourn/sojourn/engine/internal/ingest/table"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// ReadCounts reads a CSV of interval start and requests entering, with or
// without a header. It returns two or more intervals by increasing start, in
// seconds after origin.
func ReadCounts(name string, r io.Reader, origin int64) ([]trace.Interval, error) {
	return readCountsFile(File{Name: name, Reader: r}, origin, times.UnknownUnit)
}

func readCountsFile(file File, origin int64, given times.Unit) ([]trace.Interval, error) {
	s, _, err := open(file, nil)
	if err != nil {
		return nil, err
	}
	return table.ReadCounts(s, origin, given)
}

// applySampling records on the trace what the options, or else the spans, say about hidden tasks.
func (r *reading) applySampling(t *trace.Trace) error {
	if t.Counters != nil && (r.Options.SampleRate > 0 || r.Options.Counts != nil) {
		return fault.About("sample-rate", fault.NewInput(fault.Conflict, "the table's counter column already says how many tasks are hidden: leave out --sample-rate and --counts"))
	}
	t.SampleRate = r.Options.SampleRate
	if rate := spans.SampleRate(r.Collector, t.Tasks()); rate < 1 {
		t.SampleRate = rate
	}
	if r.Options.Counts == nil {
		return nil
	}
	counts, err := readCountsFile(*r.Options.Counts, t.Origin, times.UnitNamed(r.Options.Unit))
	t.Counts = counts
	if input, ok := errors.AsType[*fault.Input](err); ok {
		return fault.About("counts", input)
	}
	return err
}

// A clock that differs a little from the trace's moves a few tasks into the next
// interval. Beyond this share of the observed tasks, the counts are wrong.
const maxUncounted = 0.02

// reconcileCounts makes sure that the counts cover the observed tasks. all is
// the counts as they were before any window.
func (r *reading) reconcileCounts(t *trace.Trace, all []trace.Interval) error {
	name := r.Options.Counts.Name
	n := t.Tasks()
	start := all[0].Start
	end := trace.IntervalEnd(all, len(all)-1)
	if t.Entry(0) < start || t.Entry(n-1) >= end {
		return countsMisfit(name, "the counts run from %s to %s, but requests enter from %s to %s: use the trace's clock, or narrow the trace with --from and --until",
			t.FormatTime(start), t.FormatTime(end), t.FormatTime(t.Entry(0)), t.FormatTime(t.Entry(n-1)))
	}
	var uncounted int64
	var first error
	for i, interval := range t.Counts {
		observed := int64(t.EnteredBefore(trace.IntervalEnd(t.Counts, i)) - t.EnteredBefore(interval.Start))
		if observed <= interval.Tasks {
			continue
		}
		if first == nil {
			first = countsMisfit(name, "the interval from %s counts fewer requests (%d) than the trace has in it (%d); counts include the observed requests",
				t.FormatTime(interval.Start), interval.Tasks, observed)
		}
		uncounted += observed - interval.Tasks
		t.Counts[i].Tasks = observed
	}
	if float64(uncounted) > maxUncounted*float64(n) {
		return first
	}
	if uncounted > 0 {
		r.Warnf("counts_raised", "counts", "Some intervals of %s count fewer requests than the trace has in them, %d in all, and were raised to match.", name, uncounted)
	}
	return nil
}

// trimCounts drops intervals before or after the trace where so many requests
// went unobserved that the trace cannot have been running.
func (r *reading) trimCounts(t *trace.Trace) *trace.Trace {
	const implausible = 15 // expected observations; none is a chance of e^-15
	var before, within, after float64
	from := t.Counts[0].Start
	until := 0.0
	for i, interval := range t.Counts {
		switch end := trace.IntervalEnd(t.Counts, i); {
		case end <= t.Entry(0):
			before += float64(interval.Tasks)
			from = end
		case interval.Start > t.Entry(t.Tasks()-1):
			after += float64(interval.Tasks)
		default:
			within += float64(interval.Tasks)
			until = end
		}
	}
	if max(before, after)*float64(t.Tasks())/within < implausible {
		return t
	}
	r.Warnf("counts_trimmed", "counts", "%s covers a longer time than the trace. Only its intervals from %s to %s were used.", r.Options.Counts.Name, t.FormatTime(from), t.FormatTime(until))
	return t.Window(from, until)
}

func countsMisfit(file, format string, args ...any) error {
	return fault.At(file, 0, fault.About("counts", fault.NewInput(fault.CountsMisfit, format, args...)))
}
