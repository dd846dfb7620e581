package table

import (
	"cmp"
	"slices"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

type countRow struct {
	start, tasks int64
	line         int
}

// ReadCounts reads rows of interval start and requests entering. It returns two or more intervals
// by increasing start, in seconds after origin. The unit is the user's choice, if any.
func ReadCounts(s *source.Source, origin int64, given times.Unit) ([]trace.Interval, error) {
	rows, err := readCountRows(s, given)
	if err != nil {
		return nil, err
	}
	if len(rows) < 2 {
		return nil, s.ErrorAt(0, fault.BadCounts, "at least two rows of interval start and requests are needed, to tell how long an interval is")
	}
	sort.Slice(rows, func(i, j int) bool {
		return cmp.Or(cmp.Compare(rows[i].start, rows[j].start), rows[i].line-rows[j].line) < 0
	})
	counts := make([]trace.Interval, len(rows))
	for i, row := range rows {
		if i > 0 && row.start == rows[i-1].start {
			return nil, s.ErrorAt(row.line, fault.BadCounts, "this interval starts at the same time as the one on line %d", rows[i-1].line)
		}
		counts[i] = trace.Interval{Start: trace.Seconds(row.start, origin), Tasks: row.tasks}
	}
	return counts, nil
}

func readCountRows(s *source.Source, given times.Unit) ([]countRow, error) {
	if len(s.Head) == 0 {
		return nil, s.ErrorAt(0, fault.NoRequests, "the file is empty")
	}
	r := source.CellReader{Source: s, Delimiter: ','}
	for _, d := range source.Delimiters[1:] { // before the comma, which may be a decimal mark
		if slices.Contains(s.Head[len(s.Head)/2], d) {
			r.Delimiter = d
		}
	}
	var rows []countRow
	var clock *times.Column
	named := times.UnknownUnit
	for r.NextRow() {
		start := r.Cells[0]
		if clock == nil {
			if _, unsigned := lex.CutSign(start); r.RowLine <= source.MaxTitleLines && !slices.ContainsFunc(unsigned[:min(2, len(unsigned))], lex.IsDigit) &&
				(len(r.Cells) < 2 || lex.ParseDigits(r.Cells[1]) < 0) {
				named = times.UnknownUnit
				if _, m := cutMeasure(string(start)); m.Times == 1 {
					named = m.Unit
				}
				continue
			}
			clock = times.NewColumn(start, times.FirstKnown(named, times.EpochUnit(start), given), true, r.Delimiter)
		}
		if len(r.Cells) < 2 || slices.ContainsFunc(r.Cells[2:], lex.IsFilled) {
			return nil, r.RowErrorf(fault.BadCounts, "a row needs two cells, interval start and requests entering, and this one has %d", len(r.Cells))
		}
		ns, err := clock.Parse(start)
		if err != nil {
			return nil, r.RowErrorf(fault.BadCounts, "the interval start %s %w", lex.Excerpt(start), err)
		}
		tasks, ok := times.ParseCount(r.Cells[1], r.Delimiter != ',')
		if !ok {
			return nil, r.RowErrorf(fault.BadCounts, "the count %s is not a whole number of requests, written without separators", lex.Excerpt(r.Cells[1]))
		}
		if tasks > limit.Count.Most() {
			return nil, r.RowErrorf(fault.Limit, "%w", limit.Count.Refusal(float64(tasks)))
		}
		rows = append(rows, countRow{start: ns, tasks: tasks, line: r.RowLine})
		if limit.Intervals.Passed(len(rows)) {
			return nil, r.RowErrorf(fault.Limit, "%w", limit.Intervals.Check(len(rows)))
		}
	}
	return rows, s.Err
}
