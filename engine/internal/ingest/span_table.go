package ingest

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

var spanTableFormat = format{name: "spans", recognises: isSpanTable, read: readSpanTable, takesUnit: true}

func isSpanTable(s *source) bool {
	_, found := findSpanHeader(s)
	return found
}

// A spanTableReader reads a row for each span.
type spanTableReader struct {
	cellReader
	spanHeader
	out    *collector
	set    *spanSet
	tags   spanTags
	clocks [spanColumnCount]*columnClock // made from each time column's first value
	// Spans whose durations are in no stated unit wait here, until all have been seen.
	unscaled []unscaledSpan
}

func readSpanTable(s *source, out *collector) error {
	h, found := findSpanHeader(s)
	if !found {
		return s.errorAt(0, fault.BadColumns, "a span table needs a header with columns named trace_id, span_id and parent_span_id")
	}
	for i := 0; i <= h.headIndex && s.next(); i++ {
		if i < h.headIndex {
			out.note(titleLines, s.number)
		}
	}
	if cause := h.lacks(); cause != "" {
		return s.errorf(fault.BadColumns, "%s", cause)
	}
	r := spanTableReader{cellReader: cellReader{source: s, delimiter: h.separator}, spanHeader: h, out: out, set: stateOf[spanSet](out)}
	if err := r.observeHead(); err != nil {
		return err
	}
	headerLine := bytes.Clone(s.line)
	for r.nextRow() {
		if r.number == r.rowLine && bytes.Equal(r.line, headerLine) {
			continue // tables joined with cat
		}
		if err := r.readRow(); err != nil {
			return err
		}
	}
	if s.err != nil {
		return s.err
	}
	if c := r.clocks[startColumn]; c != nil && c.calendar && !c.fractional {
		out.Resolution = 1
		out.warnf("whole_seconds", "", "%s has start times in whole seconds, which blurs the order of spans, so the split between waiting and service is rough.", s.name)
	}
	return r.addUnscaled()
}

// cell returns a column's value, which is empty for the usual ways to write that there is none.
func (r *spanTableReader) cell(of spanColumn) []byte {
	if !r.has(of) {
		return nil
	}
	cell := r.cells[r.columns[of]]
	for _, blank := range [...]string{"null", "none", "nan", "nil", "na", "n/a", "-", `\n`} {
		if len(cell) == len(blank) && bytes.EqualFold(cell, []byte(blank)) {
			return nil
		}
	}
	return cell
}

func (r *spanTableReader) readRow() error {
	short := len(r.cells) <= slices.Max(r.columns[:])
	long := slices.ContainsFunc(r.cells[min(len(r.cells), len(r.names)):], isFilled)
	switch {
	case r.number == r.rowLine && r.line[0] == '#' && (short || long || bytes.HasPrefix(r.line, []byte("# "))):
		r.out.note(commentLines, r.rowLine)
	case r.unfinished && len(r.cells) < len(r.names):
		r.set.cutShort(r.out, nil, r.rowLine)
	case short || long:
		return r.rowErrorf(fault.BadRow, "the row has %s and the header has %d", words.Numbered(len(r.cells), "cell"), len(r.names))
	case len(r.cell(traceIDColumn)) == 0 || len(r.cell(spanIDColumn)) == 0:
		return r.rowErrorf(fault.BadSpan, "the row has no trace id or no span id")
	default:
		return cmp.Or(r.addSpan(), r.set.admit(r.out, r.source, r.rowLine))
	}
	return nil
}

func (r *spanTableReader) addSpan() (err error) {
	traceID, _ := decodeName(r.cell(traceIDColumn))
	s := calltree.Span{Trace: r.set.Trace(traceID), ID: calltree.ParseID(r.cell(spanIDColumn)), Place: r.out.place(r.rowLine)}
	if parent := r.cell(parentColumn); !bytes.EqualFold(parent, []byte("root")) && string(parent) != "-1" {
		s.Parent = calltree.ParseID(parent)
	}
	r.tags.reset()
	for tag := range spanTagCount {
		r.tags.set(tag, r.cell(tag))
	}
	r.tags.noteLegacy(r.out, r.rowLine)
	process := r.tags.process()
	if !r.has(serviceTag) {
		process.Instance = cmp.Or(process.Instance, process.Pod, process.Host, process.Address)
		process.Service = workloadOf(process.Instance)
	}
	s.Process = r.set.Process(process)
	if s.Start, err = r.time(startColumn); err != nil {
		return err
	}
	if s.End, err = r.time(endColumn); err != nil {
		return err
	}
	r.set.describe(&s, &r.tags)
	if s.End == trace.Unobserved && s.Start != trace.Unobserved && len(r.cell(lengthColumn)) > 0 {
		return r.addWithDuration(s)
	}
	r.set.Add(s)
	return nil
}
