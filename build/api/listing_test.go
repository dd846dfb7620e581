package api

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

const root = "../.."

// output runs a program in the repository's root.
func output(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	command := exec.Command(program, args...)
	command.Dir = root
	command.Stderr = t.Output()
	printed, err := command.Output()
	if err != nil {
		t.Fatal(command, err)
	}
	return printed
}

// dependOn has Go run the test again when a folder changes. Its cache knows the files that a test
// looks at, but not those that a child process does.
func dependOn(t *testing.T, folder string) {
	t.Helper()
	if err := filepath.WalkDir(filepath.Join(root, folder), func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
		t.Fatal(err)
	}
}

func TestListingOfTheModule(t *testing.T) {
	if _, err := os.Stat(filepath.Join(root, "node_modules")); errors.Is(err, fs.ErrNotExist) {
		t.Skip("it needs TypeScript, which `make check` installs")
	}
	dependOn(t, "wasm")
	dependOn(t, "build")
	script := output(t, "node_modules/.bin/esbuild", "build/api/module.ts", "--format=esm")
	Check(t, ".", "module.txt", Lines(output(t, "node", "--input-type=module", "--eval", string(script))))
}

// complaints stands in for a test, and keeps its errors.
type complaints struct {
	testing.TB
	text string
}

func (c *complaints) Errorf(format string, args ...any) {
	c.text += fmt.Sprintf(format, args...) + "\n"
}

func TestCheckTellsABreakFromAnAddition(t *testing.T) {
	for _, c := range []struct{ name, current, facts, want string }{
		{"no change", "a b", "b a", ""},
		{"a listed addition", "a b c", "a b c", ""},
		{"an addition", "a b", "a b c", "+ c"},
		{"an addition taken back", "a b c", "a b", "- c"},
		{"a break, although it is listed", "a", "a", "no longer holds: b"},
	} {
		folder := t.TempDir()
		err := os.CopyFS(folder, fstest.MapFS{
			"v1/x.txt":      {Data: []byte("a\r\nb\r\n")},
			"current/x.txt": {Data: []byte(strings.ReplaceAll(c.current, " ", "\n"))},
		})
		if err != nil {
			t.Fatal(err)
		}
		got := &complaints{TB: t}
		check(got, folder, "x.txt", strings.Fields(c.facts), false)
		if !strings.Contains(got.text, c.want) || (got.text == "") != (c.want == "") {
			t.Errorf("%s: got %q, want %q", c.name, got.text, c.want)
		}
	}
}
