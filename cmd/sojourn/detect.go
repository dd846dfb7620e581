package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
)

type detectFlags struct {
	fitting fittingFlags
	group   []string
	asJSON  bool
}

func newDetectCommand() *cobra.Command {
	var f detectFlags
	command := &cobra.Command{
		Use:   "detect FILE...",
		Short: "Find a bottleneck that queues share and the log does not show",
		Long: `Find a bottleneck that queues share and the log does not show, such as a lock
or a database, and estimate what removing it would gain.

It searches pairs, larger groups and whole tiers, and needs a log of every
request that says which server took it.`,
		Example: `  sojourn detect access.log
  sojourn detect access.log --group web1,web2 --json`,
		RunE: f.run,
	}
	flags := command.Flags()
	flags.BoolVar(&f.asJSON, "json", false, "print one JSON object")
	flags.StringSliceVar(&f.group, "group", nil, "test only these `QUEUES`, separated by commas, or this tier")
	f.fitting.register(command)
	return command
}

func (f *detectFlags) run(command *cobra.Command, paths []string) error {
	if command.Flags().Changed("group") && len(f.group) == 0 {
		return usagef("--group takes two or more queues, or a tier")
	}
	var in inputs
	defer in.close()
	files, err := f.fitting.open(command, &in, paths)
	if err != nil {
		return err
	}
	result, err := f.fitting.fit(files)
	if err != nil {
		return err
	}
	detection, err := f.detect(result)
	if err != nil {
		return err
	}
	detection.Warnings = append(detection.Warnings, result.Warnings...)
	detection.Notes = append(detection.Notes, result.Notes...)
	if f.asJSON {
		return printJSON(detection)
	}
	_, err = fmt.Print(describeDetection(detection, textWidth()))
	return err
}

func (f *detectFlags) detect(result *engine.Result) (*engine.Detection, error) {
	ctx, stop := f.fitting.stage()
	defer stop()
	bar := newProgressBar()
	defer bar.close()
	step := "Searching"
	return engine.Detect(ctx, result, engine.DetectOptions{
		Group: f.group, Seed: f.fitting.options.Seed,
		Progress: func(fraction float64, sofar *engine.Detection) {
			if sofar != nil {
				step = "Fitting the hidden queue"
			}
			bar.show(fraction, step)
		},
	})
}

// describeDetection puts the answer first, and then the evidence.
func describeDetection(d *engine.Detection, width int) string {
	const mostGroups, mostNames = 5, 5
	p := page{width: width}
	p.list("Summary", d.Summary)
	rows := [][]string{{"Group", "z", "p", "Paper's z", ""}}
	for i, c := range d.Candidates[:min(len(d.Candidates), max(mostGroups, len(d.Hidden)))] {
		row := []string{strings.Join(c.Queues, ", "), words.Decimal(c.Z), fmt.Sprintf("%.3f", c.P), "-", ""}
		if len(c.Queues) > mostNames {
			row[0] = words.Leading(2, c.Queues)
		}
		if c.P < 0.001 {
			row[2] = "<0.001"
		}
		if c.PaperZ != 0 {
			row[3] = words.Decimal(c.PaperZ)
		}
		if i < len(d.Hidden) {
			row[4] = "found"
		}
		rows = append(rows, row)
	}
	if d.Tested {
		p.blank()
		p.table("lrrrl", rows)
		p.blank()
		p.sentence("p allows for every group searched, and counts under %g.", d.Level)
	}
	if len(d.Hidden) > 0 && d.Hidden[0].Size != nil {
		p.sentence("Ranges are 90%% intervals.")
	}
	p.warnings(d.Warnings)
	return p.String()
}
