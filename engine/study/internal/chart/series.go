package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The colours of the page's theme. Waiting and Service mean nothing else, and the others
// stay apart under the common kinds of colour blindness.
var (
	Waiting = color.NRGBA{0xee, 0x94, 0x20, 0xff}
	Service = color.NRGBA{0x24, 0x79, 0xc7, 0xff}

	Indigo = color.NRGBA{0x33, 0x22, 0x88, 0xff}
	Teal   = color.NRGBA{0x2e, 0x9e, 0x8a, 0xff}
	Rose   = color.NRGBA{0xcc, 0x66, 0x77, 0xff}
	Olive  = color.NRGBA{0x99, 0x99, 0x33, 0xff}
	Ink    = color.NRGBA{0x1a, 0x1f, 0x27, 0xff}
	Grey   = color.NRGBA{0x8b, 0x91, 0x9b, 0xff}
	Pale   = color.NRGBA{0xcd, 0xd2, 0xd9, 0xff}
)

// A Shape is how a series is drawn.
type Shape int

// The shapes. An Area fills from Base up to Y: a band, or one layer of a stack.
const (
	Line Shape = iota
	Dashes
	Points
	Area
)

// A Series is one set of values.
type Series struct {
	Name  string // in the legend; empty for none
	Shape Shape
	Color color.Color
	X, Y  []float64
	Base  []float64 // of an Area
}

// Stack returns the layers as areas, each on top of the one before. They share their X.
func Stack(layers ...Series) []Series {
	stacked := slices.Clone(layers)
	base := make([]float64, len(layers[0].X))
	for i, layer := range layers {
		top := slices.Clone(base)
		for k, y := range layer.Y {
			top[k] += y
		}
		stacked[i].Shape = Area
		stacked[i].Base = base
		stacked[i].Y = top
		base = top
	}
	return stacked
}

type drawing interface {
	plot.Plotter
	plot.Thumbnailer
}

func (s Series) drawing() (drawing, error) {
	points := pair(s.X, s.Y)
	switch s.Shape {
	case Points:
		scatter, err := plotter.NewScatter(points)
		if err == nil {
			scatter.GlyphStyle = draw.GlyphStyle{Color: s.Color, Radius: 2.2, Shape: draw.CircleGlyph{}}
		}
		return scatter, err
	case Area:
		back := pair(s.X, s.Base)
		slices.Reverse(back)
		polygon, err := plotter.NewPolygon(append(points, back...))
		if err == nil {
			polygon.Color = s.Color
			polygon.Width = 0
		}
		return polygon, err
	case Line, Dashes:
	}
	line, err := plotter.NewLine(points)
	if err == nil {
		line.Color = s.Color
		line.Width = 1.6
		if s.Shape == Dashes {
			line.Dashes = []vg.Length{5, 3}
		}
	}
	return line, err
}

func pair(xs, ys []float64) plotter.XYs {
	points := make(plotter.XYs, len(xs))
	for i, x := range xs {
		points[i] = plotter.XY{X: x, Y: ys[i]}
	}
	return points
}
