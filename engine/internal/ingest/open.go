package ingest

import (
	"bytes"
)

// open returns a file as text. The chosen columns decide among a workbook's sheets, and
// sheet names the one that was taken if there were several.
func open(file File, chosen map[string]string) (s *source, sheet string, err error) {
	s, err = openSource(file.Name, file.Reader)
	if err != nil || !s.isZip {
		return s, "", err
	}
	return openWorkbook(s, chosen)
}

// openWorkbook returns the first sheet that has a table's columns, or else the
// one that comes closest.
func openWorkbook(file *source, chosen map[string]string) (best *source, name string, err error) {
	book, err := readWorkbook(file)
	if err != nil {
		return nil, "", file.readError(err)
	}
	best = &source{name: file.name}
	bestFit := -1
	for _, sheet := range book.sheets {
		text, err := book.sheetText(sheet)
		if err != nil {
			return nil, "", file.readError(err)
		}
		s, err := openSource(file.name, bytes.NewReader(text))
		if err != nil {
			return nil, "", err
		}
		if len(s.head) == 0 {
			continue
		}
		fit, usable := tableFit(s, chosen)
		if usable || fit > bestFit {
			best = s
			name = sheet.name
			bestFit = fit
		}
		if usable {
			break
		}
	}
	if len(book.sheets) == 1 {
		name = ""
	}
	return best, name, nil
}
