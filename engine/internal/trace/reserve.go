package trace

import "slices"

// ReservePlaced makes room for n calls of [Builder.AddPlaced], so that a caller that
// holds as many rows itself does not also pay for their growth.
func (b *Builder) ReservePlaced(n int) {
	b.rows = slices.Grow(b.rows, n)
	b.leeways = slices.Grow(b.leeways, n)
}
