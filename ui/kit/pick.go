package kit

import (
	"cmp"
	"slices"
)

// Lead cuts a list after the items to show at once. It never holds back just one.
func Lead[T any](items []T, shown int) (first, rest []T) {
	if len(items) <= shown+1 {
		return items, nil
	}
	return items[:shown], items[shown:]
}

// Largest returns the indices of the n largest items, in the items' own order.
func Largest[T any](items []T, n int, size func(T) float64) []int {
	indices := make([]int, len(items))
	for i := range indices {
		indices[i] = i
	}
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(size(items[b]), size(items[a])) })
	indices = indices[:min(len(indices), n)]
	slices.Sort(indices)
	return indices
}
