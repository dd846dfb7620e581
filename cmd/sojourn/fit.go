package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
)

type fitFlags struct {
	fitting                fittingFlags
	jobs, draws, saveModel string
	requests               []string
	asJSON                 bool
}

func newFitCommand() *cobra.Command {
	var f fitFlags
	command := &cobra.Command{
		Use:   "fit FILE...",
		Short: "Split the time of requests into waiting and service",
		Long: `Split the time of requests into waiting and service, for each queue.

With no model, each queue's discipline, servers and distribution are chosen from
the data. Ctrl-C stops a long fit and reports what has been drawn so far.`,
		Example: `  sojourn fit access.log
  sojourn fit access.log --set upstream.servers=4 --jobs jobs.csv
  sojourn fit sample.csv --sample-rate 0.1 --model model.json --json`,
		RunE: f.run,
	}
	flags := command.Flags()
	flags.BoolVar(&f.asJSON, "json", false, "print one JSON object")
	flags.StringArrayVar(&f.requests, "request", nil, "also show the path of the request with this `ID`; repeat it for more")
	flags.StringVar(&f.jobs, "jobs", "", "write each job's wait and service to this CSV `FILE`")
	flags.StringVar(&f.draws, "draws", "", "write the draws of each queue's mean service to this CSV `FILE`")
	flags.StringVar(&f.saveModel, "save-model", "", "write the fitted model to this JSON `FILE`")
	f.fitting.register(command)
	return command
}

func (f *fitFlags) run(command *cobra.Command, paths []string) error {
	var in inputs
	defer in.close()
	files, err := f.fitting.open(command, &in, paths)
	if err != nil {
		return err
	}
	jobs, draws, model := output{"--jobs", f.jobs}, output{"--draws", f.draws}, output{"--save-model", f.saveModel}
	if err := checkOutputs(&in, jobs, draws, model); err != nil {
		return err
	}
	result, err := f.fitting.fit(files)
	if err != nil {
		return err
	}
	// One output that fails must not cost the user the others.
	return errors.Join(jobs.write(result.WriteJobs), draws.write(result.WriteDraws),
		model.write(func(w io.Writer) error { return writeModel(w, result.Model()) }), f.print(result))
}

func (f *fitFlags) print(result *engine.Result) error {
	requests, missing := findRequests(result, f.requests)
	if f.asJSON {
		return errors.Join(missing, printJSON(struct {
			*engine.Result
			Requests []engine.Request `json:"requests,omitempty"`
		}{result, requests}))
	}
	text := describeResult(result, textWidth())
	for _, request := range requests {
		text += describeRequest(request, textWidth())
	}
	_, err := fmt.Print(text)
	return errors.Join(missing, err)
}

func writeModel(w io.Writer, model *engine.Model) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(model)
}
