package table

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// sampleRows is how many rows show what a column holds.
const sampleRows = 100

// A grid is a file as named columns and rows, be it delimited text or JSON.
type grid struct {
	source.CellReader
	names   []string
	sample  [][][]byte    // the first rows
	above   int           // lines before the first row, the header included
	objects *objectReader // nil for delimited text
}

// newGrid finds the columns of a file from its head, and reads nothing.
func newGrid(s *source.Source, chosen map[string]string) *grid {
	g := &grid{CellReader: source.CellReader{Source: s, Delimiter: ','}}
	if s.IsJSON() {
		g.objects = newObjectReader(s)
		g.names, g.sample = g.objects.learn()
		return g
	}
	h, index, delimiter := findHeader(s, chosen)
	g.names = h.names
	g.above = index + 1
	g.Delimiter = delimiter
	head := source.CellReader{Source: s.Replay(g.above), Delimiter: delimiter}
	for len(g.sample) < sampleRows && head.NextRow() {
		g.sample = append(g.sample, cloneCells(head.Cells))
	}
	return g
}

func cloneCells(cells [][]byte) [][]byte {
	text := bytes.Join(cells, nil)
	clones := make([][]byte, len(cells))
	for i, cell := range cells {
		if cell != nil {
			clones[i] = text[:len(cell):len(cell)]
			text = text[len(cell):]
		}
	}
	return clones
}

// findHeader returns the line of the head that plays the most roles, with its
// index and delimiter. Among lines that play none, the first with two cells wins.
func findHeader(s *source.Source, chosen map[string]string) (best header, index int, delimiter byte) {
	var r source.CellReader
	bestRoles := -1
	for i, line := range s.HeaderLines() {
		if i == 0 && isSeparatorHint(line) && len(s.Head) > 1 {
			continue
		}
		r.SplitWidest(line)
		h := matchHeader(cellNames(r.Cells), nil, chosen)
		roles := len(slices.DeleteFunc(slices.Clone(h.columns[:classRole]), func(c int) bool { return c == lex.Absent }))
		if slices.ContainsFunc(r.Cells, isTimeOrEpoch) {
			roles = 0 // a row, or a title such as "Start,2026-01-31,End,2026-02-01"
		} else if h.timeColumns() >= 2 && h.lacks(chosen) == nil {
			return h, i, r.Delimiter
		}
		if roles > bestRoles || roles == bestRoles && filledNames(best.names) < 2 && filledNames(h.names) > 1 {
			best = h
			index = i
			delimiter = r.Delimiter
			bestRoles = roles
		}
	}
	return best, index, delimiter
}

func filledNames(names []string) (n int) {
	for _, name := range names {
		if name != "" {
			n++
		}
	}
	return n
}

// isSeparatorHint recognises the line that tells Excel the delimiter.
func isSeparatorHint(line []byte) bool {
	line = bytes.TrimLeft(line, `"`)
	return len(line) >= len("sep=") && bytes.EqualFold(line[:4], []byte("sep=")) && !lex.HasDigit(line)
}

func cellNames(cells [][]byte) []string {
	names := make([]string, len(cells))
	for i, cell := range cells {
		name, _ := lex.DecodeName(cell)
		names[i] = string(name)
	}
	return names
}

// column returns the first column that has one of the keys, which are separated by spaces.
func (g *grid) column(keys string) int {
	return slices.IndexFunc(g.names, func(name string) bool { return lex.HasWord(keys, lex.NameKey(name)) })
}

// skipHeader moves to the header's line, or the first line of JSON.
func (g *grid) skipHeader(out *collect.Collector) {
	for i := 0; i < g.above && g.Next(); i++ {
		if i < g.above-1 && !isSeparatorHint(g.Line) {
			out.Note(collect.TitleLines, g.Number)
		}
	}
}

// nextRecord moves to the next row. A line of JSON that is broken has no cells.
func (g *grid) nextRecord() (record, bool) {
	if g.objects != nil {
		return g.objects.nextRecord()
	}
	ok := g.NextRow()
	return record{cells: g.Cells, line: g.RowLine, open: g.Unfinished}, ok
}

// clock returns a reader for a column of times or durations.
func (g *grid) clock(column int, mayBeDate bool, opts collect.Options) *times.Column {
	c := times.NewColumn(nil, times.UnknownUnit, mayBeDate, g.Delimiter)
	c.Name = g.names[column]
	c.Index = column
	c.Order = times.DateOrder(opts.DateOrder)
	c.Given = times.UnitNamed(opts.Unit)
	return c
}

// A record is one row.
type record struct {
	cells [][]byte // in JSON, nil for a key that is absent
	line  int
	open  bool // it is the last, and has no line end
}

// size is the bytes that a copy of the cells takes.
func (r record) size() (n int) {
	const sliceHeader = 24
	for _, cell := range r.cells {
		n += sliceHeader + len(cell)
	}
	return n
}

func (r record) cell(column int) []byte {
	if column == lex.Absent || column >= len(r.cells) {
		return nil
	}
	return r.cells[column]
}

// value is cell, but empty where a program wrote that it has no value.
func (r record) value(column int) []byte {
	cell := r.cell(column)
	if n := len(cell); n > 0 && n <= 4 && !lex.IsDigit(cell[n-1]) && lex.HasWord(`- null na n/a #n/a nat none nil \n`, string(bytes.ToLower(cell))) {
		return nil
	}
	return cell
}

// IsDelimited reports whether the file starts like a table: a header, and under
// it a row of as many cells.
func IsDelimited(s *source.Source) bool {
	h, index, delimiter := findHeader(s, nil)
	if slices.ContainsFunc(h.names, hasClockTime) {
		return false // a log line that happens to have a comma
	}
	r := source.CellReader{Delimiter: delimiter}
	return len(h.names) > 1 && index+1 < len(s.Head) && r.Split(s.Head[index+1]) && len(r.Cells) == len(h.names)
}

func hasClockTime(text string) bool {
	for i := 1; i+3 < len(text); i++ {
		if lex.IsDigit(text[i-1]) && text[i] == ':' && lex.IsDigit(text[i+1]) && text[i+3] == ':' {
			return true
		}
	}
	return false
}
