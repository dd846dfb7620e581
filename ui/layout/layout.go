// Package layout places a directed graph's boxes in rows of a limited width, with callers
// above what they call. It is Sugiyama's scheme, except that a layer wraps into more rows
// where it would be too wide, so that a diagram never has to scroll sideways.
package layout

import (
	"cmp"
	"slices"
)

// The space between boxes. Edges run through both.
const (
	Gap    = 20
	rowGap = 40
)

// A Box is a node. The caller gives its size, and [Place] its corner.
type Box struct {
	X, Y, Width, Height float64
	row                 int
}

// Middle is the x of its centre.
func (b Box) Middle() float64 { return b.X + b.Width/2 }

// An Edge joins two different boxes, by index.
type Edge struct{ From, To int }

// A Drawing is boxes in their places.
type Drawing struct {
	Boxes  []Box
	Height float64
	rows   []row
}

type row struct {
	boxes       []int // from left to right
	top, bottom float64
}

// Place lays the boxes out. A cycle is broken at the edge that leads back towards the earliest box.
func Place(boxes []Box, edges []Edge, width float64) *Drawing {
	d := &Drawing{Boxes: slices.Clone(boxes)}
	layers, callers := layer(len(boxes), edges)
	for _, members := range layers {
		// Under the mean of its callers, a box has few edges that cross.
		pull := func(box int) (x float64) {
			for _, caller := range callers[box] {
				x += d.Boxes[caller].Middle() / float64(len(callers[box]))
			}
			return x
		}
		slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(pull(a), pull(b)) })
		for len(members) > 0 {
			members = d.addRow(members, width)
		}
	}
	return d
}

// addRow centres as many of the boxes as fit, and returns the others.
func (d *Drawing) addRow(boxes []int, width float64) (rest []int) {
	n := 1
	used := d.Boxes[boxes[0]].Width
	for ; n < len(boxes) && used+Gap+d.Boxes[boxes[n]].Width <= width; n++ {
		used += Gap + d.Boxes[boxes[n]].Width
	}
	r := row{boxes: boxes[:n]}
	if len(d.rows) > 0 {
		r.top = d.Height + rowGap
	}
	x := (width - used) / 2
	for _, i := range r.boxes {
		b := &d.Boxes[i]
		b.X = x
		b.Y = r.top
		b.row = len(d.rows)
		x = x + b.Width + Gap
		r.bottom = max(r.bottom, r.top+b.Height)
	}
	d.rows = append(d.rows, r)
	d.Height = r.bottom
	return boxes[n:]
}

// layer puts each box one layer below the lowest of its callers, leaving out the edges that close a cycle.
func layer(n int, edges []Edge) (layers, callers [][]int) {
	called := make([][]int, n)
	for _, e := range edges {
		called[e.From] = append(called[e.From], e.To)
	}
	callers = make([][]int, n)
	seen, onPath := make([]bool, n), make([]bool, n)
	var finished []int
	var visit func(int)
	visit = func(box int) {
		if seen[box] {
			return
		}
		seen[box] = true
		onPath[box] = true
		for _, next := range called[box] {
			if !onPath[next] {
				callers[next] = append(callers[next], box)
				visit(next)
			}
		}
		onPath[box] = false
		finished = append(finished, box)
	}
	for box := range n {
		visit(box)
	}
	depth := make([]int, n)
	for _, box := range slices.Backward(finished) {
		for _, caller := range callers[box] {
			depth[box] = max(depth[box], depth[caller]+1)
		}
	}
	for box, d := range depth {
		for len(layers) <= d {
			layers = append(layers, nil)
		}
		layers[d] = append(layers[d], box)
	}
	return layers, callers
}
