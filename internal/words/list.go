package words

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plural returns the form of a regular noun that follows n.
func Plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

// Counted writes a count with its noun: 1 line, 12,345 lines.
func Counted(n int, noun string) string { return Count(n) + " " + Plural(n, noun) }

// Numbered is [Counted] without commas, as the engine's messages have it: 12345 lines.
func Numbered(n int, noun string) string { return strconv.Itoa(n) + " " + Plural(n, noun) }

// List joins up to four names, and of more shows three: a, b, c, and 2 more.
func List(names []string) string { return ListWith(names, ", ") }

// ListWith is [List] for items that have commas of their own.
func ListWith(items []string, separator string) string {
	const most = 4
	if len(items) > most {
		return First(most-1, items, separator)
	}
	return strings.Join(items, separator)
}

// First joins the first n items, and counts the rest.
func First(n int, items []string, separator string) string {
	if len(items) <= n {
		return strings.Join(items, separator)
	}
	return strings.Join(items[:n], separator) + separator + "and " + strconv.Itoa(len(items)-n) + " more"
}

// Series joins all names as a sentence does: a, b and c.
func Series(names []string) string {
	last := len(names) - 1
	if last < 1 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// Leading is [First] for a table's cell, with no comma before the rest: a, b and 3 more.
func Leading(n int, names []string) string {
	if len(names) <= n {
		return strings.Join(names, ", ")
	}
	return strings.Join(names[:n], ", ") + " and " + Count(len(names)-n) + " more"
}

// ShortSeries is [Series] for up to seven names, and of more shows six.
func ShortSeries(names []string) string {
	const most = 7
	if len(names) > most {
		return Leading(most-1, names)
	}
	return Series(names)
}

// Quoted returns the names, each in double quotes.
func Quoted(names []string) []string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return quoted
}

// Capital starts a sentence with text.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if first == utf8.RuneError {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}
