package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
)

type compareFlags struct {
	fitting fittingFlags
	asJSON  bool
}

func newCompareCommand() *cobra.Command {
	var f compareFlags
	command := &cobra.Command{
		Use:   "compare BEFORE AFTER",
		Short: "Say whether a change in latency came from load, the mix or work",
		Long: `Fit two logs of one system, and say whether the change in latency between them
came from more traffic, another mix of endpoints, or slower code, and which endpoint led.
The flags apply to both. Where they must differ, or a side has several files, save each
side with fit --save and compare those.`,
		Example: "  sojourn compare monday.log tuesday.log",
		RunE:    f.run,
	}
	command.Flags().BoolVar(&f.asJSON, "json", false, "print one JSON object")
	f.fitting.register(command)
	command.Args = func(_ *cobra.Command, paths []string) error {
		switch {
		case len(paths) != 2:
			return usagef("name two files: the log before, and the log after")
		case f.fitting.reading.counts != "":
			return usagef("--counts cannot be of both logs: save each with fit --counts --save, and compare those")
		}
		return nil
	}
	return command
}

func (f *compareFlags) run(command *cobra.Command, paths []string) error {
	var in inputs
	defer in.close()
	files, err := f.fitting.open(command, &in, paths)
	if err != nil {
		return err
	}
	var results [2]*engine.Result
	for i := range results {
		results[i], err = f.fitting.fit(files[i : i+1])
		if err != nil {
			return err
		}
		if results[i].Rough { // the other fit would be in vain
			return &engine.InputError{File: files[i].Name, Cause: "the fit was stopped too early to compare; give it more time", Code: "stopped", Option: "time-limit"}
		}
	}
	difference, err := f.compare(results[0], results[1])
	if err != nil {
		return err
	}
	if f.asJSON {
		return printJSON(difference)
	}
	_, err = fmt.Print(describeDifference(difference, present.ClassNoun(results[1]), textWidth()))
	return err
}

func (f *compareFlags) compare(before, after *engine.Result) (*engine.Difference, error) {
	ctx, stop := interruptible()
	defer stop()
	bar := newProgressBar()
	defer bar.close()
	return engine.Compare(ctx, before, after, engine.CompareOptions{
		Seed: f.fitting.options.Seed, Progress: func(fraction float64) { bar.show(fraction, "Simulating") },
	})
}

func describeDifference(d *engine.Difference, noun string, width int) string {
	p := page{width: width}
	p.list("Comparison", d.Summary)
	before, after := &d.Before, &d.After
	rows := [][]string{
		{"", "Before", "After"},
		{"Requests", words.Count(before.Requests), words.Count(after.Requests)},
		{"Per second", words.Plain(before.Rate), words.Plain(after.Rate)},
		{"Mean response", words.PlainDuration(before.Response.Mean), words.PlainDuration(after.Response.Mean)},
		{"p95", words.PlainDuration(before.Response.P95), words.PlainDuration(after.Response.P95)},
	}
	var tiers []string
	for _, t := range slices.Concat(before.Tiers, after.Tiers) {
		if slices.Contains(tiers, t.Tier) {
			continue
		}
		workBefore, waitBefore := tierCells(before, t.Tier)
		workAfter, waitAfter := tierCells(after, t.Tier)
		tiers = append(tiers, t.Tier)
		rows = append(rows, []string{"Work at " + t.Tier, workBefore, workAfter}, []string{"Wait at " + t.Tier, waitBefore, waitAfter})
	}
	p.blank()
	p.table("lrr", rows)
	describeClassDifferences(&p, present.Movers(d), noun)
	p.warnings(d.Warnings)
	return p.String()
}

func describeClassDifferences(p *page, classes []engine.ClassDifference, noun string) {
	if len(classes) == 0 {
		return
	}
	shown := classes[:min(len(classes), maxClassRows)]
	rows := [][]string{{words.Capital(noun), "Per second", "Added", "Work", "Added"}}
	for _, c := range shown {
		rates, works := present.BeforeAndAfter(c, words.Plain, words.PlainDuration)
		rows = append(rows, []string{c.Name, rates, addedCell(c.Load), works, addedCell(c.Service)})
	}
	p.blank()
	p.namedTable(rows)
	p.more(len(classes) - len(shown))
	p.sentence("Added is to the mean of all requests, by the change to its left. In brackets, it may be chance.")
}

func addedCell(e engine.Estimate) string {
	if e.Low*e.High > 0 {
		return words.SignedDuration(e.Mean)
	}
	return "(" + words.SignedDuration(e.Mean) + ")"
}

func tierCells(period *engine.Period, tier string) (work, wait string) {
	i := slices.IndexFunc(period.Tiers, func(t engine.TierPeriod) bool { return t.Tier == tier })
	if i < 0 {
		return "-", "-"
	}
	return words.PlainDuration(period.Tiers[i].Work.Mean), words.PlainDuration(period.Tiers[i].Wait)
}
