package main

import (
	"io"
	"path/filepath"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/state"
	"github.com/sojourn/sojourn/ui/view"
)

// writeReport writes what the page would show of a fit: with the search for hidden bottlenecks, and the
// forecast at the recorded load. After Ctrl-C it does without those two.
func (f *fitFlags) writeReport(w io.Writer, files []engine.File, trace *engine.Trace, result *engine.Result) error {
	var detection *engine.Detection
	var forecast *engine.Forecast
	if result.Stop != engine.StopInterrupted && !wasInterrupted() {
		ctx, stop := f.fitting.stage()
		defer stop()
		// Neither is worth the report: where one has no answer, its section is left out.
		seed := f.fitting.optionsFor(trace).Seed
		detection, _ = engine.Detect(ctx, result, engine.DetectOptions{Seed: seed})
		forecast, _ = engine.Predict(ctx, result, engine.PredictOptions{Curve: true, Seed: seed})
	}
	var logs []state.File
	for _, file := range files {
		logs = append(logs, state.File{Name: filepath.Base(file.Name)})
	}
	shown := state.Finished(logs, trace.Inspect(), result, forecast, detection)
	shown.Aliases = f.aliases
	_, err := io.WriteString(w, view.Report(shown))
	return err
}
