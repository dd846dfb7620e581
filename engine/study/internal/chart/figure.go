// Package chart draws the studies' figures as SVG, with gonum's plot. A figure has its
// own white ground, so it reads the same on a light page and a dark one.
package chart

import (
	"bytes"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Sizes in points.
const (
	textSize     = 10
	margin       = 10
	legendHeight = 24
)

// fontSlack leaves room for a viewer whose font is wider than the one measured.
const fontSlack = 1.15

// A Figure is a grid of panels under one legend, which has each name of a series once.
type Figure struct {
	Panels        [][]Panel // by row; all rows are equally long
	Width, Height float64   // in points
}

// A Panel is one pair of axes. Later series are drawn over earlier ones.
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// An Axis spans Min to Max, or the data if those are equal.
type Axis struct {
	Label    string // with the unit
	Min, Max float64
}

// ROC returns a figure of curves that run from (0, 0) to (1, 1), over the diagonal of
// chance. It has a panel for each title, with the curves of the same index.
func ROC(titles []string, curves [][]Series) Figure {
	row := make([]Panel, len(titles))
	for i, title := range titles {
		chance := Series{Name: "Chance", Shape: Dashes, Color: Grey, X: []float64{0, 1}, Y: []float64{0, 1}}
		row[i] = Panel{title, Axis{"False alarm rate", 0, 1}, Axis{"Detection rate", 0, 1}, append([]Series{chance}, curves[i]...)}
	}
	return Figure{[][]Panel{row}, max(420, 300*float64(len(row))), 330}
}

// SVG draws the figure. It fails if a value is not finite.
func (f Figure) SVG() ([]byte, error) {
	plots := make([][]*plot.Plot, len(f.Panels))
	for i, row := range f.Panels {
		for _, panel := range row {
			p, err := panel.plot()
			if err != nil {
				return nil, err
			}
			plots[i] = append(plots[i], p)
		}
	}
	svg := vgsvg.New(vg.Length(f.Width), vg.Length(f.Height))
	canvas := draw.New(svg)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Path())
	f.drawLegend(canvas)
	tiles := draw.Tiles{
		Rows: len(plots), Cols: len(plots[0]), PadX: 1.5 * margin, PadY: margin,
		PadTop: margin + legendHeight, PadBottom: margin, PadLeft: margin, PadRight: margin,
	}
	for i, row := range plot.Align(plots, tiles, canvas) {
		for j, tile := range row {
			plots[i][j].Draw(tile)
		}
	}
	var out bytes.Buffer
	_, err := svg.WriteTo(&out)
	// Arial and Helvetica have the widths of the font that the layout measured.
	return bytes.ReplaceAll(out.Bytes(), []byte("Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal"),
		[]byte("Arial,Helvetica,Liberation Sans,sans-serif")), err
}

func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func (panel Panel) plot() (*plot.Plot, error) {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.Text = panel.Title
	p.Title.TextStyle.Font = sans(textSize + 1)
	p.Title.Padding = margin / 2
	grid := plotter.NewGrid()
	grid.Vertical.Color = nil
	grid.Horizontal.Color = color.Gray{Y: 0xe0}
	p.Add(grid)
	for _, s := range panel.Series {
		drawing, err := s.drawing()
		if err != nil {
			return nil, err
		}
		p.Add(drawing)
	}
	panel.X.apply(&p.X)
	panel.Y.apply(&p.Y)
	return p, nil
}

func (a Axis) apply(axis *plot.Axis) {
	axis.Label.Text = a.Label
	axis.Label.TextStyle.Font = sans(textSize)
	axis.Tick.Label.Font = sans(textSize - 1)
	axis.Label.Padding = 3
	axis.Tick.Length = 4
	if a.Min != a.Max {
		axis.Min = a.Min
		axis.Max = a.Max
	}
	axis.Tick.Marker = plot.TickerFunc(roundTicks)
}

// roundTicks marks up to six multiples of 1, 2 or 5 times a power of ten. Gonum's own
// choice can be as few as two, with needless decimals.
func roundTicks(low, high float64) (ticks []plot.Tick) {
	least := (high - low) / 5
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{2, 2.5, 2} {
		if step < least*(1-1e-9) {
			step *= factor
		}
	}
	for i := int(math.Ceil(low / step)); float64(i)*step <= high+step*1e-9; i++ {
		value := min(float64(i)*step, high)
		ticks = append(ticks, plot.Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 6, 64)})
	}
	return ticks
}

// drawLegend sets the entries side by side, which gonum's own legend cannot.
func (f Figure) drawLegend(canvas draw.Canvas) {
	shown := map[string]bool{"": true}
	canvas = draw.Crop(canvas, margin, 0, 0, -margin)
	for _, panel := range slices.Concat(f.Panels...) {
		for _, s := range panel.Series {
			drawing, err := s.drawing()
			if err != nil || shown[s.Name] {
				continue
			}
			shown[s.Name] = true
			entry := plot.NewLegend()
			entry.Top = true
			entry.Left = true
			entry.TextStyle.Font = sans(textSize)
			entry.Add(s.Name, drawing)
			entry.Draw(canvas)
			canvas = draw.Crop(canvas, fontSlack*entry.Rectangle(canvas).Size().X+margin, 0, 0, 0)
		}
	}
}
