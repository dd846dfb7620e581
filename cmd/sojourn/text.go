package main

import (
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
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(printable(cell)))
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cell = printable(cell)
			padding := strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell))
			cells[i] = cell + padding
			if align[i] == 'r' {
				cells[i] = padding + cell
			}
		}
		p.text.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
}
