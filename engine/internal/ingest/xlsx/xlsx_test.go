package xlsx_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

func zipped(t testing.TB, parts map[string]string) string {
	t.Helper()
	var archive strings.Builder
	w := zip.NewWriter(&archive)
	for i, name := range slices.Sorted(maps.Keys(parts)) {
		method := zip.Deflate
		if i%2 == 0 && len(parts[name]) < 1<<20 {
			method = zip.Store
		}
		part, err := w.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(part, parts[name])
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return archive.String()
}

// workbookOf returns a sheet of notes, and then one of these rows. Style 1 is a
// date, 2 a duration and 3 a number.
func workbookOf(t testing.TB, properties, rows string) string {
	return zipped(t, map[string]string{
		"xl/workbook.xml": `<?xml version="1.0"?><workbook><workbookPr ` + properties + `/><sheets>` +
			`<sheet name="Notes" r:id="rId1"/><sheet name="Q&amp;A > 1" r:id='rId2'/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="rId1" Target="worksheets/b.xml"/><Relationship Target="/xl/worksheets/a.xml" Id="rId2"/>` +
			`<Relationship Id="rId3" Type="x/sharedStrings" Target="sharedStrings.xml"/><Relationship Id="rId4" Type="x/styles" Target="styles.xml"/></Relationships>`,
		"xl/sharedStrings.xml": `<sst><si><t>Start</t></si><si/><si><r><t>caf</t></r><r><t xml:space="preserve">&#233; "1"</t></r><rPh><t>x</t></rPh></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]:mm:ss.000"/><numFmt numFmtId="165" formatCode="[Red]0.0&quot; days&quot;"/></numFmts>` +
			`<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
		"xl/worksheets/b.xml": `<worksheet><sheetData><row><c t="inlineStr"><is><t>Read me</t></is></c></row></sheetData></worksheet>`,
		"xl/worksheets/a.xml": `<x:worksheet><x:sheetData>` + rows + `</x:sheetData></x:worksheet>`,
	})
}

const sheetHeader = `<x:row r="2"><x:c r="B2" t="s"><x:v>0</x:v></x:c><c t="inlineStr"><is><t>Took (s)</t></is></c><c r="E2" t="str"><f>A1</f><v>Host</v></c></x:row>`

func sheetRow(n int, start, took string) string {
	return fmt.Sprintf(`<row r="%d"><c r="A%[1]d" s="1"/><c r="B%[1]d" s="1"><v>%s</v></c>%s<c r="E%[1]d" t="s"><v>2</v></c></row>`, n, start, took)
}

func TestWorkbook(t *testing.T) {
	for properties, day := range map[string]string{``: "46053", `date1904="1"`: "44591"} {
		r := readtest.MustRead(t, ingest.Options{}, workbookOf(t, properties, sheetHeader+
			sheetRow(3, day+".500005787", `<c s="3"><v>0.10000000000000001</v></c>`)+sheetRow(7, day+".75", `<c s="2"><v>1.4467592592592593E-5</v></c>`)))
		readtest.WantRows(t, r, `1,"café ""1""",1769860800.5,1769860800.6 2,"café ""1""",1769882400,1769882401.25`)
		readtest.WantWarning(t, r, `sheet "Q&A > 1"`)
	}
}

func TestBrokenWorkbooks(t *testing.T) {
	book := workbookOf(t, "", sheetHeader+sheetRow(7, "46053.5", `<c t="e"><v>#DIV/0!</v></c>`))
	_, err := readtest.Read(ingest.Options{}, book)
	readtest.WantInputError(t, err, 7, "#DIV/0!")
	_, err = readtest.Read(ingest.Options{}, book[:len(book)/2])
	readtest.WantInputError(t, err, 0, "cut short")
	_, err = readtest.Read(ingest.Options{}, strings.Replace(book, "46053.5", "46053.6", 1))
	readtest.WantInputError(t, err, 0, "damaged")
	_, err = readtest.Read(ingest.Options{}, zipped(t, map[string]string{"access.log": "x"}))
	readtest.WantInputError(t, err, 0, "unpack it")
}

func TestWorkbookBombs(t *testing.T) {
	_, err := readtest.Read(ingest.Options{}, workbookOf(t, "", strings.Repeat("<a>"+strings.Repeat(" ", 1<<20), 20)))
	readtest.WantInputError(t, err, 0, "too many times its size")

	book := workbookOf(t, "", sheetHeader+strings.Repeat(`<row><c r="XFD1" t="s"><v>2</v></c></row>`, 200))
	defer limit.SheetText.Lower(1 << 20)()
	_, err = readtest.Read(ingest.Options{}, book)
	readtest.WantInputError(t, err, 0, "too much text")
	defer limit.Workbook.Lower(100)()
	_, err = readtest.Read(ingest.Options{}, book)
	readtest.WantInputError(t, err, 0, "spreadsheet is too large")
}

// oneSheet returns a workbook whose only sheet is this XML.
func oneSheet(t testing.TB, sheet string) string {
	return zipped(t, map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="a" r:id="r1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="r1" Target="a.xml"/></Relationships>`,
		"xl/a.xml":                   sheet,
	})
}

const plainSheet = `<worksheet><sheetData>` +
	`<row r="1"><c t="inlineStr"><is><t>queue</t></is></c><c t="str"><v>arrival</v></c><c t="str"><v>departure</v></c></row>` +
	`<row r="2"><c t="inlineStr"><is><t>café</t></is></c><c><v>1</v></c><c><v>2.5</v></c></row>` +
	`<row r="3"><c t="inlineStr"><is><t>web</t></is></c><c><v>3</v></c><c><v>4</v></c></row>` +
	`</sheetData></worksheet>`

func TestEverySpellingOfXML(t *testing.T) {
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plainSheet) }
	utf16, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + plainSheet)
	if err != nil {
		t.Fatal(err)
	}
	for name, sheet := range map[string]string{
		"plain":                  plainSheet,
		"prefixes":               with("<worksheet>", `<x:worksheet xmlns:x="urn:a">`, "</", "</x:", "<", "<x:"),
		"a prefix named t":       with("<c t=", `<c xmlns:t="urn:a" t=`),
		"single quotes":          with(`"`, "'"),
		"spaces in tags":         with("=", " =\n", ">", "\t>"),
		"indented":               with("><", ">\r\n  <", "<v>1<", "<v> 1 <"),
		"CDATA":                  with("café", "<![CDATA[ca]]>f<![CDATA[é]]>", "2.5", "<![CDATA[2.5]]>"),
		"a comment":              with(`<row r="3">`, `<!-- it's <row> > --><row r="3">`),
		"a comment in a value":   with("2.5", "2<!-- 0 -->.5"),
		"a row in a comment":     with("</sheetData>", "<!-- <row><c><v>9</v></c></row> --></sheetData>"),
		"an instruction":         with("2.5", `2<?note it's?>.5`),
		"references":             with("é", "&#xE9;", "web", "w&#101;b", `"str"`, `"&#115;tr"`),
		"a doctype":              `<!DOCTYPE worksheet [<!ELEMENT a (b)>]>` + plainSheet,
		"a byte-order mark":      "\ufeff" + plainSheet,
		"UTF-16":                 utf16,
		"a declared legacy code": `<?xml version="1.0" encoding="ISO-8859-1"?>` + with("é", "\xe9"),
	} {
		t.Run(name, func(t *testing.T) {
			readtest.WantRows(t, readtest.MustRead(t, ingest.Options{}, oneSheet(t, sheet)), "1,café,1,2.5 2,web,3,4")
		})
	}
}

func TestBrokenXMLLosesNoRowInSilence(t *testing.T) {
	for _, sheet := range []string{
		strings.Split(plainSheet, `<row r="3">`)[0],
		strings.Replace(plainSheet, `<row r="3">`, `<row r="3>`, 1),
		strings.Replace(plainSheet, `<row r="3">`, `<!-- <row r="3">`, 1),
		strings.Replace(plainSheet, "web", "&web;", 1),
		strings.Replace(plainSheet, "<c><v>3", `<c t="s"><v>3`, 1),
	} {
		_, err := readtest.Read(ingest.Options{}, oneSheet(t, sheet))
		readtest.WantInputError(t, err, 0, "damaged")
	}
}

func TestSampleWorkbooks(t *testing.T) {
	readtest.WantRows(t, readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, "xlsx/cdata.xlsx")), "1,web1,1,2 2,web2,3,4")

	if r := readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, "xlsx/comment.xlsx")); r.Trace.Tasks() != 200 {
		t.Errorf("%d rows, want 200", r.Trace.Tasks())
	}

	r := readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, "xlsx/hidden-sheet.xlsx"))
	readtest.WantWarning(t, r, `sheet "new"`)
	if queues := r.Trace.Queues; len(queues) != 1 || queues[0].Name != "new" {
		t.Errorf("read the queues %v", queues)
	}
}

func TestPartThatUnpacksToMoreThanItDeclares(t *testing.T) {
	book := []byte(oneSheet(t, plainSheet))
	entry := bytes.LastIndex(book, []byte("xl/a.xml")) - 46 // in the central directory
	binary.LittleEndian.PutUint32(book[entry+24:], 10)
	_, err := readtest.Read(ingest.Options{}, string(book))
	readtest.WantInputError(t, err, 0, "damaged")
}

func TestEndlessTextInASheet(t *testing.T) {
	defer limit.Line.Lower(1 << 16)()
	for _, long := range []string{strings.Repeat("x", 1<<17), strings.Repeat("x<!---->", 1<<15)} {
		_, err := readtest.Read(ingest.Options{}, oneSheet(t, strings.Replace(plainSheet, "web", long, 1)))
		readtest.WantInputError(t, err, 0, "too long")
	}
}

func FuzzZip(f *testing.F) { readtest.FuzzFiles(f, "", workbookOf(f, "", sheetHeader)) }

// The checksum keeps FuzzZip out of a sheet, so this one packs what it fuzzes.
func FuzzSheet(f *testing.F) {
	f.Add(sheetHeader + sheetRow(3, "46053.5", `<c s="2"><v>0.001</v></c>`))
	f.Fuzz(func(t *testing.T, rows string) { readtest.ReadAnything(t, ingest.Options{}, workbookOf(t, "", rows)) })
}

func TestPeekShowsTheChosenSheet(t *testing.T) {
	book := workbookOf(t, "", sheetHeader+sheetRow(3, "46053.5", "<c><v>1</v></c>"))
	p, err := ingest.Peek(ingest.File{Name: "f", Reader: strings.NewReader(book)}, ingest.Options{})
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintln(p.Format, len(p.Lines), len(p.Columns), len(p.Rows), p.Roles, p.Unit)
	if want := "table 2 5 1 map[arrival:Start duration:Took (s) queue:Host] s\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
