package source

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// Delimiters are what may separate cells, the likeliest first.
var Delimiters = []byte{',', ';', '\t', '|'}

// A CellReader splits delimited text into rows of trimmed cells. Unlike
// encoding/csv it shares the source's line count and allocates nothing per row.
type CellReader struct {
	*Source
	Delimiter byte
	Cells     [][]byte // valid until the next row
	RowLine   int      // on which the row starts
	joined    []byte   // backs a row that spans lines
	unquoted  []byte   // backs the cells that were quoted
}

// NextRow moves to the next row with something in it.
func (r *CellReader) NextRow() bool {
	for r.Next() {
		r.RowLine = r.Number
		switch {
		case r.Split(r.Line):
		case r.Unfinished: // cut short inside a quote
			r.Cells = append(r.Cells[:0], r.Line)
		case !r.joinLines():
			return false
		}
		if limit.Cells.Passed(len(r.Cells)) {
			r.Err = r.RowErrorf(fault.Limit, "%w", limit.Cells.Check(len(r.Cells)))
			return false
		}
		if slices.ContainsFunc(r.Cells, lex.IsFilled) {
			return true
		}
	}
	return false
}

// joinLines completes a row that has a line end inside a quoted cell.
func (r *CellReader) joinLines() bool {
	const maxLines = 1000
	r.joined = append(append(r.joined[:0], r.Line...), '\n')
	for r.Number < r.RowLine+maxLines && !limit.Line.Passed(len(r.joined)) && r.nextRaw() {
		r.joined = append(r.joined, r.Line...)
		if bytes.IndexByte(r.Line, '"') >= 0 && r.Split(r.joined) {
			return true
		}
	}
	if r.Err == nil {
		r.Err = r.ErrorAt(r.RowLine, fault.BadRow, "a quote opens here and never closes")
	}
	return false
}

// Split sets the cells, and reports whether every quote was closed. It stops one cell past the limit.
func (r *CellReader) Split(row []byte) bool {
	r.Cells = r.Cells[:0]
	r.unquoted = r.unquoted[:0]
	for more := true; more && !limit.Cells.Passed(len(r.Cells)); {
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
		end := bytes.IndexByte(row, r.Delimiter)
		more = end >= 0
		if more {
			cell = row[:end]
			row = row[end+1:]
		}
		if quoted {
			r.unquoted = append(r.unquoted, cell...)
			cell = r.unquoted[start:]
		}
		r.Cells = append(r.Cells, bytes.TrimSpace(cell))
	}
	return true
}

// SplitWidest splits a line at the delimiter that gives it the most cells.
func (r *CellReader) SplitWidest(line []byte) {
	best := Delimiters[0]
	most := 0
	for _, r.Delimiter = range Delimiters {
		if r.Split(line) && len(r.Cells) > most {
			best = r.Delimiter
			most = len(r.Cells)
		}
	}
	r.Delimiter = best
	r.Split(line)
}

// RowErrorf is [Source.ErrorAt] for the line on which the row starts.
func (r *CellReader) RowErrorf(code, format string, args ...any) *fault.Input {
	return r.ErrorAt(r.RowLine, code, format, args...)
}
