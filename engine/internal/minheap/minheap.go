// Package minheap is a priority queue keyed by time. Unlike container/heap it
// does not allocate for each item.
package minheap

import "math"

type entry[T any] struct {
	key  float64
	item T
}

// A Heap yields its items by increasing key. The zero value is empty.
type Heap[T any] struct {
	entries []entry[T] // entries[i].key is at most the keys at 2i+1 and 2i+2
}

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.entries) }

// Min returns the smallest key, or +Inf if the heap is empty.
func (h *Heap[T]) Min() float64 {
	if len(h.entries) == 0 {
		return math.Inf(1)
	}
	return h.entries[0].key
}

// SecondMin returns the key that is smallest after a Pop, or +Inf if there is none.
func (h *Heap[T]) SecondMin() float64 {
	second := math.Inf(1)
	for child := 1; child < min(3, len(h.entries)); child++ {
		second = min(second, h.entries[child].key)
	}
	return second
}

// Push adds an item in O(log n).
func (h *Heap[T]) Push(key float64, item T) {
	i := len(h.entries)
	h.entries = append(h.entries, entry[T]{})
	for parent := (i - 1) / 2; i > 0 && h.entries[parent].key > key; i, parent = parent, (parent-1)/2 {
		h.entries[i] = h.entries[parent]
	}
	h.entries[i] = entry[T]{key, item}
}

// Pop removes the item with the smallest key in O(log n).
func (h *Heap[T]) Pop() (key float64, item T) {
	n := len(h.entries) - 1
	top := h.entries[0]
	last := h.entries[n]
	i := 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h.entries[child+1].key < h.entries[child].key {
			child++
		}
		if last.key <= h.entries[child].key {
			break
		}
		h.entries[i] = h.entries[child]
	}
	h.entries[i] = last
	h.entries = h.entries[:n]
	return top.key, top.item
}

// Copy makes the heap hold what another does.
func (h *Heap[T]) Copy(other *Heap[T]) { h.entries = append(h.entries[:0], other.entries...) }

// Shift adds the same to every key.
func (h *Heap[T]) Shift(by float64) {
	for i := range h.entries {
		h.entries[i].key += by
	}
}
