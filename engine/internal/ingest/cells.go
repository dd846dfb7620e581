package ingest

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

var delimiters = []byte{',', ';', '\t', '|'}

// A cellReader splits delimited text into rows of trimmed cells. Unlike
// encoding/csv it shares the source's line count and allocates nothing per row.
type cellReader struct {
	*source
	delimiter byte
	cells     [][]byte // valid until the next row
	rowLine   int      // on which the row starts
	joined    []byte   // backs a row that spans lines
	unquoted  []byte   // backs the cells that were quoted
}

// nextRow moves to the next row with something in it.
func (r *cellReader) nextRow() bool {
	for r.next() {
		r.rowLine = r.number
		switch {
		case r.split(r.line):
		case r.unfinished: // cut short inside a quote
			r.cells = append(r.cells[:0], r.line)
		case !r.joinLines():
			return false
		}
		if limit.Cells.Passed(len(r.cells)) {
			r.err = r.rowErrorf(fault.Limit, "%w", limit.Cells.Check(len(r.cells)))
			return false
		}
		if slices.ContainsFunc(r.cells, isFilled) {
			return true
		}
	}
	return false
}

// joinLines completes a row that has a line end inside a quoted cell.
func (r *cellReader) joinLines() bool {
	const maxLines = 1000
	r.joined = append(append(r.joined[:0], r.line...), '\n')
	for r.number < r.rowLine+maxLines && !limit.Line.Passed(len(r.joined)) && r.nextRaw() {
		r.joined = append(r.joined, r.line...)
		if bytes.IndexByte(r.line, '"') >= 0 && r.split(r.joined) {
			return true
		}
	}
	if r.err == nil {
		r.err = r.errorAt(r.rowLine, fault.BadRow, "a quote opens here and never closes")
	}
	return false
}

// split sets the cells, and reports whether every quote was closed. It stops one cell past the limit.
func (r *cellReader) split(row []byte) bool {
	r.cells = r.cells[:0]
	r.unquoted = r.unquoted[:0]
	for more := true; more && !limit.Cells.Passed(len(r.cells)); {
		for len(row) > 0 && row[0] == ' ' {
			row = row[1:]
		}
		start := len(r.unquoted)
		quoted := len(row) > 0 && row[0] == '"'
		for len(row) > 0 && row[0] == '"' {
			end := bytes.IndexByte(row[1:], '"')
			if end < 0 {
				return false
			}
			r.unquoted = append(r.unquoted, row[1:1+end]...)
			row = row[end+2:]
			if len(row) > 0 && row[0] == '"' {
				r.unquoted = append(r.unquoted, '"')
			}
		}
		cell := row
		end := bytes.IndexByte(row, r.delimiter)
		more = end >= 0
		if more {
			cell = row[:end]
			row = row[end+1:]
		}
		if quoted {
			r.unquoted = append(r.unquoted, cell...)
			cell = r.unquoted[start:]
		}
		r.cells = append(r.cells, bytes.TrimSpace(cell))
	}
	return true
}

// splitWidest splits a line at the delimiter that gives it the most cells.
func (r *cellReader) splitWidest(line []byte) {
	best := delimiters[0]
	most := 0
	for _, r.delimiter = range delimiters {
		if r.split(line) && len(r.cells) > most {
			best = r.delimiter
			most = len(r.cells)
		}
	}
	r.delimiter = best
	r.split(line)
}

func (r *cellReader) rowErrorf(code, format string, args ...any) *fault.Input {
	return r.errorAt(r.rowLine, code, format, args...)
}
