package ingest

import (
	"unicode/utf8"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/table"
)

const (
	previewLines = 6
	previewRunes = 400
)

// A Preview is the start of a file, as engine.Preview documents it.
type Preview struct {
	Format  string
	Lines   []string
	Columns []string
	Rows    [][]string
	Roles   map[string]string
	Unit    string
}

// Peek shows the start of a file as Read would see it.
func Peek(file File, opts Options) (*Preview, error) {
	s, _, err := open(file, opts.Columns)
	if err != nil {
		return nil, err
	}
	p := &Preview{Lines: []string{}, Columns: []string{}, Rows: [][]string{}, Roles: map[string]string{}}
	if len(s.Head) == 0 {
		return p, nil
	}
	if isAnalysis(s) {
		p.Format = analysisFormat
		return p, nil
	}
	p.Lines = previewTexts(s.Head[:min(len(s.Head), previewLines)])
	if f, err := chooseFormat(s, opts); err == nil && f != nil {
		p.Format = f.Name
	}
	p.showTable(s, opts)
	return p, nil
}

// showTable reads the head as a table, as far as that works.
func (p *Preview) showTable(s *source.Source, opts Options) {
	head, ok := table.Peek(s, opts)
	if !ok {
		return
	}
	p.Columns = append(p.Columns, head.Columns...)
	for _, cells := range head.Rows[:min(len(head.Rows), previewLines)] {
		row := make([]string, len(head.Columns))
		copy(row, previewTexts(cells))
		p.Rows = append(p.Rows, row)
	}
	p.Roles = head.Roles
	p.Unit = head.Unit
}

func previewTexts(texts [][]byte) []string {
	shown := make([]string, len(texts))
	for i, text := range texts {
		text, _ = lex.DecodeName(text)
		end := 0
		for range previewRunes {
			_, size := utf8.DecodeRune(text[end:])
			end += size
		}
		shown[i] = string(text[:end])
	}
	return shown
}
