package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/sojourn/sojourn/engine/study"
)

func TestStudyAsText(t *testing.T) {
	report := &study.Report{
		Seed: 7, Repetitions: 1, About: []string{"What it is."}, Warnings: []string{"Take care."},
		Tables: []study.Table{{Title: "Errors", Rows: [][]string{{"Method", "Ours", "Paper"}, {"PS", "9 ± 1", ""}, {"RSS", "12", "168"}}}},
	}
	const want = `What it is.

Errors
Method   Ours  Paper
PS      9 ± 1
RSS        12    168

Seed 7, 1 repetition.
Warnings
  - Take care.
`
	if got := describeStudy(report, 0); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestStudyFiguresGoIntoANewFolder(t *testing.T) {
	f := studyFlags{figures: filepath.Join(t.TempDir(), "new", "figures")}
	if err := f.prepareFolder("diagnosis"); err != nil {
		t.Fatal(err)
	}
	if err := f.writeFigures(&study.Report{Figures: []study.Figure{{Name: "a.svg", SVG: []byte("<svg/>")}}}); err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile(filepath.Join(f.figures, "a.svg")); string(got) != "<svg/>" {
		t.Errorf("got %q, %v", got, err)
	}
}
