package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

func newInspectCommand() *cobra.Command {
	var (
		reading readFlags
		asJSON  bool
	)
	command := &cobra.Command{
		Use:     "inspect FILE...",
		Short:   "Show what was read from the files, and what was skipped",
		Example: "  sojourn inspect access.log access.log.1.gz",
		RunE: func(command *cobra.Command, paths []string) error {
			trace, err := reading.readPaths(command, paths)
			if err != nil {
				return err
			}
			if asJSON {
				return printJSON(trace.Inspect())
			}
			_, err = fmt.Print(describeInspection(trace.Inspect(), textWidth()))
			return err
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print one JSON object")
	reading.register(command)
	return command
}

func describeInspection(in engine.Inspection, width int) string {
	rows := [][]string{{"Format", in.Format}, {"Requests", words.Count(in.Requests)}, {"Usable", words.Count(in.Tasks)}}
	for _, reason := range slices.Sorted(maps.Keys(in.Skipped)) {
		rows = append(rows, []string{"Skipped", words.Count(in.Skipped[reason]) + " (" + reason + ")"})
	}
	rows = append(rows,
		[]string{"Jobs", words.Count(in.Jobs)},
		[]string{"Queues", words.Leading(12, in.Queues)},
		[]string{"Mean response", words.PlainDuration(in.MeanResponse)},
		[]string{"Time covered", words.PlainDuration(in.Span)},
		[]string{"Resolution", words.PlainDuration(in.Resolution)},
		[]string{"Observed", words.Plain(100*in.SampleRate) + "% of all requests"})
	var outcomes []string
	for _, outcome := range []string{"ok", "error", "timeout", "rejected"} {
		if n := in.Outcomes[outcome]; n > 0 {
			outcomes = append(outcomes, words.Count(n)+" "+outcome)
		}
	}
	if outcomes != nil {
		rows = append(rows, []string{"Outcomes", strings.Join(outcomes, ", ")})
	}
	p := page{width: width}
	p.table("ll", rows)
	if len(in.Classes) > 0 {
		p.blank()
		p.table("rl", classCounts(in.Classes))
	}
	p.warnings(in.Warnings)
	return p.String()
}

func classCounts(classes []engine.ClassCount) [][]string {
	const screenful = 30
	rows := [][]string{{"Requests", "Class"}}
	shown := classes[:min(len(classes), screenful)]
	for _, c := range shown {
		rows = append(rows, []string{words.Count(c.Requests), c.Name})
	}
	rest := 0
	for _, c := range classes[len(shown):] {
		rest += c.Requests
	}
	if rest > 0 {
		rows = append(rows, []string{words.Count(rest), "in " + words.Count(len(classes)-len(shown)) + " more, which --json lists"})
	}
	return rows
}
