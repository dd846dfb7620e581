// Package xlsx turns the sheets of a spreadsheet into CSV, so that every format that is a table
// can be read from one.
package xlsx

import (
	"cmp"
	"io"
	"path"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

// A Workbook is an xlsx file.
type Workbook struct {
	Sheets []Sheet // the visible ones first

	archive  *archive
	strings  [][]byte
	styles   []numberKind // by the style's index
	from1904 bool
	kept     int // bytes of memory, about
}

// A Sheet is one sheet of a workbook.
type Sheet struct {
	Name string
	part string
}

const (
	keptPerItem  = 24        // by a string, a row or a style, beside its text
	keptPerSheet = 256 << 10 // by the buffer through which its reader tries it
)

const workbookPart = "xl/workbook.xml"

// Read reads all of a workbook but its sheets.
func Read(r io.Reader) (*Workbook, error) {
	file, err := io.ReadAll(io.LimitReader(r, limit.Workbook.Most()+1))
	if err := cmp.Or(err, limit.Workbook.Check(len(file))); err != nil {
		return nil, err
	}
	b := &Workbook{}
	b.archive, err = openArchive(file)
	if err != nil {
		return nil, err
	}
	if b.archive.parts[workbookPart] == nil {
		return nil, fault.NewInput(fault.UnknownFormat, "this is a zip archive, or a spreadsheet that is not xlsx: unpack it, or save it as xlsx or CSV")
	}
	parts, err := b.readRelationships()
	if err != nil {
		return nil, err
	}
	return b, cmp.Or(b.readSheets(parts), b.readStrings(parts["sharedStrings"]), b.readStyles(parts["styles"]))
}

// walk visits the elements of a part, for as long as what the visits keep is within the limit.
func (b *Workbook) walk(part string, visit func(element)) error {
	return b.archive.walk(part, func(e element) error {
		visit(e)
		return limit.SheetText.Check(b.kept)
	})
}

// readRelationships returns the names of parts by their ids, and by the last word of their types.
func (b *Workbook) readRelationships() (map[string]string, error) {
	parts := map[string]string{}
	err := b.walk("xl/_rels/workbook.xml.rels", func(e element) {
		if !e.starts("Relationship") {
			return
		}
		target, absolute := strings.CutPrefix(strings.ToLower(e.attribute("Target")), "/")
		if !absolute {
			target = path.Join("xl", target)
		}
		parts[e.attribute("Id")] = target
		parts[path.Base(e.attribute("Type"))] = target
		b.kept += 4*keptPerItem + len(target) + len(e.attribute("Id")) + len(e.attribute("Type"))
	})
	return parts, err
}

func (b *Workbook) readSheets(parts map[string]string) error {
	var hidden []Sheet
	err := b.walk(workbookPart, func(e element) {
		switch {
		case e.starts("workbookPr"):
			b.from1904 = b.from1904 || lex.HasWord("1 true", e.attribute("date1904"))
		case e.starts("sheet"):
			sheet := Sheet{Name: e.attribute("name"), part: parts[e.attribute("id")]}
			if lex.HasWord("hidden veryHidden", e.attribute("state")) {
				hidden = append(hidden, sheet)
			} else {
				b.Sheets = append(b.Sheets, sheet)
			}
			b.kept += keptPerSheet + len(sheet.Name)
		}
	})
	b.Sheets = append(b.Sheets, hidden...)
	return err
}

func (b *Workbook) readStrings(part string) error {
	var item richText
	return b.walk(part, func(e element) {
		b.kept += len(e.text)
		item.visit(e)
		if e.ends("si") {
			b.strings = append(b.strings, item.text)
			b.kept += keptPerItem
			item = richText{}
		}
	})
}

// A richText joins the runs of a string, without their phonetic guides.
type richText struct {
	text     []byte
	phonetic bool
}

func (r *richText) visit(e element) {
	if e.name == "rPh" {
		r.phonetic = !e.isEnd
	} else if e.ends("t") && !r.phonetic {
		r.text = append(r.text, e.text...)
	}
}

func (b *Workbook) readStyles(part string) error {
	custom := map[int64]numberKind{}
	ofCells := false
	return b.walk(part, func(e element) {
		switch id := e.number("numFmtId"); {
		case e.starts("numFmt") && b.styles == nil: // later ones belong to conditional formats
			custom[id] = kindOfFormat([]byte(e.attribute("formatCode")))
			b.kept += keptPerItem
		case e.name == "cellXfs":
			ofCells = !e.isEnd
		case e.starts("xf") && ofCells:
			kind, ok := custom[id]
			if !ok {
				kind = kindOfBuiltIn(id)
			}
			b.styles = append(b.styles, kind)
			b.kept += keptPerItem
		}
	})
}
