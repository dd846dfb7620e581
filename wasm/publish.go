//go:build js && wasm

package wasm

import (
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"syscall/js"

	"github.com/sojourn/sojourn/engine"
)

// A call takes JavaScript arguments and returns a value that js.ValueOf accepts.
type call func(args []js.Value) (any, error)

// heapTarget has the collector work harder rather than let the heap double towards the end of 32 bits.
const heapTarget = 1536 << 20

// Publish sets the calls that engine.ts declares on the global object.
func Publish() {
	debug.SetMemoryLimit(heapTarget)
	var run runHost
	var chain chainHost
	inquiries := inquiryHost{&run, map[int]inquiry{}}
	exports := map[string]any{}
	for name, c := range map[string]call{
		"peek":       peek,
		"read":       run.read,
		"start":      inquiries.start,
		"plan":       run.plan,
		"add":        run.add,
		"stop":       run.stop,
		"snapshot":   run.snapshot,
		"request":    run.request,
		"export":     run.export,
		"useAliases": run.useAliases,
		"keep":       run.keep,
		"simulate":   simulate,
		"compare":    inquiries.compare,
		"predict":    inquiries.predict,
		"detect":     inquiries.detect,
		"advance":    inquiries.advance,
		"end":        inquiries.end,
		"openChain":  chain.open,
		"next":       chain.next,
	} {
		exports[name] = js.FuncOf(c.answer)
	}
	js.Global().Set("sojournEngine", exports)
}

// answer makes the call and returns {value} or {failure}, since Go cannot throw.
func (c call) answer(_ js.Value, args []js.Value) (outcome any) {
	defer func() {
		if cause := recover(); cause != nil {
			outcome = failed(fmt.Errorf("the engine failed: %v", cause))
		}
	}()
	value, err := c(args)
	if err != nil {
		return failed(err)
	}
	return map[string]any{"value": value}
}

func failed(err error) map[string]any {
	f := failure{Kind: "engine", Reason: err.Error()}
	if input, ok := errors.AsType[*engine.InputError](err); ok {
		f = failure{Kind: "input", Reason: input.Cause, File: &input.File, Line: &input.Line, Code: &input.Code, Option: &input.Option}
	} else if option, ok := errors.AsType[*engine.OptionError](err); ok {
		f = failure{Kind: "option", Reason: err.Error(), Code: &option.Code, Option: &option.Option}
	}
	object, _ := asObject(f) // strings and numbers always marshal
	return map[string]any{"failure": object}
}

// decodeOptions fills a struct from an object of options.
func decodeOptions(object js.Value, into any) error {
	text := js.Global().Get("JSON").Call("stringify", object).String()
	if err := json.Unmarshal([]byte(text), into); err != nil {
		return &engine.OptionError{Cause: "an option has the wrong type: " + err.Error(), Code: "bad_value"}
	}
	return nil
}

// asObject returns the JavaScript object with v's JSON.
func asObject(v any) (any, error) {
	text, err := json.Marshal(v)
	if err != nil {
		return nil, err
	}
	return js.Global().Get("JSON").Call("parse", string(text)), nil
}
