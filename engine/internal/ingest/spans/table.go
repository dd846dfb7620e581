package spans

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/calltree"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// Table is delimited text with a row for each span.
var Table = collect.Format{Name: "spans", Recognises: isTable, Read: readTable, TakesUnit: true}

func isTable(s *source.Source) bool {
	_, found := findHeader(s)
	return found
}

// A reader reads a row for each span.
type tableReader struct {
	source.CellReader
	header
	out    *collect.Collector
	set    *spanSet
	tags   spanTags
	clocks [columnCount]*times.Column // made from each time column's first value
	// Spans whose durations are in no stated unit wait here, until all have been seen.
	unscaled []unscaledSpan
}

func readTable(s *source.Source, out *collect.Collector) error {
	h, found := findHeader(s)
	if !found {
		return s.ErrorAt(0, fault.BadColumns, "a span table needs a header with columns named trace_id, span_id and parent_span_id")
	}
	for i := 0; i <= h.headIndex && s.Next(); i++ {
		if i < h.headIndex {
			out.Note(collect.TitleLines, s.Number)
		}
	}
	if cause := h.lacks(); cause != "" {
		return s.Errorf(fault.BadColumns, "%s", cause)
	}
	if field := out.Options.ClassField(); field != "" {
		h.columns[chosenTag] = slices.IndexFunc(h.names, func(name string) bool { return strings.EqualFold(name, field) })
	}
	r := tableReader{CellReader: source.CellReader{Source: s, Delimiter: h.separator}, header: h, out: out, set: collect.StateOf[spanSet](out)}
	if err := r.observeHead(); err != nil {
		return err
	}
	headerLine := bytes.Clone(s.Line)
	for r.NextRow() {
		if r.Number == r.RowLine && bytes.Equal(r.Line, headerLine) {
			continue // tables joined with cat
		}
		if err := r.readRow(); err != nil {
			return err
		}
	}
	if s.Err != nil {
		return s.Err
	}
	if c := r.clocks[startColumn]; c != nil && c.Calendar && !c.Fractional {
		out.Resolution = 1
		out.Warnf("whole_seconds", "", "%s has start times in whole seconds, which blurs the order of spans, so the split between waiting and service is rough.", s.Name)
	}
	return r.addUnscaled()
}

// cell returns a column's value, which is empty for the usual ways to write that there is none.
func (r *tableReader) cell(of column) []byte {
	if !r.has(of) || r.columns[of] >= len(r.Cells) {
		return nil
	}
	cell := r.Cells[r.columns[of]]
	for _, blank := range [...]string{"null", "none", "nan", "nil", "na", "n/a", "-", `\n`} {
		if len(cell) == len(blank) && bytes.EqualFold(cell, []byte(blank)) {
			return nil
		}
	}
	return cell
}

func (r *tableReader) readRow() error {
	short := len(r.Cells) <= max(slices.Max(r.columns[:nameTag]), slices.Max(r.columns[tagCount:])) // a row may end before its labels
	long := slices.ContainsFunc(r.Cells[min(len(r.Cells), len(r.names)):], lex.IsFilled)
	switch {
	case r.Number == r.RowLine && r.Line[0] == '#' && (short || long || bytes.HasPrefix(r.Line, []byte("# "))):
		r.out.Note(collect.CommentLines, r.RowLine)
	case r.Unfinished && len(r.Cells) < len(r.names):
		r.set.cutShort(r.out, nil, r.RowLine)
	case short || long:
		return r.RowErrorf(fault.BadRow, "the row has %s and the header has %d", words.Numbered(len(r.Cells), "cell"), len(r.names))
	case len(r.cell(traceIDColumn)) == 0 || len(r.cell(spanIDColumn)) == 0:
		return r.RowErrorf(fault.BadSpan, "the row has no trace id or no span id")
	default:
		return cmp.Or(r.addSpan(), r.set.admit(r.out, r.Source, r.RowLine))
	}
	return nil
}

func (r *tableReader) addSpan() (err error) {
	traceID, _ := lex.DecodeName(r.cell(traceIDColumn))
	s := calltree.Span{Trace: r.set.Trace(traceID), ID: calltree.ParseID(r.cell(spanIDColumn)), Place: r.out.Place(r.RowLine)}
	if parent := r.cell(parentColumn); !bytes.EqualFold(parent, []byte("root")) && string(parent) != "-1" {
		s.Parent = calltree.ParseID(parent)
	}
	r.tags.reset()
	for tag := range tagCount {
		r.tags.set(tag, r.cell(tag))
	}
	r.tags.noteLegacy(r.out, r.RowLine)
	process := r.tags.process()
	if !r.has(serviceTag) {
		process.Instance = cmp.Or(process.Instance, process.Pod, process.Host, process.Address)
		process.Service = workloadOf(process.Instance)
	}
	s.Process = r.set.Process(process)
	s.Start, err = r.time(startColumn)
	if err != nil {
		return err
	}
	s.End, err = r.time(endColumn)
	if err != nil {
		return err
	}
	r.set.describe(&s, &r.tags)
	r.set.roots.offer(&s, &r.tags, r.has(statusTag) || r.has(errorTag))
	if s.End == trace.Unobserved && s.Start != trace.Unobserved && len(r.cell(lengthColumn)) > 0 {
		return r.addWithDuration(s)
	}
	r.set.Add(s)
	return nil
}
