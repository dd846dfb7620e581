package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
)

type fitFlags struct {
	fitting                              fittingFlags
	jobs, draws, saveModel, save, report string
	classes                              string
	table                                classTable
	slowest                              int
	requests                             []string
	asJSON, aliases, labels              bool
}

func newFitCommand() *cobra.Command {
	var f fitFlags
	command := &cobra.Command{
		Use:   "fit FILE...",
		Short: "Split the time of requests into waiting and service",
		Long: `Split the time of requests into waiting and service, for each queue.

With no model, each queue's discipline, servers and distribution are chosen from
the data. Ctrl-C stops a long fit and reports what it has so far.`,
		Example: `  sojourn fit access.log
  sojourn fit access.log --sort p99 --top all --slowest 5
  sojourn fit access.log --set upstream.servers=4 --jobs jobs.csv
  sojourn fit sample.csv --sample-rate 0.1 --model model.json --json`,
		RunE: f.run,
	}
	flags := command.Flags()
	flags.BoolVar(&f.asJSON, "json", false, "print one JSON object")
	flags.StringArrayVar(&f.requests, "request", nil, "also show the path of the request with this `ID`; repeat it for more")
	flags.IntVar(&f.slowest, "slowest", 0, "also list the `N` slowest requests, up to 20")
	f.table.register(command)
	flags.StringVar(&f.classes, "classes", "", "write the table of endpoints to this CSV `FILE`")
	flags.StringVar(&f.jobs, "jobs", "", "write each job's wait and service to this CSV `FILE`")
	flags.BoolVar(&f.labels, "labels", false, "add the columns class and outcome to --jobs")
	flags.StringVar(&f.draws, "draws", "", "write the draws of each queue's mean service to this CSV `FILE`")
	flags.StringVar(&f.saveModel, "save-model", "", "write the fitted model to this JSON `FILE`")
	flags.StringVar(&f.save, "save", "", "write the analysis to this `FILE`, which the page and every command open")
	flags.StringVar(&f.report, "report", "", "write the findings and the charts to this self-contained HTML `FILE`")
	flags.BoolVar(&f.aliases, "aliases", false, "replace the names of servers and classes by aliases, and ids by ranks, in all that is written")
	f.fitting.register(command)
	return command
}

func (f *fitFlags) run(command *cobra.Command, paths []string) error {
	if err := f.table.check(); err != nil {
		return err
	}
	if f.slowest < 0 {
		return usagef("--slowest takes a number of requests, not %d", f.slowest)
	}
	if f.labels && f.jobs == "" {
		return usagef("--labels adds columns to the table of --jobs, so give --jobs FILE too")
	}
	var in inputs
	defer in.close()
	files, err := f.fitting.open(command, &in, paths)
	if err != nil {
		return err
	}
	classes := classesOutput.at(f.classes)
	jobs := jobsOutput.at(f.jobs)
	draws := drawsOutput.at(f.draws)
	model := modelOutput.at(f.saveModel)
	analysis := analysisOutput.at(f.save)
	report := reportOutput.at(f.report)
	if err := checkOutputs(&in, classes, jobs, draws, model, analysis, report); err != nil {
		return err
	}
	trace, err := f.fitting.reading.read(files)
	if err != nil {
		return err
	}
	result, err := f.fitting.fitTrace(trace)
	if err != nil {
		return err
	}
	if f.aliases {
		result = withAliases(result)
	}
	writeJobs := result.WriteJobs
	if f.labels {
		writeJobs = result.WriteLabelledJobs
	}
	// One output that fails must not cost the user the others.
	return errors.Join(classes.write(result.WriteClasses), jobs.write(writeJobs), draws.write(result.WriteDraws),
		analysis.write(func(w io.Writer) error { return result.Save(w, engine.PredictOptions{}) }),
		model.write(func(w io.Writer) error { return writeModel(w, result.Model()) }),
		report.write(func(w io.Writer) error { return f.writeReport(w, files, trace, result) }), f.print(result))
}

func (f *fitFlags) print(result *engine.Result) error {
	requests, missing := findRequests(result, f.requests)
	if f.asJSON {
		return errors.Join(missing, printJSON(struct {
			*engine.Result
			Requests []engine.Request `json:"requests,omitempty"`
		}{result, requests}))
	}
	text := describeResult(result, f.table, textWidth()) + describeSlowest(result, f.slowest, textWidth())
	for _, request := range requests {
		text += describeRequest(request, textWidth())
	}
	_, err := fmt.Print(text)
	return errors.Join(missing, err)
}

// withAliases prints the key on standard error, apart from what may be passed on.
func withAliases(result *engine.Result) *engine.Result {
	aliased, aliases := result.WithAliases()
	rows := [][]string{{"Alias", "Queue"}}
	for i, q := range result.Queues {
		rows = append(rows, []string{aliased.Queues[i].Name, q.Name})
	}
	var key page
	key.table("ll", append(rows, classKey(result, aliased, aliases)...))
	fmt.Fprintln(os.Stderr, key.String())
	return aliased
}

// classKey lists the classes, and then the named queues that were found to share a pool.
func classKey(logged, aliased *engine.Result, aliases map[string]string) (rows [][]string) {
	listed := map[string]bool{}
	for i, c := range logged.Classes {
		if alias := aliased.Classes[i].Name; alias != c.Name && !listed[alias] {
			rows = append(rows, []string{alias, c.Name})
			listed[alias] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(aliases)) {
		if alias := aliases[name]; strings.HasPrefix(alias, "class-") && !listed[alias] {
			rows = append(rows, []string{alias, name})
		}
	}
	if rows == nil {
		return nil
	}
	return append([][]string{{"Alias", "Class"}}, rows...)
}

func writeModel(w io.Writer, model *engine.Model) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(model)
}
