//go:build js && wasm

package wasm

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"runtime"
	"syscall/js"

	"github.com/sojourn/sojourn/engine"
)

func bytesFromJS(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

func bytesToJS(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

func floatsToJS(values []float64) js.Value {
	data := make([]byte, 0, 8*len(values))
	for _, v := range values {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	return js.Global().Get("Float64Array").New(bytesToJS(data).Get("buffer"))
}

// fileFromJS wraps a Source of source.ts.
func fileFromJS(source js.Value) engine.File {
	return engine.File{Name: source.Get("name").String(), Reader: sourceReader{source}}
}

type sourceReader struct{ source js.Value }

// Size lets the engine refuse a file unread.
func (r sourceReader) Size() int64 { return int64(r.source.Get("size").Float()) }

func (r sourceReader) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	// WebAssembly has one thread and no preemption. Unless the collector gets a
	// turn, it stays in mid-cycle and every pointer write of a long read pays for that.
	runtime.Gosched()
	chunk := r.source.Call("read", len(p))
	switch {
	case chunk.IsNull():
		return 0, errors.New("the browser could not read it: it is a folder, or it changed after it was chosen")
	case chunk.Length() == 0:
		return 0, io.EOF
	}
	return js.CopyBytesToGo(p, chunk), nil
}

// A callbackWriter hands each write to a JavaScript function.
type callbackWriter struct{ write js.Value }

func (w callbackWriter) Write(p []byte) (int, error) {
	w.write.Invoke(bytesToJS(p))
	return len(p), nil
}

// writeInChunks passes what content writes to a JavaScript function, a megabyte at a time.
func writeInChunks(write js.Value, content func(io.Writer) error) error {
	w := bufio.NewWriterSize(callbackWriter{write}, 1<<20)
	if err := content(w); err != nil {
		return err
	}
	return w.Flush()
}
