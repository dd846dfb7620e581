package ingest

import (
	"bytes"

	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/table"
	"github.com/sojourn/sojourn/engine/internal/ingest/xlsx"
)

// open returns a file as text. The chosen columns decide among a workbook's sheets, and
// sheet names the one that was taken if there were several.
func open(file File, chosen map[string]string) (s *source.Source, sheet string, err error) {
	s, err = source.Open(file.Name, file.Reader)
	if err != nil || !s.IsZip {
		return s, "", err
	}
	return openWorkbook(s, chosen)
}

// openWorkbook returns the first sheet that has a table's columns, or else the
// one that comes closest.
func openWorkbook(file *source.Source, chosen map[string]string) (best *source.Source, name string, err error) {
	book, err := xlsx.Read(file)
	if err != nil {
		return nil, "", file.ReadError(err)
	}
	best = &source.Source{Name: file.Name}
	bestFit := -1
	for _, sheet := range book.Sheets {
		text, err := book.CSV(sheet)
		if err != nil {
			return nil, "", file.ReadError(err)
		}
		s, err := source.Open(file.Name, bytes.NewReader(text))
		if err != nil {
			return nil, "", err
		}
		if len(s.Head) == 0 {
			continue
		}
		fit, usable := table.Fit(s, chosen)
		if usable || fit > bestFit {
			best = s
			name = sheet.Name
			bestFit = fit
		}
		if usable {
			break
		}
	}
	if len(book.Sheets) == 1 {
		name = ""
	}
	return best, name, nil
}
