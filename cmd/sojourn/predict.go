package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
)

type predictFlags struct {
	fitting  fittingFlags
	options  engine.PredictOptions
	schedule string
	asJSON   bool
}

func newPredictCommand() *cobra.Command {
	var f predictFlags
	command := &cobra.Command{
		Use:   "predict FILE... [--load FACTOR | --rate PER_SECOND | --schedule FILE]",
		Short: "Forecast latency and capacity under more load, or with changes",
		Long: `Fit the files as fit does, and forecast response times under another load, with
more or fewer servers, or with faster code, for all requests and for each endpoint.
With no load given, it is the recorded one.`,
		Example: `  sojourn predict access.log --load 2
  sojourn predict access.log --load 2 --change db.servers=4 --change app.speed=1.5
  sojourn predict access.log --change 'class:GET /report/{id}/export.pool=2'
  sojourn predict access.log --rate 300 --target p95=500ms`,
		RunE: f.run,
	}
	flags := command.Flags()
	flags.Float64Var(&f.options.Load, "load", 0, "this `FACTOR` times the recorded traffic, with its peaks and bursts")
	flags.Float64Var(&f.options.Rate, "rate", 0, "steady Poisson traffic of so many requests `PER_SECOND`")
	flags.StringVar(&f.schedule, "schedule", "", "a CSV `FILE` of interval start and requests entering")
	flags.StringArrayVar(&f.options.Change, "change", nil, "a change as `NAME.KEY=VALUE`; NAME is a queue, a tier or *, and KEY is servers, replicas, speed or balance; or NAME is class: and an endpoint, and KEY is speed, load or pool")
	flags.StringVar(&f.options.Target, "target", "", "find the fewest added servers that meet this `GOAL`, such as p95=500ms")
	flags.BoolVar(&f.options.Curve, "curve", false, "also forecast steady loads from none up to capacity")
	flags.BoolVar(&f.asJSON, "json", false, "print one JSON object")
	f.fitting.register(command)
	return command
}

func (f *predictFlags) run(command *cobra.Command, paths []string) error {
	if err := rejectZero(command, "load", "rate"); err != nil {
		return err
	}
	var in inputs
	defer in.close()
	files, err := f.fitting.open(command, &in, paths)
	if err != nil {
		return err
	}
	if f.schedule != "" {
		if f.options.Schedule, err = in.open(f.schedule); err != nil {
			return err
		}
	}
	if err := f.options.Check(); err != nil {
		return err
	}
	result, err := f.fitting.fit(files)
	if err != nil {
		return err
	}
	forecast, err := f.predict(result)
	if err != nil {
		return err
	}
	if f.asJSON {
		return printJSON(forecast)
	}
	_, err = fmt.Print(describeForecast(forecast, present.ClassNoun(result), textWidth()))
	return err
}

func (f *predictFlags) predict(result *engine.Result) (*engine.Forecast, error) {
	ctx, stop := f.fitting.stage()
	defer stop()
	bar := newProgressBar()
	defer bar.close()
	f.options.Seed = f.fitting.options.Seed
	f.options.Progress = func(fraction float64, _ *engine.Forecast) { bar.show(fraction, "Simulating") }
	return engine.Predict(ctx, result, f.options)
}
