package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"
)

func newConvertCommand() *cobra.Command {
	var reading readFlags
	var labels bool
	command := &cobra.Command{
		Use:     "convert FILE...",
		Short:   "Print the files as one trace table",
		Example: "  sojourn convert access.log --from 60 --until 360 > trace.csv",
		RunE: func(command *cobra.Command, paths []string) error {
			trace, err := reading.readPaths(command, paths)
			if err != nil {
				return err
			}
			warnings := trace.Inspect().Warnings
			if reading.options.SampleRate > 0 || reading.counts != "" {
				warnings = append(warnings, "The table does not record --sample-rate or --counts: give that again when you read it.")
			}
			for _, warning := range warnings {
				fmt.Fprintf(os.Stderr, "sojourn: warning: %s\n", printable(warning))
			}
			if labels {
				return printData(trace.WriteLabelledTable)
			}
			return printData(trace.WriteTable)
		},
	}
	command.Flags().BoolVar(&labels, "labels", false, "add the columns class, outcome and service_start")
	reading.register(command)
	return command
}
