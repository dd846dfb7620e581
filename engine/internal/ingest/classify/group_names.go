package classify

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

func isName(key string) bool { return key[0] == anyonesName || key[0] == programsName }

// groupNumbered merges names that differ only in their numbers, where there is no end of them.
func groupNumbered(shapes []shape, keys []string) {
	variants := map[string]variety{}
	for i, s := range shapes {
		if isName(s.key) {
			keys[i] = withoutNumbers(s.key)
			v := variants[keys[i]]
			v.add(s.Requests)
			variants[keys[i]] = v
		}
	}
	for i, s := range shapes {
		if isName(s.key) && !variants[keys[i]].isEndless() {
			keys[i] = s.key
		}
	}
}

func withoutNumbers(name string) string {
	var b strings.Builder
	for i := range len(name) {
		if !isDigit(name[i]) {
			b.WriteByte(name[i])
		} else if i == 0 || !isDigit(name[i-1]) {
			b.WriteString(idMark)
		}
	}
	return b.String()
}

// foldRareNames folds the names that do not recur. A program's stay, unless so many show that it writes values into them.
func foldRareNames(shapes []shape, keys []string, requests int) {
	totals := map[string]int32{}
	for i, s := range shapes {
		if isName(s.key) {
			totals[keys[i]] += s.Requests
		}
	}
	var all variety
	for _, n := range totals {
		all.add(n)
	}
	for i, key := range keys {
		n, named := totals[key]
		if named && n < fewestSightings && (all.rare > mostActions || key[0] == anyonesName && int(n)*resourceShare < requests) {
			keys[i] = rareKey
		}
	}
}

// numberHidden keeps a few values apart that cannot be shown, such as hosts or numeric codes. The most frequent is #1.
func numberHidden(shapes []shape, keys []string) {
	var hidden []int
	for i, s := range shapes {
		if s.key[0] == hiddenName {
			hidden = append(hidden, i)
			keys[i] = string(finalName) + s.key[1:strings.IndexByte(s.key, '}')+1]
		}
	}
	if len(hidden) < 2 || len(hidden) > mostActions {
		return
	}
	slices.SortFunc(hidden, func(a, b int) int {
		return cmp.Or(cmp.Compare(shapes[b].Requests, shapes[a].Requests), cmp.Compare(shapes[a].key, shapes[b].key))
	})
	for rank, i := range hidden {
		if shapes[i].Requests >= fewestSightings {
			keys[i] += " #" + strconv.Itoa(rank+1)
		}
	}
}
