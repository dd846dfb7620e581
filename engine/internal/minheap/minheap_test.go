package minheap

import (
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
)

func TestBehavesAsASortedList(t *testing.T) {
	rng := random.New(1, 0)
	var h Heap[int]
	var sorted []float64
	keys := map[int]float64{} // of the items inside
	const growing = 3000
	for step := 0; step < growing || h.Len() > 0; step++ {
		if step < growing && (h.Len() == 0 || rng.IntN(5) < 3) {
			keys[step] = float64(rng.IntN(200)) // few enough for ties
			h.Push(keys[step], step)
			at, _ := slices.BinarySearch(sorted, keys[step])
			sorted = slices.Insert(sorted, at, keys[step])
			continue
		}
		if h.Len() != len(sorted) || h.Min() != sorted[0] {
			t.Fatalf("step %d: %d items from %v, want %d from %v", step, h.Len(), h.Min(), len(sorted), sorted[0])
		}
		second := h.SecondMin()
		key, item := h.Pop()
		if second != h.Min() {
			t.Fatalf("step %d: the second key was given as %v, and is %v", step, second, h.Min())
		}
		if pushed, inside := keys[item]; key != sorted[0] || !inside || pushed != key {
			t.Fatalf("step %d: popped item %d with key %v, want key %v", step, item, key, sorted[0])
		}
		delete(keys, item)
		sorted = sorted[1:]
	}
	if len(sorted) > 0 || !math.IsInf(h.Min(), 1) || !math.IsInf(h.SecondMin(), 1) {
		t.Errorf("%d items were lost, and the empty heap's Min is %v", len(sorted), h.Min())
	}
}
