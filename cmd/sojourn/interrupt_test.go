//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/longtest"
)

const longTasks = 100_000

// longLog takes a while to write out again, and is more than a pipe holds.
var longLog = numbered(table, "%d,%[1]d.5", longTasks)

func (c *child) signal(s syscall.Signal) {
	_ = c.Process.Signal(s) // it may have ended, which wait will tell
}

func filesIn(t *testing.T, folder string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestCtrlCWhileReadingQuits(t *testing.T) {
	folder := t.TempDir()
	command := startChild(t, folder, "fit", "-", "--jobs", "jobs.csv", "--save", "a.sojourn")
	longLog(command.stdin)
	command.signal(syscall.SIGINT)
	if status, files := command.wait(), filesIn(t, folder); status != -1 && status != exitInterrupted || files != nil {
		t.Errorf("status %d, and left %q", status, files)
	}
}

func TestCtrlCReportsTheDrawsSoFar(t *testing.T) {
	// Nothing shows from outside that the chains have drawn, so each try waits longer.
	for pause := 300 * time.Millisecond; pause < timeCap; pause *= 2 {
		folder := t.TempDir()
		command := startChild(t, folder, strings.Fields("fit - --sample-rate 0.5 --set *.discipline=ps --set *.servers=1 --set *.service=exponential "+
			"--sweeps 2000000 --json --draws draws.csv")...)
		steady(command.stdin)
		command.stdin.Close()
		time.Sleep(pause)
		command.signal(syscall.SIGINT)
		if command.wait() != exitDone {
			t.Logf("after %v: %s", pause, &command.stderr)
			continue
		}
		var result engine.Result
		if err := json.Unmarshal(command.stdout.Bytes(), &result); err != nil {
			t.Fatal(err)
		}
		draws, _ := os.ReadFile(filepath.Join(folder, "draws.csv"))
		if rows := bytes.Count(draws, []byte("\n")) - 1; result.Stop != engine.StopInterrupted || rows < 1 || rows != result.Chains*(result.Sweeps-result.Warmup) {
			t.Errorf("stopped by %q after %d sweeps, with %d draws written", result.Stop, result.Sweeps, rows)
		}
		if files := filesIn(t, folder); len(files) != 1 {
			t.Errorf("left %q", files)
		}
		return
	}
	t.Error("Ctrl-C never gave a result")
}

var isWhole = map[string]func(content []byte) bool{
	"--jobs":   func(content []byte) bool { return bytes.Count(content, []byte("\n")) == 1+longTasks },
	"--report": func(content []byte) bool { return bytes.HasSuffix(content, []byte("</html>")) },
	"--save": func(content []byte) bool {
		unpacked, err := gzip.NewReader(bytes.NewReader(content))
		if err == nil {
			_, err = io.Copy(io.Discard, unpacked)
		}
		return err == nil
	},
}

// signalWhileWriting sends signals once the output's draft exists, and checks that the output is then
// whole or as it was. It reports which.
func signalWhileWriting(t *testing.T, flag string, signals ...syscall.Signal) (command *child, replaced bool) {
	t.Helper()
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	oldContent := string(earlierOutput(t, flag))
	if err := os.WriteFile(path, []byte(oldContent), 0o600); err != nil {
		t.Fatal(err)
	}
	current := func() []byte {
		content, _ := os.ReadFile(path) // a file that is gone is neither whole nor old
		return content
	}
	command = startChild(t, folder, "fit", "-", "--set", "*.discipline=delay", "--set", "*.service=exponential", flag, "out")
	longLog(command.stdin)
	command.stdin.Close()
	for len(filesIn(t, folder)) == 1 && string(current()) == oldContent && command.ctx.Err() == nil {
		time.Sleep(200 * time.Microsecond)
	}
	for _, s := range signals {
		command.signal(s)
		time.Sleep(5 * time.Millisecond) // two signals at once are one
	}
	command.wait()
	content := current()
	replaced = string(content) != oldContent
	if files := filesIn(t, folder); len(files) != 1 || replaced && !isWhole[flag](content) {
		t.Fatalf("left %q, with %d bytes in the output", files, len(content))
	}
	return command, replaced
}

func TestSignalsLeaveNoHalfWrittenFile(t *testing.T) {
	longtest.Skip(t)
	for flag := range isWhole {
		t.Run("one Ctrl-C lets "+flag+" finish", func(t *testing.T) {
			command, replaced := signalWhileWriting(t, flag, syscall.SIGINT)
			if !replaced || command.wait() != exitDone || !strings.Contains(command.stdout.String(), "100,000 requests") {
				t.Errorf("replaced: %v; %s%s", replaced, &command.stdout, &command.stderr)
			}
		})
	}
	for name, c := range map[string]struct {
		flag    string
		signals []syscall.Signal
	}{
		"a second Ctrl-C abandons --jobs": {"--jobs", []syscall.Signal{syscall.SIGINT, syscall.SIGINT}},
		"a second Ctrl-C abandons --save": {"--save", []syscall.Signal{syscall.SIGINT, syscall.SIGINT}},
		"SIGTERM abandons --report":       {"--report", []syscall.Signal{syscall.SIGTERM}},
	} {
		t.Run(name, func(t *testing.T) {
			for range 20 { // on a busy machine the writing may end before the signals are sent
				if _, replaced := signalWhileWriting(t, c.flag, c.signals...); !replaced {
					return
				}
			}
			t.Error("the command always went on writing")
		})
	}
}

// earlierOutput returns what a flag wrote in a small run.
func earlierOutput(t *testing.T, flag string) []byte {
	folder := t.TempDir()
	command := startChild(t, folder, "fit", "-", flag, "out")
	fmt.Fprintln(command.stdin, "arrival,departure")
	for i := range 50 {
		fmt.Fprintf(command.stdin, "%d,%d.%d\n", i, i, i+1)
	}
	command.stdin.Close()
	command.wait()
	content, err := os.ReadFile(filepath.Join(folder, "out"))
	if err != nil {
		t.Fatal(err, &command.stderr)
	}
	return content
}
