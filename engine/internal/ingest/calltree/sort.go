package calltree

import "sort"

// sortBy sorts with the one routine that serves every type. Package slices would
// add a copy for each type to the WebAssembly, at about 4 KB gzipped apiece.
func sortBy[T any](items []T, compare func(a, b *T) int) {
	if len(items) > 1 {
		sort.Slice(items, func(i, j int) bool { return compare(&items[i], &items[j]) < 0 })
	}
}

func sortTimes(times []int64) { sort.Slice(times, func(i, j int) bool { return times[i] < times[j] }) }
