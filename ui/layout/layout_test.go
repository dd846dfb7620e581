package layout

import (
	"testing"

	"pgregory.net/rapid"
)

func TestACalleeIsBelowItsCallersEvenInACycle(t *testing.T) {
	box := Box{Width: 100, Height: 50}
	b := Place([]Box{box, box, box, box}, []Edge{{0, 3}, {0, 2}, {2, 1}, {1, 3}, {3, 2}}, 1000).Boxes
	if b[0].Y >= b[3].Y || b[3].Y >= b[2].Y || b[2].Y >= b[1].Y {
		t.Errorf("boxes are at %+v", b)
	}
}

func TestNothingOverlapsOrLeavesTheWidth(t *testing.T) {
	const width = 400
	rapid.Check(t, func(t *rapid.T) {
		boxes := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Box {
			return Box{Width: float64(rapid.IntRange(40, width).Draw(t, "width")), Height: float64(rapid.IntRange(20, 200).Draw(t, "height"))}
		}), 2, 30).Draw(t, "boxes")
		var edges []Edge
		for range rapid.IntRange(0, 40).Draw(t, "edges") {
			from := rapid.IntRange(0, len(boxes)-1).Draw(t, "from")
			edges = append(edges, Edge{from, (from + rapid.IntRange(1, len(boxes)-1).Draw(t, "ahead")) % len(boxes)})
		}
		d := Place(boxes, edges, width)
		// crosses reports whether the rectangle with corners p and q reaches into b.
		crosses := func(b Box, p, q Point) bool {
			return max(p.X, q.X) > b.X && min(p.X, q.X) < b.X+b.Width && max(p.Y, q.Y) > b.Y && min(p.Y, q.Y) < b.Y+b.Height
		}
		for i, b := range d.Boxes {
			if b.X < 0 || b.X+b.Width > width || b.Y+b.Height > d.Height {
				t.Fatalf("%+v is outside", b)
			}
			for _, other := range d.Boxes[:i] {
				if crosses(b, Point{other.X, other.Y}, Point{other.X + other.Width, other.Y + other.Height}) {
					t.Fatalf("%+v overlaps %+v", b, other)
				}
			}
			for _, e := range edges {
				route := d.Route(e, d.Boxes[e.From].Middle())
				for k := 1; k < len(route); k++ {
					if crosses(b, route[k-1], route[k]) {
						t.Fatalf("%v crosses %+v", route, b)
					}
				}
			}
		}
	})
}
