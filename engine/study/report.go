package study

import "github.com/sojourn/sojourn/engine/study/internal/chart"

const reportVersion = 1

// A Report is the outcome of a study. Its JSON is what `sojourn study --json` prints.
type Report struct {
	Version     int      `json:"version"`
	Study       string   `json:"study"`
	Seed        uint64   `json:"seed"`
	Repetitions int      `json:"repetitions"`
	About       []string `json:"about"` // what was measured, and on which data, in paragraphs
	// Results holds the numbers, for encoding as JSON. docs/studies.md lists each study's fields.
	Results  any      `json:"results"`
	Warnings []string `json:"warnings"`

	Tables  []Table  `json:"-"` // the same numbers, for reading
	Figures []Figure `json:"-"`
}

// A Table is rows of text. The first row is the header, and the first column names the rows.
type Table struct {
	Title string
	Rows  [][]string
}

// A Figure is a picture that needs no other file.
type Figure struct {
	Name string // a file name
	SVG  []byte
}

// addFigure draws a figure into the report. The name has no extension.
func (r *Report) addFigure(name string, figure chart.Figure) error {
	svg, err := figure.SVG()
	if err == nil {
		r.Figures = append(r.Figures, Figure{name + ".svg", svg})
	}
	return err
}
