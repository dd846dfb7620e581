package classify

import (
	"cmp"
	"maps"
	"slices"
)

const (
	// mostClasses is more than a table can usefully list, and leaves room in a model file to split each.
	mostClasses = 500
	// What the server never knew is a scanner's, unless one request in so many asks for it.
	unknownShare = 100
)

// A Class is one that was found.
type Class struct {
	Name     string
	IsStated bool // by a pattern of the user's
}

// Settle returns the classes, and the place among them of each number that Add gave. The first has no
// name, and is that of [None] and [Excluded].
//
// It takes the counts by number anew, and changes them: a request with several rows was added for each.
func (f *Finder) Settle(counts []Count) (classes []Class, places []int32) {
	for number, to := range f.movedTo { // a shape moves to a later number
		if int(to) != number {
			counts[to].Add(counts[number])
		}
	}
	var shapes []shape
	for _, s := range f.shapes {
		s.Count = counts[s.number]
		if s.Requests > 0 {
			shapes = append(shapes, s)
		}
	}
	keys := group(shapes)
	foldRare(shapes, keys)

	classes = []Class{{}}
	places = make([]int32, f.Numbers())
	byName := map[string]int32{}
	for i, key := range keys {
		name := key[1:]
		if byName[name] == 0 {
			byName[name] = int32(len(classes))
			classes = append(classes, Class{Name: name})
		}
		if key[0] == ruledName {
			classes[byName[name]].IsStated = true
		}
		places[shapes[i].number] = byName[name]
	}
	for number := len(f.movedTo) - 1; number > Excluded; number-- {
		places[number] = places[f.movedTo[number]]
	}
	return classes, places
}

// foldRare sends to the rare class what only scanners ask for, and all but the most frequent classes.
func foldRare(shapes []shape, keys []string) {
	totals := map[string]Count{}
	var requests int
	for i, s := range shapes {
		total := totals[keys[i]]
		total.Add(s.Count)
		totals[keys[i]] = total
		requests += int(s.Requests)
	}
	maps.DeleteFunc(totals, func(key string, total Count) bool {
		return key[0] == foundPath && total.Known == 0 && int(total.Requests)*unknownShare < requests
	})
	ranked := slices.SortedFunc(maps.Keys(totals), func(a, b string) int {
		return cmp.Or(cmp.Compare(totals[b].Requests, totals[a].Requests), cmp.Compare(a, b))
	})
	for _, key := range ranked[min(len(ranked), mostClasses):] {
		delete(totals, key)
	}
	for i, key := range keys {
		if _, kept := totals[key]; !kept && key[0] != ruledName {
			keys[i] = rareKey
		}
	}
}
