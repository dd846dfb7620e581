package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rivo/uniseg"
)

// A page is readable text. Whatever passes through its methods is made printable.
type page struct {
	text  strings.Builder
	width int // at which sentences wrap; 0 for never
}

func (p *page) String() string { return p.text.String() }

func (p *page) blank() { p.text.WriteByte('\n') }

func (p *page) sentence(format string, args ...any) { p.wrap("", "", fmt.Sprintf(format, args...)) }

// list writes a titled list, or nothing if it has no items.
func (p *page) list(title string, items []string) {
	if len(items) > 0 {
		p.sentence("%s", title)
	}
	for _, item := range items {
		p.wrap("  - ", "    ", item)
	}
}

// warnings ends a page with its warnings, if it has any.
func (p *page) warnings(texts []string) {
	if len(texts) > 0 {
		p.blank()
	}
	p.list("Warnings", texts)
}

func (p *page) wrap(first, later, text string) {
	line := first
	for i, word := range strings.Split(printable(text), " ") {
		switch {
		case i == 0:
			line += word
		case p.width > 0 && uniseg.StringWidth(line)+1+uniseg.StringWidth(word) > p.width:
			p.text.WriteString(line + "\n")
			line = later + word
		default:
			line += " " + word
		}
	}
	p.text.WriteString(line + "\n")
}

// table writes rows in columns, each aligned as its letter in align says: l or r.
func (p *page) table(align string, rows [][]string) {
	widths := columnWidths(len(align), rows)
	for _, row := range rows {
		p.row(align, widths, row)
	}
}

// namedTable writes a name and some numbers in each row, within the page's width. A name that is too
// long for its column gets a line of its own, as in df.
func (p *page) namedTable(rows [][]string) {
	const offTerminal, leastRoom = 120, 12
	width := cmp.Or(p.width, offTerminal)
	widths := columnWidths(len(rows[0]), rows)
	room := width
	for _, w := range widths[1:] {
		room -= len(columnGap) + w
	}
	widths[0] = 0
	for _, row := range rows {
		if w := cellWidth(row[0]); w <= max(room, leastRoom) {
			widths[0] = max(widths[0], w)
		}
	}
	align := "l" + strings.Repeat("r", len(widths)-1)
	for _, row := range rows {
		if cellWidth(row[0]) > widths[0] {
			p.text.WriteString(shortened(printable(row[0]), width) + "\n")
			row = append([]string{""}, row[1:]...)
		}
		if len(row) > 1 || row[0] != "" {
			p.row(align, widths, row)
		}
	}
}

const columnGap = "  "

func cellWidth(cell string) int { return uniseg.StringWidth(printable(cell)) }

func columnWidths(columns int, rows [][]string) []int {
	widths := make([]int, columns)
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], cellWidth(cell))
		}
	}
	return widths
}

func (p *page) row(align string, widths []int, row []string) {
	cells := make([]string, len(row))
	for i, cell := range row {
		padding := strings.Repeat(" ", widths[i]-cellWidth(cell))
		cells[i] = printable(cell) + padding
		if align[i] == 'r' {
			cells[i] = padding + printable(cell)
		}
	}
	p.text.WriteString(strings.TrimRight(strings.Join(cells, columnGap), " ") + "\n")
}

// shortened cuts the end off a text that is wider than width.
func shortened(text string, width int) string {
	if uniseg.StringWidth(text) <= width {
		return text
	}
	var kept strings.Builder
	for letters := uniseg.NewGraphemes(text); letters.Next() && letters.Width() < width; width -= letters.Width() {
		kept.WriteString(letters.Str())
	}
	return kept.String() + "…"
}
