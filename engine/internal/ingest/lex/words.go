package lex

import (
	"strings"
	"unicode"
)

// Absent is the index of a column or field that is not there.
const Absent = -1

// WordIndex returns the place of the first of words that matches, or [Absent]. They are separated by spaces.
func WordIndex(words string, matches func(string) bool) int {
	i := 0
	for word := range strings.SplitSeq(words, " ") {
		if matches(word) {
			return i
		}
		i++
	}
	return Absent
}

// HasWord reports whether word is one of words, which are separated by spaces.
func HasWord(words, word string) bool {
	return word != "" && WordIndex(words, func(w string) bool { return w == word }) != Absent
}

// NameKey lowers a name and keeps its letters and digits, so that startTime,
// start_time and Start Time are one.
func NameKey(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}
