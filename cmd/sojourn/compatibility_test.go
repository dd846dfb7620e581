package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

const firstRelease = "../../engine/testdata/v1"

// fieldsOf returns each path in some JSON, with each type that it has there other than null.
func fieldsOf(t *testing.T, text []byte) map[string]bool {
	t.Helper()
	fields := map[string]bool{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		if value != nil {
			fields[fmt.Sprintf("%s as %T", path, value)] = true
		}
		switch value := value.(type) {
		case map[string]any:
			for key, member := range value {
				walk(path+"."+key, member)
			}
		case []any:
			for _, item := range value {
				walk(path+"[]", item)
			}
		}
	}
	var value any
	if err := json.Unmarshal(text, &value); err != nil {
		t.Fatal(err)
	}
	walk("", value)
	return fields
}

func TestEveryFieldOfTheFirstReleaseIsStillPrinted(t *testing.T) {
	longtest.Skip(t)
	read := func(name string) []byte {
		data, err := os.ReadFile(filepath.Join(firstRelease, name))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	for line := range strings.Lines(string(read("commands.txt"))) {
		words := strings.Fields(line)
		command := exec.Command("sojourn", append(words[1:], "--json")...)
		command.Dir, command.Stderr = firstRelease, t.Output()
		printed, err := command.Output()
		if err != nil {
			t.Fatal(words, err)
		}
		now := fieldsOf(t, printed)
		for field := range fieldsOf(t, read(words[0])) {
			if !now[field] {
				t.Errorf("%s no longer has %s", words[0], field)
			}
		}
	}
}
