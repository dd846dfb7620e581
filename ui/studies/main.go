//go:build js && wasm

// Command studies is `sojourn study` for a browser's worker. It is a binary of its own, since
// the studies' data and plotting would double the size of the page's. Its arguments are the
// study, the repetitions and the seed, and it answers with the messages of worker.ts.
package main

import (
	"context"
	"encoding/json"
	"os"
	"strconv"
	"syscall/js"

	"github.com/sojourn/sojourn/engine/study"
	"github.com/sojourn/sojourn/ui/kit"
)

func main() {
	outcome, err := run(os.Args[1], os.Args[2], os.Args[3])
	if err != nil {
		outcome = map[string]any{"problem": err.Error()}
	}
	js.Global().Call("postMessage", outcome)
}

func run(name, repetitions, seed string) (_ map[string]any, err error) {
	opts := study.Options{Progress: func(fraction float64) { js.Global().Call("postMessage", map[string]any{"fraction": fraction}) }}
	if opts.Repetitions, err = strconv.Atoi(repetitions); err != nil {
		return nil, err
	}
	if opts.Seed, err = strconv.ParseUint(seed, 10, 64); err != nil {
		return nil, err
	}
	report, err := study.Run(context.Background(), name, opts)
	if err != nil {
		return nil, err
	}
	text, err := json.MarshalIndent(report, "", "  ")
	return map[string]any{"html": kit.Markup(outcome(report, text))}, err
}
