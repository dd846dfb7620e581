package xlsx

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// The format's own limits, which keep a wrong reference from filling the memory.
const (
	maxSheetRows    = 1 << 20
	maxSheetColumns = 1 << 14
)

// A numberKind is what a cell's format says its number is.
type numberKind int

const (
	plainNumber numberKind = iota
	serialDays             // since 1900 or 1904, or for a time of day or a duration since nothing
)

func kindOfBuiltIn(id int64) numberKind {
	if id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58 {
		return serialDays
	}
	return plainNumber
}

// kindOfFormat looks for the letters of a date outside literal text and colours.
func kindOfFormat(code []byte) numberKind {
	for code = bytes.ToLower(code); len(code) > 0; {
		c := code[0]
		code = code[1:]
		switch c {
		case '"':
			_, code, _ = bytes.Cut(code, []byte(`"`))
		case '\\', '_', '*':
			code = code[min(1, len(code)):]
		case '[':
			var inside []byte
			inside, code, _ = bytes.Cut(code, []byte("]"))
			if lex.HasWord("h hh m mm s ss", string(inside)) {
				return serialDays
			}
		case 'y', 'd', 'h', 's':
			return serialDays
		}
	}
	return plainNumber
}

// A sheetWriter turns a sheet's elements into CSV.
type sheetWriter struct {
	*Workbook
	text        []byte
	ends        []rowEnd
	row, commas int // written so far
	column      int // of the cell, from 1
	kind        numberKind
	cellType    string
	value       richText
	lostStrings bool // a cell refers to a shared string that is not there
}

// CSV returns a sheet as CSV, with a line for each row.
func (b *Workbook) CSV(sheet Sheet) ([]byte, error) {
	w := sheetWriter{Workbook: b}
	before := b.kept
	err := b.walk(sheet.part, func(e element) {
		w.visit(e)
		b.kept = before + len(w.text) + len(w.value.text) + keptPerItem*len(w.ends)
	})
	if err != nil {
		return nil, err
	}
	if w.lostStrings {
		return nil, fault.NewInput(fault.Damaged, "the spreadsheet is damaged: sheet %q refers to text that is not in the file", sheet.Name)
	}
	text := w.padded()
	return text, limit.SheetText.Check(b.kept)
}

func (w *sheetWriter) visit(e element) {
	switch {
	case e.starts("row"):
		for row := min(e.number("r"), maxSheetRows); int64(w.row)+1 < row; w.row++ {
			w.text = append(w.text, '\n')
		}
		w.column = 0
		w.commas = 0
	case e.ends("row"):
		w.ends = append(w.ends, rowEnd{len(w.text), w.commas})
		w.text = append(w.text, '\n')
		w.row++
	case e.starts("c"):
		w.column = min(max(w.column+1, columnOfReference(e.attribute("r"))), maxSheetColumns)
		w.kind = plainNumber
		w.cellType = e.attribute("t")
		w.value.text = w.value.text[:0]
		if style := max(0, e.number("s")); style < int64(len(w.styles)) {
			w.kind = w.styles[style]
		}
	case e.ends("v"):
		w.value.text = append(w.value.text, e.text...)
	case e.ends("c") && len(w.value.text) > 0:
		for ; w.commas < w.column-1; w.commas++ {
			w.text = append(w.text, ',')
		}
		w.writeCell(w.value.text)
	default:
		w.value.visit(e)
	}
}

// A rowEnd is where a row's line ends, and how many commas it has.
type rowEnd struct{ at, commas int }

// padded returns the text with the empty cells that a sheet leaves off its rows.
func (w *sheetWriter) padded() []byte {
	const mostPadded = 500 // columns; a stray cell far to the right must not widen every row
	widest := 0
	for _, end := range w.ends {
		widest = max(widest, min(end.commas, mostPadded))
	}
	text := make([]byte, 0, len(w.text))
	from := 0
	for _, end := range w.ends {
		text = append(text, w.text[from:end.at]...)
		from = end.at
		if len(text) > 0 && text[len(text)-1] != '\n' && !limit.SheetText.Passed(w.kept) {
			missing := max(0, widest-end.commas)
			text = append(text, bytes.Repeat([]byte(","), missing)...)
			w.kept += missing
		}
	}
	return append(text, w.text[from:]...)
}

// columnOfReference returns 28 for AB7.
func columnOfReference(reference string) (column int) {
	for _, c := range reference[:min(3, len(reference))] {
		if c >= 'A' && c <= 'Z' {
			column = column*26 + int(c-'A') + 1
		}
	}
	return column
}

func (w *sheetWriter) writeCell(value []byte) {
	switch w.cellType {
	case "s":
		i := lex.ParseDigits(bytes.TrimSpace(value))
		if i < 0 || i >= int64(len(w.strings)) {
			w.lostStrings = true
			return
		}
		value = w.strings[i]
	case "", "n":
		value = bytes.TrimSpace(value)
		switch x, err := strconv.ParseFloat(string(value), 64); {
		case err != nil:
		case w.kind == serialDays && x >= 0 && x < 80_000:
			value = w.spellDays(x)
		case lex.ParseDigits(value) < 0 && lex.LeadingDigits(value) < len(value): // 0.1 is stored as 0.10000000000000001
			value = strconv.AppendFloat(nil, x, 'f', -1, 64)
		}
	}
	w.text = append(w.text, '"')
	for _, c := range value {
		if c == '"' {
			w.text = append(w.text, c)
		}
		w.text = append(w.text, max(c, ' '))
	}
	w.text = append(w.text, '"')
}

// spellDays writes days as a date and time or, if they are too few for that, as h:mm:ss.
func (w *sheetWriter) spellDays(x float64) []byte {
	const fewestForDate = 10_000
	days := math.Floor(x)
	micros := int64(math.Round((x - days) * float64(times.Day/1000)))
	// Spreadsheets keep 15 digits, which is to 9 µs of a date, and mean milliseconds.
	if nearest := (micros + 500) / 1000 * 1000; days >= fewestForDate && max(micros-nearest, nearest-micros) <= 9 {
		micros = nearest
	}
	ns := int64(days)*times.Day + micros*1000
	var text []byte
	if days >= fewestForDate {
		ns -= times.SerialYear1970 * times.Day
		if w.from1904 {
			ns += 1462 * times.Day
		}
		year, month, day := time.Unix(0, ns).UTC().Date()
		text = fmt.Appendf(nil, "%04d-%02d-%02d ", year, int(month), day)
		ns -= times.StartOfDay(ns)
	}
	return fmt.Appendf(text, "%02d:%02d:%02d.%06d", ns/times.Hour, ns%times.Hour/times.Minute, ns%times.Minute/trace.Second, ns%trace.Second/1000)
}
