package engine

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

// underAliases replaces each name in a text, where it stands as a word, with its alias.
func underAliases(text string, aliases map[string]string) string {
	names := slices.SortedFunc(maps.Keys(aliases), func(a, b string) int { return len(b) - len(a) })
	for i, name := range names {
		names[i] = regexp.QuoteMeta(name)
	}
	anyName := regexp.MustCompile(`\b(` + strings.Join(names, "|") + `)\b`)
	return anyName.ReplaceAllStringFunc(text, func(name string) string { return aliases[name] })
}

// withoutLogText returns a result less what aliases leave out: the ids of requests, and the notes on reading.
func withoutLogText(r *Result) *Result {
	plain := *r
	plain.Slowest = slices.Clone(r.Slowest)
	for i := range plain.Slowest {
		plain.Slowest[i].ID = ""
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
	want := underAliases(jsonOf(t, withoutLogText(result)), aliases)
	if got != want {
		t.Errorf("%s:\n%s\n%s", kind, got, want)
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
	result := mustFit(t, sample, FitOptions{Set: []string{"*.service=gamma", "*.discipline=delay", "db.discipline=fcfs", "db.servers=2"}})
	if !slices.Contains(queuesFound(result, "overloaded"), "db-1") {
		t.Errorf("the database is not overloaded: %+v", result.Findings)
	}
	wantOnlyNamesChanged(t, "the recording", result)
}
