//go:build js && wasm

package wasm

import (
	"syscall/js"

	"github.com/sojourn/sojourn/engine"
)

// simulate passes the trace, and the truth if it is asked for, each to its own function.
func simulate(args []js.Value) (any, error) {
	options, schedule, writeTrace, writeTruth := args[1], args[2], args[3], args[4]
	model, err := readModel(fileFromJS(args[0]))
	if err != nil {
		return nil, err
	}
	var opts engine.SimulateOptions
	if err := decodeOptions(options, &opts); err != nil {
		return nil, err
	}
	opts.Seed = seedOf(options, opts.Seed, defaultSeed)
	if schedule.Truthy() {
		opts.Schedule = new(fileFromJS(schedule))
	}
	simulation, err := engine.Simulate(model, opts)
	if err != nil {
		return nil, err
	}
	if options.Get("truth").Truthy() {
		if err := writeInChunks(writeTruth, simulation.WriteTruth); err != nil {
			return nil, err
		}
	}
	return nil, writeInChunks(writeTrace, simulation.Trace().WriteTable)
}
