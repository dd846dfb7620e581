package main

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "jobs.csv")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := jobsOutput.at(path).write(func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Repeat("new", 10_000))
		return errors.Join(err, errors.New("disk full"))
	})
	if err == nil || !strings.Contains(err.Error(), "disk full") {
		t.Errorf("got %v", err)
	}
	if content, _ := os.ReadFile(path); string(content) != "old" {
		t.Errorf("the file now holds %d bytes", len(content))
	}
	if entries, _ := os.ReadDir(folder); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}
}

func TestEachKindMatchesOnlyWhatItsFlagHasWritten(t *testing.T) {
	const released = "../../engine/testdata/v1/"
	kinds := []outputKind{jobsOutput, drawsOutput, truthOutput, modelOutput, analysisOutput, reportOutput, figureOutput}
	for path, flag := range map[string]string{
		"testdata/outputs/jobs.csv":                   "--jobs",
		"testdata/outputs/draws.csv":                  "--draws",
		"testdata/outputs/truth.csv":                  "--truth",
		"testdata/outputs/model.json":                 "--save-model",
		"testdata/outputs/report.html":                "--report",
		released + "model.json":                       "--save-model",
		released + "complete.sojourn":                 "--save",
		"../../docs/figures/detection.svg":            "--figures",
		released + "fit-complete.json":                "",
		released + "inspect.json":                     "",
		released + "detect.json":                      "",
		released + "schedule.csv":                     "",
		"../../public/examples/web-sampled.csv.gz":    "",
		"../../public/examples/nginx-replicas.log.gz": "",
	} {
		for _, kind := range kinds {
			got, err := kind.matches(path)
			if err != nil || got != (kind.flag == flag) {
				t.Errorf("%s takes %s for its own: %v, %v", kind.flag, path, got, err)
			}
		}
	}
}

func TestNothingIsAppendedToAnInput(t *testing.T) {
	const table = "arrival,departure\n1,2\n"
	path := filepath.Join(t.TempDir(), "trace.csv")
	if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	var stderr strings.Builder
	command := exec.Command("sojourn", "convert", path)
	command.Stdout = file
	command.Stderr = &stderr
	if err := command.Run(); err == nil || !strings.Contains(stderr.String(), "would be written into the input") {
		t.Errorf("got %v: %s", err, &stderr)
	}
	if content, _ := os.ReadFile(path); string(content) != table {
		t.Errorf("the input now holds %q", content)
	}
}
