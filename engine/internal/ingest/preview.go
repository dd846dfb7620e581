package ingest

import (
	"cmp"
	"unicode/utf8"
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
	if len(s.head) == 0 {
		return p, nil
	}
	if isAnalysis(s) {
		p.Format = analysisFormat
		return p, nil
	}
	p.Lines = previewTexts(s.head[:min(len(s.head), previewLines)])
	if f, err := chooseFormat(s, opts); err == nil && f != nil {
		p.Format = f.name
	}
	p.showTable(s, opts)
	return p, nil
}

// showTable reads the head as a table, as far as that works.
func (p *Preview) showTable(s *source, opts Options) {
	out := &collector{opts: opts}
	out.Files = []string{s.name}
	r := newTableReader(s.replay(0), out)
	if !isJSON(s) && r.timeColumns() == 0 && !isDelimited(s) {
		return
	}
	p.Columns = append(p.Columns, r.names...)
	for _, cells := range r.file.sample[:min(len(r.file.sample), previewLines)] {
		row := make([]string, len(r.names))
		copy(row, previewTexts(cells))
		p.Rows = append(p.Rows, row)
	}
	_ = r.readJobs() // Read will tell; what was settled before the error stands
	if r.stamp {
		r.columns[arrivalRole] = absent // it is for the user to say
	}
	if repeats, related := r.repeatedIDs(); !areSteps(repeats, related) {
		r.columns[taskRole] = absent // chosen, it would join what Read keeps apart
	}
	for of, column := range r.columns {
		if column != absent {
			p.Roles[roleNames[of]] = r.names[column]
		}
	}
	if c := cmp.Or(r.clocks[durationRole], r.clocks[arrivalRole], r.clocks[departureRole]); c != nil && c.measure.times == 1 {
		p.Unit = [...]string{"ns", "us", "ms", "s"}[c.measure.unit/3]
	}
}

func previewTexts(texts [][]byte) []string {
	shown := make([]string, len(texts))
	for i, text := range texts {
		text, _ = decodeName(text)
		end := 0
		for range previewRunes {
			_, size := utf8.DecodeRune(text[end:])
			end += size
		}
		shown[i] = string(text[:end])
	}
	return shown
}
