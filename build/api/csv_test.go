package api

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

// Which columns a table has depends on the trace, so the listing has those of each kind that was released.
func TestListingOfTheCSVColumns(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var facts []string
	list := func(table string, write func(io.Writer) error) {
		var text strings.Builder
		must(write(&text))
		header, _, _ := strings.Cut(text.String(), "\n")
		facts = append(facts, table+": "+header)
	}
	for _, name := range []string{"complete", "sample", "seconds", "spans"} {
		saved, err := os.ReadFile(filepath.Join(root, "engine/testdata/v1", name+".sojourn"))
		must(err)
		trace, err := engine.Read([]engine.File{{Name: name, Reader: bytes.NewReader(saved)}}, engine.ReadOptions{})
		must(err)
		result, err := engine.Fit(t.Context(), trace, trace.Saved().With(engine.FitOptions{Chains: 1, Sweeps: 20}))
		must(err)
		list("convert of "+name, trace.WriteTable)
		list("fit --jobs of "+name, result.WriteJobs)
		list("fit --draws of "+name, result.WriteDraws)
	}
	list("fit --classes", new(engine.Result).WriteClasses)
	model, err := engine.ParseModel("model", []byte(`{"queues": [{"name": "db", "discipline": "fcfs", "mean": 0.1}]}`))
	must(err)
	simulation, err := engine.Simulate(model, engine.SimulateOptions{Rate: 1, Tasks: 20, Observe: 0.5})
	must(err)
	list("simulate --observe", simulation.Trace().WriteTable)
	list("simulate --truth", simulation.WriteTruth)
	Check(t, ".", "csv.txt", facts)
}
