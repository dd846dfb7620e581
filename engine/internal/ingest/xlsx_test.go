package ingest

import (
	"archive/zip"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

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
		r := mustRead(t, Options{}, workbookOf(t, properties, sheetHeader+
			sheetRow(3, day+".500005787", `<c s="3"><v>0.10000000000000001</v></c>`)+sheetRow(7, day+".75", `<c s="2"><v>1.4467592592592593E-5</v></c>`)))
		wantRows(t, r, `1,"café ""1""",1769860800.5,1769860800.6 2,"café ""1""",1769882400,1769882401.25`)
		wantWarning(t, r, `sheet "Q&A > 1"`)
	}
}

func TestBrokenWorkbooks(t *testing.T) {
	book := workbookOf(t, "", sheetHeader+sheetRow(7, "46053.5", `<c t="e"><v>#DIV/0!</v></c>`))
	_, err := readTexts(Options{}, book)
	wantInputError(t, err, 7, "#DIV/0!")
	_, err = readTexts(Options{}, book[:len(book)/2])
	wantInputError(t, err, 0, "cut short")
	_, err = readTexts(Options{}, strings.Replace(book, "46053.5", "46053.6", 1))
	wantInputError(t, err, 0, "damaged")
	_, err = readTexts(Options{}, zipped(t, map[string]string{"access.log": "x"}))
	wantInputError(t, err, 0, "unpack it")
}

func TestWorkbookBombs(t *testing.T) {
	_, err := readTexts(Options{}, workbookOf(t, "", strings.Repeat("<a>"+strings.Repeat(" ", 1<<20), 20)))
	wantInputError(t, err, 0, "too many times its size")

	book := workbookOf(t, "", sheetHeader+strings.Repeat(`<row><c r="XFD1" t="s"><v>2</v></c></row>`, 200))
	defer limit.SheetText.Lower(1 << 20)()
	_, err = readTexts(Options{}, book)
	wantInputError(t, err, 0, "too much text")
	defer limit.Workbook.Lower(100)()
	_, err = readTexts(Options{}, book)
	wantInputError(t, err, 0, "spreadsheet is too large")
}
