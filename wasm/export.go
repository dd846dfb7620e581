//go:build js && wasm

package wasm

import (
	"bytes"
	"encoding/json"
	"io"
	"syscall/js"

	"github.com/sojourn/sojourn/engine"
)

// export writes one of the files that Export in protocol.ts names.
func (h *runHost) export(args []js.Value) (any, error) {
	what, options, write := args[0].String(), args[1], args[2]
	var question engine.PredictOptions
	if err := decodeOptions(options, &question); err != nil {
		return nil, err
	}
	result := h.result()
	content, known := map[string]func(io.Writer) error{
		"jobs":           result.WriteJobs,
		"classes":        result.WriteClasses,
		"draws":          result.WriteDraws,
		"trace":          h.traceWriter((*engine.Trace).WriteTable),
		"labelled-jobs":  result.WriteLabelledJobs,
		"labelled-trace": h.traceWriter((*engine.Trace).WriteLabelledTable),
		"analysis":       func(w io.Writer) error { return result.Save(w, question) },
		"model":          func(w io.Writer) error { return writeModel(w, result.Model()) },
	}[what]
	if !known {
		return nil, &engine.OptionError{Cause: "the tables are jobs, classes, draws and trace, not " + what, Code: "bad_value"}
	}
	return nil, writeInChunks(write, content)
}

func (h *runHost) traceWriter(write func(*engine.Trace, io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		trace, err := h.traceToExport()
		if err != nil {
			return err
		}
		return write(trace, w)
	}
}

// traceToExport takes a trace with aliases from a saved analysis, which is where the engine gives one.
func (h *runHost) traceToExport() (*engine.Trace, error) {
	if h.aliased == nil {
		return h.trace, nil
	}
	var saved bytes.Buffer
	if err := h.aliased.Save(&saved, engine.PredictOptions{}); err != nil {
		return nil, err
	}
	return engine.Read([]engine.File{{Name: "analysis", Reader: &saved}}, engine.ReadOptions{})
}

func writeModel(w io.Writer, model *engine.Model) error {
	text, err := json.MarshalIndent(model, "", "  ")
	if err == nil {
		_, err = w.Write(append(text, '\n'))
	}
	return err
}
