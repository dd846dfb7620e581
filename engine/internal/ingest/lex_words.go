package ingest

import (
	"strings"
	"unicode"
)

// absent is the index of a column or field that is not there.
const absent = -1

func wordIndex(words string, matches func(string) bool) int {
	i := 0
	for word := range strings.SplitSeq(words, " ") {
		if matches(word) {
			return i
		}
		i++
	}
	return absent
}

func hasWord(words, word string) bool {
	return word != "" && wordIndex(words, func(w string) bool { return w == word }) != absent
}

// nameKey lowers a name and keeps its letters and digits, so that startTime,
// start_time and Start Time are one.
func nameKey(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
