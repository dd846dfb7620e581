package table_test

import (
	"math"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestPublicTablesAndLoadTests(t *testing.T) {
	vllm := ingest.Options{Columns: map[string]string{"arrival": "queued_ts", "departure": "last_token_ts"}}
	results := readtest.CheckManifest(t, []string{"jmeter", "k6", "queue-truth"}, nil, map[string]ingest.Options{
		"queue-truth/vllm-rtx4090-llama8b.jsonl":    vllm,
		"queue-truth/vllm-rtxpro6000-qwen32b.jsonl": vllm,
	})
	for file, r := range results {
		if want := filepath.Dir(file); r != nil && r.Format != want && (want != "queue-truth" || r.Format != "table") {
			t.Errorf("%s was read as %s", file, r.Format)
		}
	}
}

// The manifest does not list the recordings, so their figures are worked out here.
func TestRecordedTables(t *testing.T) {
	for _, name := range recorded.Names(t, "recordings/*/jobs.csv") {
		t.Run(name, func(t *testing.T) {
			table := recorded.Table(t, name)
			if !slices.Contains(table[0], "arrival") { // a job runner's own, with dates
				table = recorded.Table(t, path.Dir(name)+"/truth.csv")
			}
			arrival := slices.Index(table[0], "arrival")
			spans := map[string][2]float64{}
			for _, row := range table[1:] { // the task comes first, and the departure after the arrival
				span, ok := spans[row[0]]
				if !ok {
					span = [2]float64{math.Inf(1), math.Inf(-1)}
				}
				for _, cell := range row[arrival : arrival+2] {
					if x, err := strconv.ParseFloat(cell, 64); err == nil {
						span = [2]float64{min(span[0], x), max(span[1], x)}
					}
				}
				spans[row[0]] = span
			}
			var total float64
			for _, span := range spans {
				total += span[1] - span[0]
			}
			readtest.CheckFigures(t, recorded.Path(t, name), ingest.Options{}, len(spans), total/float64(len(spans)))
		})
	}
}
