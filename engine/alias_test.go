package engine

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"

	"github.com/sojourn/sojourn/internal/longtest"
)

// underAliases replaces each name in a text, where it stands as a word, with its alias.
func underAliases(text string, aliases map[string]string) string {
	isWordByte := func(at int) bool {
		return at >= 0 && at < len(text) && (unicode.IsLetter(rune(text[at])) || unicode.IsDigit(rune(text[at])))
	}
	longest := 0
	for name := range aliases {
		longest = max(longest, len(name))
	}
	var replaced strings.Builder
	for at := 0; at < len(text); {
		part := text[at : at+1]
		width := 1
		for end := at + 1; end <= min(len(text), at+longest) && !isWordByte(at-1); end++ {
			if alias, ok := aliases[text[at:end]]; ok && !isWordByte(end) {
				part = alias
				width = end - at
			}
		}
		replaced.WriteString(part)
		at += width
	}
	return replaced.String()
}

// namesAndRanks adds the rank of each request whose id is not a number.
func namesAndRanks(r *Result, aliases map[string]string) map[string]string {
	all := maps.Clone(aliases)
	all["workers of its own"] = "workers of its own" // and not the pool of that name
	for task, id := range r.detail.run.trace.data.IDs {
		if _, err := strconv.Atoi(id); err != nil {
			all[id] = strconv.Itoa(task + 1)
		}
	}
	return all
}

// withoutLogText returns a result less what aliases leave out: the ids of requests, and the notes on reading.
func withoutLogText(r *Result) *Result {
	plain := *r
	plain.Slowest = slices.Clone(r.Slowest)
	for i := range plain.Slowest {
		plain.Slowest[i].ID = ""
		plain.Slowest[i].Behind = slices.Clone(r.Slowest[i].Behind)
		for b := range plain.Slowest[i].Behind {
			plain.Slowest[i].Behind[b].Worst = ""
		}
	}
	onReading := r.detail.run.trace.Inspect().Notes
	plain.Notes = slices.DeleteFunc(slices.Clone(r.Notes), func(n Note) bool { return slices.Contains(onReading, n) })
	plain.Warnings = nil
	return &plain
}

func wantOnlyNamesChanged(t *testing.T, kind string, result *Result) {
	t.Helper()
	aliased, aliases := result.WithAliases()
	got := jsonOf(t, withoutLogText(aliased))
	want := underAliases(jsonOf(t, withoutLogText(result)), namesAndRanks(result, aliases))
	if got != want {
		at := 0
		for at < min(len(got), len(want)) && got[at] == want[at] {
			at++
		}
		t.Errorf("%s:\n%.400s\n%.400s", kind, got[max(0, at-200):], want[max(0, at-200):])
	}
}

func TestAliasesChangeOnlyNames(t *testing.T) {
	for kind, result := range kindsOfFit(t) {
		wantOnlyNamesChanged(t, kind, result)
	}
}

// The evidence for this finding is only just enough, so any change to it shows.
func TestAliasesKeepASamplesFinding(t *testing.T) {
	longtest.Skip(t)
	sample := readRecorded(t, "recordings/otel-three-tier/traces-sample10.jsonl", ReadOptions{SampleRate: 0.1})
	result := mustFit(t, sample, FitOptions{Set: []string{"*.service=gamma", "*.discipline=delay", "db.discipline=fcfs", "db.servers=2"}, Chains: 2, Sweeps: 1000})
	if !slices.Contains(queuesFound(result, "overloaded"), "db-1") {
		t.Errorf("the database is not overloaded: %+v", result.Findings)
	}
	wantOnlyNamesChanged(t, "the recording", result)
}
