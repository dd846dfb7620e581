package layout

import (
	"math"
	"slices"
)

// A Point is a place in a [Drawing]; y grows downwards.
type Point struct{ X, Y float64 }

// returnShift keeps an edge that leads upwards apart from the one that it answers.
const returnShift = 14

// Route returns the corners of an edge that crosses no other box: it runs straight through the
// rows, between their boxes, and moves sideways only between rows. It leaves its box at fromX.
func (d *Drawing) Route(e Edge, fromX float64) []Point {
	from, to := d.Boxes[e.From], d.Boxes[e.To]
	if from.row < to.row {
		return d.descend(from, to, fromX, to.Middle())
	}
	points := d.descend(to, from, to.Middle()+returnShift, fromX+returnShift)
	slices.Reverse(points)
	return points
}

func (d *Drawing) descend(upper, lower Box, x, endX float64) []Point {
	points := []Point{{x, upper.Y + upper.Height}, {x, d.rows[upper.row].bottom}}
	for _, r := range d.rows[upper.row+1 : lower.row] {
		x = d.passage(r, (x+endX)/2)
		points = append(points, Point{x, r.top}, Point{x, r.bottom})
	}
	return append(points, Point{endX, lower.Y})
}

// passage is the free x of a row that is nearest to the one wanted.
func (d *Drawing) passage(r row, wanted float64) float64 {
	for _, i := range r.boxes {
		b := d.Boxes[i]
		if half := (b.Width + Gap) / 2; math.Abs(wanted-b.Middle()) < half {
			return b.Middle() + math.Copysign(half, wanted-b.Middle())
		}
	}
	return wanted
}
