// Package api holds listings of what Sojourn offers to other programs, one fact to a line.
// docs/compatibility.md says what is promised.
//
// The folder "current" lists the code as it is, and `make api` rewrites it. A folder such as "v1" is a
// copy of it at a release, and is never edited. So a line is worded to stay true when something is
// added, and to become false when a caller could break.
package api

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var refresh = flag.Bool("refresh", false, "rewrite the current listings")

// Check fails a test unless the facts include every released listing of that name, and equal the
// current one. The folder is this package's.
func Check(t testing.TB, folder, name string, facts []string) {
	t.Helper()
	check(t, folder, name, facts, *refresh)
}

func check(t testing.TB, folder, name string, facts []string, rewrite bool) {
	t.Helper()
	facts = slices.Compact(slices.Sorted(slices.Values(facts)))
	releases, err := filepath.Glob(filepath.Join(folder, "v*", name))
	if err != nil || len(releases) == 0 {
		t.Errorf("no release has a listing %s", name)
	}
	for _, release := range releases {
		for _, fact := range without(read(t, release), facts) {
			t.Errorf("this was released, and no longer holds: %s", fact)
		}
	}
	current := filepath.Join(folder, "current", name)
	if rewrite {
		if err := os.WriteFile(current, []byte(strings.Join(facts, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	listed := read(t, current)
	var changes []string
	for _, fact := range without(listed, facts) {
		changes = append(changes, "- "+fact)
	}
	for _, fact := range without(facts, listed) {
		changes = append(changes, "+ "+fact)
	}
	if len(changes) > 0 {
		t.Errorf("%s is out of date. If you mean these changes, run `make api` and commit them:\n%s", name, strings.Join(changes, "\n"))
	}
}

func read(t testing.TB, path string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return Lines(text)
}

// Lines splits a listing, whichever line ends the checkout gave it.
func Lines(text []byte) []string {
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}
