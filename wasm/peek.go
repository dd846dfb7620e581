//go:build js && wasm

package wasm

import (
	"syscall/js"

	"github.com/sojourn/sojourn/engine"
)

func peek(args []js.Value) (any, error) {
	file := fileFromJS(args[0])
	var opts engine.ReadOptions
	if err := decodeOptions(args[1], &opts); err != nil {
		return nil, err
	}
	start, err := engine.Peek(file, opts)
	if err != nil {
		return nil, err
	}
	return asObject(preview{start, file.Name, engine.Formats()})
}
