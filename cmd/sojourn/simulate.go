package main

import (
	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
)

const defaultSeed = 1

type simulateFlags struct {
	options                engine.SimulateOptions
	model, schedule, truth string
}

func newSimulateCommand() *cobra.Command {
	var f simulateFlags
	command := &cobra.Command{
		Use:   "simulate --model FILE (--rate RATE --tasks N | --schedule FILE)",
		Short: "Print a trace table drawn from a model",
		Example: `  sojourn simulate --model model.json --rate 10 --tasks 5000 > trace.csv
  sojourn simulate --model model.json --rate 2 --end-rate 20 --tasks 5000 --observe 0.1`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return f.run(command) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.model, "model", "", "the model `FILE`, with each queue's mean")
	flags.Float64Var(&f.options.Rate, "rate", 0, "the `RATE` at which requests enter, per second")
	flags.Float64Var(&f.options.EndRate, "end-rate", 0, "ramp from --rate to this `RATE`")
	flags.IntVar(&f.options.Tasks, "tasks", 0, "simulate `N` requests")
	flags.StringVar(&f.schedule, "schedule", "", "a CSV `FILE` of interval start and requests entering, instead of --rate and --tasks")
	flags.Float64Var(&f.options.Observe, "observe", 1, "keep this `FRACTION` of the requests in the trace")
	flags.StringVar(&f.truth, "truth", "", "write every job's true wait and service to this CSV `FILE`")
	flags.Uint64Var(&f.options.Seed, "seed", defaultSeed, "the same `SEED` gives the same trace")
	return command
}

func (f *simulateFlags) run(command *cobra.Command) error {
	given := command.Flags().Changed
	switch {
	case f.model == "":
		return usagef("simulate needs --model")
	case f.schedule != "" && (given("rate") || given("end-rate") || given("tasks")):
		return usagef("--schedule takes the place of --rate, --end-rate and --tasks")
	case f.schedule == "" && (!given("rate") || !given("tasks")):
		return usagef("simulate needs --rate and --tasks, or --schedule")
	}
	if err := rejectZero(command, "rate", "end-rate", "tasks", "observe"); err != nil {
		return err
	}
	var in inputs
	defer in.close()
	model, err := in.readModel(f.model)
	if err != nil {
		return err
	}
	if f.schedule != "" {
		if f.options.Schedule, err = in.open(f.schedule); err != nil {
			return err
		}
	}
	truth := truthOutput.at(f.truth)
	if err := checkOutputs(&in, truth); err != nil {
		return err
	}
	simulation, err := engine.Simulate(model, f.options)
	if err != nil {
		return err
	}
	if err := truth.write(simulation.WriteTruth); err != nil {
		return err
	}
	return printData(simulation.Trace().WriteTable)
}
