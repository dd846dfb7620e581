//go:build js && wasm

package wasm

import (
	"syscall/js"

	"github.com/sojourn/sojourn/engine"
)

// peek answers with the Preview of types/read.ts.
func peek(args []js.Value) (any, error) {
	file, options := fileFromJS(args[0]), args[1]
	var opts engine.ReadOptions
	if err := decodeOptions(options, &opts); err != nil {
		return nil, err
	}
	preview, err := engine.Peek(file, opts)
	if err != nil {
		return nil, err
	}
	return asObject(struct {
		*engine.Preview
		File    string   `json:"file"`
		Formats []string `json:"formats"`
	}{preview, file.Name, engine.Formats()})
}
