package ingest

import (
	"cmp"
	"slices"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

type countRow struct {
	start, tasks int64
	line         int
}

// readCounts reads rows of interval start and requests entering. It returns two or more intervals
// by increasing start, in seconds after origin. The unit is the user's choice, if any.
func readCounts(s *source, origin int64, given unit) ([]trace.Interval, error) {
	rows, err := readCountRows(s, given)
	if err != nil {
		return nil, err
	}
	if len(rows) < 2 {
		return nil, s.errorAt(0, fault.BadCounts, "at least two rows of interval start and requests are needed, to tell how long an interval is")
	}
	sort.Slice(rows, func(i, j int) bool {
		return cmp.Or(cmp.Compare(rows[i].start, rows[j].start), rows[i].line-rows[j].line) < 0
	})
	counts := make([]trace.Interval, len(rows))
	for i, row := range rows {
		if i > 0 && row.start == rows[i-1].start {
			return nil, s.errorAt(row.line, fault.BadCounts, "this interval starts at the same time as the one on line %d", rows[i-1].line)
		}
		counts[i] = trace.Interval{Start: trace.Seconds(row.start, origin), Tasks: row.tasks}
	}
	return counts, nil
}

func readCountRows(s *source, given unit) ([]countRow, error) {
	if len(s.head) == 0 {
		return nil, s.errorAt(0, fault.NoRequests, "the file is empty")
	}
	r := cellReader{source: s, delimiter: ','}
	for _, d := range delimiters[1:] { // before the comma, which may be a decimal mark
		if slices.Contains(s.head[len(s.head)/2], d) {
			r.delimiter = d
		}
	}
	var rows []countRow
	var clock *columnClock
	named := unknownUnit
	for r.nextRow() {
		start := r.cells[0]
		if clock == nil {
			if _, unsigned := cutSign(start); r.rowLine <= maxTitleLines && !slices.ContainsFunc(unsigned[:min(2, len(unsigned))], isDigit) &&
				(len(r.cells) < 2 || parseDigits(r.cells[1]) < 0) {
				named = unknownUnit
				if _, m := cutMeasure(string(start)); m.times == 1 {
					named = m.unit
				}
				continue
			}
			clock = newColumnClock(start, firstKnown(named, epochUnit(start), given), true, r.delimiter)
		}
		if len(r.cells) < 2 || slices.ContainsFunc(r.cells[2:], isFilled) {
			return nil, r.rowErrorf(fault.BadCounts, "a row needs two cells, interval start and requests entering, and this one has %d", len(r.cells))
		}
		ns, err := clock.parse(start)
		if err != nil {
			return nil, r.rowErrorf(fault.BadCounts, "the interval start %s %w", excerpt(start), err)
		}
		tasks, ok := parseCount(r.cells[1], r.delimiter != ',')
		if !ok {
			return nil, r.rowErrorf(fault.BadCounts, "the count %s is not a whole number of requests, written without separators", excerpt(r.cells[1]))
		}
		if tasks > limit.Count.Most() {
			return nil, r.rowErrorf(fault.Limit, "%w", limit.Count.Refusal(float64(tasks)))
		}
		rows = append(rows, countRow{start: ns, tasks: tasks, line: r.rowLine})
		if limit.Intervals.Passed(len(rows)) {
			return nil, r.rowErrorf(fault.Limit, "%w", limit.Intervals.Check(len(rows)))
		}
	}
	return rows, s.err
}
