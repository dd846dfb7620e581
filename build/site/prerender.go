package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	classroomstate "github.com/sojourn/sojourn/ui/classroom/state"
	classroomview "github.com/sojourn/sojourn/ui/classroom/view"
	"github.com/sojourn/sojourn/ui/state"
	"github.com/sojourn/sojourn/ui/view"
)

const placeholder = "<!-- first screen -->"

// prerender writes each page's first screen into its HTML shell, so that it shows
// before any WebAssembly has arrived.
func prerender(out string) error {
	return errors.Join(
		fillShell(out, "index.html", view.HTML(&state.State{})),
		fillShell(out, "classroom.html", classroomview.HTML(&classroomstate.State{})),
	)
}

func fillShell(out, name, screen string) error {
	shellPath := filepath.Join("public", name)
	shell, err := os.ReadFile(shellPath)
	if err != nil {
		return err
	}
	before, after, found := strings.Cut(string(shell), placeholder)
	if !found {
		return fmt.Errorf("%s lacks %s", shellPath, placeholder)
	}
	return os.WriteFile(filepath.Join(out, name), []byte(before+screen+after), 0o644)
}
