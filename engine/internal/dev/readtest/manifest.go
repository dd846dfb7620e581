package readtest

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

// A ManifestException replaces the figures of a file that the manifest counts
// differently. A figure left at zero stays the manifest's.
type ManifestException struct {
	Requests int
	Mean     float64 // seconds
	Why      string
}

// CheckManifest reads every public file that the manifest lists under one of the
// formats. The maps and the result are keyed by the manifest's "file".
func CheckManifest(t *testing.T, formats []string, exceptions map[string]ManifestException, options map[string]ingest.Options) map[string]*ingest.Result {
	t.Helper()
	text, err := os.ReadFile(recorded.Public(t, "manifest.json")[0])
	if err != nil {
		t.Fatal(err)
	}
	var entries []struct {
		File, Format string
		Facts        struct {
			Requests int
			Mean     float64 `json:"mean_duration_s"`
		}
	}
	if err := json.Unmarshal(text, &entries); err != nil {
		t.Fatal(err)
	}
	results := map[string]*ingest.Result{}
	listed := map[string]bool{}
	for _, e := range entries {
		if !slices.Contains(formats, e.Format) {
			continue
		}
		listed[e.File] = true
		listed[e.Format] = true
		t.Run(e.File, func(t *testing.T) {
			requests := e.Facts.Requests
			mean := e.Facts.Mean
			if x, ok := exceptions[e.File]; ok {
				if x.Why == "" {
					t.Error("the exception gives no reason")
				}
				t.Log(x.Why)
				if x.Requests > 0 {
					requests = x.Requests
				}
				if x.Mean > 0 {
					mean = x.Mean
				}
			}
			results[e.File] = CheckFigures(t, recorded.Public(t, e.File)[0], options[e.File], requests, mean)
		})
	}
	for _, name := range formats {
		if !listed[name] {
			t.Errorf("the manifest has no format %q", name)
		}
	}
	for file := range exceptions {
		if !listed[file] {
			t.Errorf("there is an exception for %s, which was not read", file)
		}
	}
	return results
}

// CheckFigures reads a file, and wants its requests exactly and its mean response within 1%.
func CheckFigures(t *testing.T, path string, opts ingest.Options, requests int, mean float64) *ingest.Result {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	r, err := ingest.Read([]ingest.File{{Name: filepath.Base(path), Reader: file}}, opts)
	if err != nil {
		t.Fatal(err)
	}
	if got := RequestsFound(r); got != requests {
		t.Errorf("%d requests, want %d; skipped %v", got, requests, r.Skipped)
	}
	var total float64
	for i := range r.Trace.Tasks() {
		total += r.Trace.Response(i)
	}
	if got := total / float64(r.Trace.Tasks()); !(math.Abs(got-mean) <= 0.01*mean) {
		t.Errorf("mean response %.6f s, want %.6f s; skipped %v", got, mean, r.Skipped)
	}
	return r
}
