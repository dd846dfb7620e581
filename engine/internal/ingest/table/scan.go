package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/internal/words"
)

// Rows are held back until their spelling is clear: at least the first of these
// counts, and at most the second, as long as they fit in so many bytes.
const (
	fewestHeld = 1000
	mostHeld   = 50_000
	heldBytes  = 128 << 20
)

var summaryLines = &collect.Remark{Code: "ignored_totals", Format: "Ignored %s of totals or ruling (%s)."}

// A scan reads the rows of a grid, and accounts for those that are not data.
type scan struct {
	*grid
	out      *collect.Collector
	spelling times.Spelling
	width    int               // cells that a row needs
	lenient  bool              // a row that cannot be read is skipped, as in a log
	ignore   func(record) bool // optional: rows that are no concern of the format
	settled  func() error      // called once, before the first row is added
	add      func(record) error
}

func (s *scan) run() error {
	var held []record
	holding := true
	size := 0
	for {
		r, ok := s.nextRecord()
		if ok && (s.ignore != nil && s.ignore(r) || s.isDecoration(r)) {
			continue
		}
		if holding && (!ok || len(held) >= mostHeld || size >= heldBytes || len(held) >= fewestHeld && !s.spelling.Undecided()) {
			if err := s.release(held); err != nil {
				return err
			}
			held = nil
			holding = false
		}
		switch {
		case !ok:
			return s.Err
		case holding:
			if s.fits(r) && (!r.open || len(held) == 0 || !s.endsWithTime(r)) {
				s.observe(r)
			}
			r.cells = cloneCells(r.cells)
			held = append(held, r)
			size += r.size()
		default:
			if err := s.read(r); err != nil {
				return err
			}
		}
	}
}

// observe lets the time columns learn from a row.
func (s *scan) observe(r record) {
	for _, c := range s.spelling {
		if cell := r.value(c.Index); len(cell) > 0 {
			c.Observe(cell, r.line)
		}
	}
}

func (s *scan) release(held []record) error {
	if err := s.spelling.Settle(s.Name, s.out); err != nil {
		return err
	}
	if err := s.settled(); err != nil {
		return err
	}
	for _, r := range held {
		if err := s.read(r); err != nil {
			return err
		}
	}
	return nil
}

func (s *scan) fits(r record) bool {
	return len(r.cells) >= s.width && !slices.ContainsFunc(r.cells[min(len(r.cells), len(s.names)):], lex.IsFilled)
}

// endsWithTime reports whether cutting a row short would cut a time.
func (s *scan) endsWithTime(r record) bool {
	return s.objects == nil && slices.ContainsFunc(s.spelling, func(c *times.Column) bool { return c.Index == len(r.cells)-1 })
}

func (s *scan) read(r record) error {
	var err error
	if r.open && (len(r.cells) < s.width || len(r.cells) == s.width && s.width < len(s.names) && s.names[s.width] != "") {
		s.out.Skip(collect.CutShort, r.line)
		return nil
	}
	if s.fits(r) {
		err = s.add(r)
	} else {
		err = s.ErrorAt(r.line, fault.BadRow, "the row has %s and the header has %d", words.Numbered(len(r.cells), "cell"), len(s.names))
	}
	switch {
	case err == nil:
		return s.out.Admit(s.Source, r.line)
	case r.open && s.endsWithTime(r):
		s.out.Skip(collect.CutShort, r.line)
	case s.lenient || len(r.cells) == 0:
		s.out.Skip(collect.Unreadable, r.line)
	default:
		return err
	}
	return nil
}

// isDecoration recognises, and accounts for, what delimited text has besides data.
func (s *scan) isDecoration(r record) bool {
	if s.objects != nil {
		return false
	}
	if s.Number == r.line && s.Line[0] == '#' && (!s.fits(r) || bytes.HasPrefix(s.Line, []byte("# "))) { // #12 may be an id
		s.out.Note(collect.CommentLines, r.line)
		return true
	}
	if s.above > 0 && slices.EqualFunc(r.cells, s.names, func(cell []byte, name string) bool { return string(cell) == name }) {
		return true // tables joined with cat
	}
	if s.isSummary(r) {
		s.out.Note(summaryLines, r.line)
		return true
	}
	return false
}

// isSummary recognises a row of totals, and the ruling and row count that a
// database's shell prints.
func (s *scan) isSummary(r record) bool {
	at := slices.IndexFunc(r.cells, lex.IsFilled)
	label := r.cells[at]
	switch first := label[0]; {
	case lex.IsDigit(first) || len(label) > 20 && first != '-':
		return false
	case first == '-':
		return len(s.Line) > 3 && len(bytes.Trim(s.Line, "-+|,; \t")) == 0
	case first == '(':
		return len(r.cells) == 1 && bytes.Contains(label, []byte(" row"))
	case strings.IndexByte("tgsam", first|0x20) < 0 || lex.IsDigit(label[len(label)-1]):
		return false
	}
	// A server may well be called max, but then its row has times.
	if slices.ContainsFunc(r.cells[at+1:], func(cell []byte) bool { return len(cell) > 0 && !lex.HasDigit(cell[:min(2, len(cell))]) }) {
		return false
	}
	key := lex.NameKey(string(label))
	return lex.HasWord("total totals grandtotal subtotal", key) || lex.HasWord("sum summe gesamt totaal average avg mean median min max", key) &&
		slices.ContainsFunc(s.spelling, func(c *times.Column) bool { return c.Index == at || len(r.cell(c.Index)) == 0 })
}
