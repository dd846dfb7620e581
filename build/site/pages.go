package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/sojourn/sojourn/build/internal/tool"
	classroomstate "github.com/sojourn/sojourn/ui/classroom/state"
	classroomview "github.com/sojourn/sojourn/ui/classroom/view"
	"github.com/sojourn/sojourn/ui/state"
	"github.com/sojourn/sojourn/ui/view"
)

const (
	headSlot   = "<!-- policy and guard -->"
	screenSlot = "<!-- first screen -->"
)

// writePages fills each HTML shell. A first screen is rendered into it, so that it
// shows before any WebAssembly has arrived.
func writePages(out string) error {
	head, err := policyAndGuard()
	if err != nil {
		return err
	}
	return errors.Join(
		fillShell(out, "index.html", map[string]string{headSlot: head, screenSlot: view.HTML(&state.State{})}),
		fillShell(out, "classroom.html", map[string]string{headSlot: head, screenSlot: classroomview.HTML(&classroomstate.State{})}),
		fillShell(out, "studies/index.html", map[string]string{headSlot: head}),
	)
}

func fillShell(out, name string, slots map[string]string) error {
	shellPath := filepath.Join("public", name)
	shell, err := os.ReadFile(shellPath)
	if err != nil {
		return err
	}
	page := string(shell)
	for slot, markup := range slots {
		if !strings.Contains(page, slot) {
			return fmt.Errorf("%s lacks %s", shellPath, slot)
		}
		page = strings.Replace(page, slot, markup, 1)
	}
	return tool.Write(filepath.Join(out, name), []byte(page))
}
