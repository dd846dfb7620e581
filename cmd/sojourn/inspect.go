package main

import (
	"fmt"
	"maps"
	"slices"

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
	p := page{width: width}
	p.table("ll", rows)
	p.warnings(in.Warnings)
	return p.String()
}
