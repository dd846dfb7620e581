package ingest

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/limit"
)

// A workbook is an xlsx file. Its sheets are turned into CSV, a line per row, so
// that every format that is a table can be read from one.
type workbook struct {
	parts    map[string]zipPart
	sheets   []worksheet
	strings  [][]byte
	styles   []numberKind // by the style's index
	from1904 bool

	unpacked meter // of all parts together
	kept     int   // bytes of memory, about
}

// keptPerItem is what a string, a row or a style takes beside its text.
const keptPerItem = 24

// walk visits the tags of a part, for as long as what the visits keep is within the limit.
func (b *workbook) walk(part string, visit func(xmlTag)) error {
	return b.parts[part].walk(&b.unpacked, func(t xmlTag) error {
		visit(t)
		return limit.SheetText.Check(b.kept)
	})
}

type worksheet struct{ name, part string }

// openWorkbook returns the first sheet that has a table's columns, or else the
// one that comes closest.
func openWorkbook(file *source, chosen map[string]string) (*source, error) {
	archive, err := io.ReadAll(io.LimitReader(file.text, limit.Workbook.Most()+1))
	if err = cmp.Or(err, limit.Workbook.Check(len(archive))); err != nil {
		return nil, file.readError(err)
	}
	book, err := readWorkbook(archive)
	if err != nil {
		return nil, file.errorAt(0, "%v", err)
	}
	best, bestFit := &source{name: file.name}, -1
	for _, sheet := range book.sheets {
		text, err := book.sheetText(sheet.part)
		if err != nil {
			return nil, file.errorAt(0, "%v", err)
		}
		s, err := openText(newSource(file.name, bytes.NewReader(text)))
		if err != nil {
			return nil, err
		}
		if len(s.head) == 0 {
			continue
		}
		if len(book.sheets) > 1 {
			s.sheet = sheet.name
		}
		g := newGrid(s, chosen)
		h := matchHeader(g.names, g.sample, chosen)
		if h.lacks(chosen) == "" && len(g.sample) > 0 {
			return s, nil
		}
		if fit := h.timeColumns()*sampleRows + len(g.sample); fit > bestFit {
			best, bestFit = s, fit
		}
	}
	return best, nil
}

func readWorkbook(archive []byte) (*workbook, error) {
	parts, err := listZip(archive)
	if err != nil {
		return nil, errors.New("this zip archive or spreadsheet is damaged or cut short")
	}
	if _, ok := parts["xl/workbook.xml"]; !ok {
		return nil, errors.New("this is a zip archive, or a spreadsheet that is not xlsx: unpack it, or save it as xlsx or CSV")
	}
	book := &workbook{parts: parts, unpacked: meter{limit: &limit.Unpacked, packed: func() int64 { return int64(len(archive)) }}}
	targets := map[string]string{} // by id, and by the last word of the type
	err = book.walk("xl/_rels/workbook.xml.rels", func(t xmlTag) {
		if t.opens("Relationship") {
			target, absolute := strings.CutPrefix(strings.ToLower(string(t.attribute("Target"))), "/")
			if !absolute {
				target = path.Join("xl", target)
			}
			targets[string(t.attribute("Id"))], targets[path.Base(string(t.attribute("Type")))] = target, target
			book.kept += 4*keptPerItem + len(t.attributes)
		}
	})
	return book, cmp.Or(err, book.readSheets(targets), book.readStrings(targets["sharedStrings"]), book.readStyles(targets["styles"]))
}

func (b *workbook) readSheets(targets map[string]string) error {
	return b.walk("xl/workbook.xml", func(t xmlTag) {
		switch {
		case t.opens("workbookPr"):
			b.from1904 = b.from1904 || hasWord("1 true", string(t.attribute("date1904")))
		case t.opens("sheet"):
			b.sheets = append(b.sheets, worksheet{string(appendUnescaped(nil, t.attribute("name"))), targets[string(t.attribute("id"))]})
			b.kept += headSize + len(t.attributes) // each is tried through a buffer of its own
		}
	})
}

func (b *workbook) readStrings(part string) error {
	var text richText
	return b.walk(part, func(t xmlTag) {
		b.kept += len(t.text)
		if text.visit(t); t.ends("si") {
			b.strings, text, b.kept = append(b.strings, text.text), richText{}, b.kept+keptPerItem
		}
	})
}

// A richText joins the runs of a string, without their phonetic guides.
type richText struct {
	text     []byte
	phonetic bool
}

func (r *richText) visit(t xmlTag) {
	if string(t.name) == "rPh" {
		r.phonetic = !t.closes
	} else if t.ends("t") && !r.phonetic {
		r.text = appendUnescaped(r.text, t.text)
	}
}

func (b *workbook) readStyles(part string) error {
	custom := map[int64]numberKind{}
	ofCells := false
	return b.walk(part, func(t xmlTag) {
		switch id := parseDigits(t.attribute("numFmtId")); {
		case t.opens("numFmt") && b.styles == nil: // later ones belong to conditional formats
			custom[id] = kindOfFormat(appendUnescaped(nil, t.attribute("formatCode")))
			b.kept += keptPerItem
		case string(t.name) == "cellXfs":
			ofCells = !t.closes
		case t.opens("xf") && ofCells:
			kind, ok := custom[id]
			if !ok {
				kind = kindOfBuiltIn(id)
			}
			b.styles, b.kept = append(b.styles, kind), b.kept+keptPerItem
		}
	})
}
