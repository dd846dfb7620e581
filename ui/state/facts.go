package state

import (
	"slices"
	"strings"
)

// splitList splits at commas only, since a queue's name may hold spaces.
func splitList(text string) []string {
	var items []string
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// splitFacts splits a list of NAME.KEY=VALUE. A comma with no = before it is part of a name.
func splitFacts(text string) (facts []string) {
	for {
		text = strings.TrimLeft(text, ", ")
		subject, rest, isFact := strings.Cut(text, "=")
		if !isFact {
			return append(facts, splitList(text)...)
		}
		var value string
		value, text, _ = strings.Cut(rest, ",")
		facts = append(facts, subject+"="+strings.TrimSpace(value))
	}
}

func subjectOf(fact string) string { return fact[:strings.LastIndexByte(fact, '=')+1] }

// withFacts adds facts to those typed, in place of any about the same thing. One with no value only takes away.
func withFacts(typed string, added ...string) string {
	facts := splitFacts(typed)
	for _, fact := range added {
		facts = slices.DeleteFunc(facts, func(old string) bool { return subjectOf(old) == subjectOf(fact) })
		if fact != subjectOf(fact) {
			facts = append(facts, fact)
		}
	}
	return strings.Join(facts, ", ")
}

// factAbout returns the value that was last typed for a key of a queue or a tier.
func factAbout(typed, name, key string) (value string) {
	for _, fact := range splitFacts(typed) {
		if rest, is := strings.CutPrefix(fact, name+"."+key+"="); is {
			value = rest
		}
	}
	return value
}
