package trace

import (
	"bytes"
	"strings"
)

// cellBreaks are where a spreadsheet may start a new cell. One that expects semicolons or tabs
// does not see the quotes of a comma-separated file, unless they open the line.
const cellBreaks = ";\t\r\n"

// TextCell puts an apostrophe before each part of the text that a spreadsheet would run as a
// formula. It does not quote: use it with encoding/csv, or use [AppendTextCell].
func TextCell(text string) string {
	for i := len(text) - 1; i >= 0; i-- {
		if startsFormula(text, i) {
			return mapFormulas(text, func(part string) string { return "'" + part })
		}
	}
	return text
}

// AppendTextCell appends [TextCell] of text, quoted where CSV needs it.
func AppendTextCell(dst []byte, text string) []byte {
	text = TextCell(text)
	if !strings.ContainsAny(text, `,#"`+cellBreaks) {
		return append(dst, text...)
	}
	dst = append(dst, '"')
	dst = append(dst, strings.ReplaceAll(text, `"`, `""`)...)
	return append(dst, '"')
}

// CellText undoes [TextCell].
func CellText(cell []byte) []byte {
	if bytes.IndexByte(cell, '\'') < 0 {
		return cell
	}
	return []byte(mapFormulas(string(cell), func(part string) string { return strings.TrimPrefix(part, "'") }))
}

// mapFormulas cuts text after each break, and changes the parts that start a formula.
func mapFormulas(text string, change func(part string) string) string {
	var changed strings.Builder
	for text != "" {
		end := strings.IndexAny(text, cellBreaks) + 1
		if end == 0 {
			end = len(text)
		}
		part := text[:end]
		text = text[end:]
		if startsFormula(part, 0) {
			part = change(part)
		}
		changed.WriteString(part)
	}
	return changed.String()
}

// startsFormula looks past spaces and quotes, which a spreadsheet may drop, and past apostrophes, so
// that text which already starts with one survives the round trip.
func startsFormula(text string, at int) bool {
	if at > 0 && !isCellBreak(text[at-1]) {
		return false
	}
	text = strings.TrimLeft(text[at:], `'" `)
	return text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0
}

func isCellBreak(c byte) bool { return (c == ';' || c < ' ') && strings.IndexByte(cellBreaks, c) >= 0 }
