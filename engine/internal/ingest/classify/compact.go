package classify

import (
	"cmp"
	"slices"
)

// compact makes room. The most frequent shapes stay as they are, so that they are judged
// on all of the log. The others go to the classes that they would have if the log ended here.
func (f *Finder) compact() {
	const kept = mostShapes / 8
	old := f.shapes
	slices.SortFunc(old, func(a, b shape) int {
		return cmp.Or(cmp.Compare(b.Known, a.Known), cmp.Compare(b.Requests, a.Requests), cmp.Compare(a.number, b.number))
	})
	grouped := group(old)
	f.shapes = make([]shape, 0, mostShapes)
	clear(f.places)
	for i, s := range old {
		key := s.key
		if i >= kept {
			key = grouped[i]
		}
		if _, exists := f.places[key]; !exists && len(f.shapes) >= 2*kept && key[0] != ruledName {
			key = rareKey
		}
		number := f.count([]byte(key), s.Count)
		f.movedTo[s.number] = number
	}
}
