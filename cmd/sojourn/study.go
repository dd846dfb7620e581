package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine/study"
	"github.com/sojourn/sojourn/internal/words"
)

type studyFlags struct {
	options study.Options
	figures string
	asJSON  bool
}

func newStudyCommand() *cobra.Command {
	var f studyFlags
	command := &cobra.Command{
		Use:   "study " + strings.Join(study.Names(), "|"),
		Short: "Repeat one of the paper's experiments",
		Long: `Repeat one of the experiments of Sutton and Jordan (2011), and print the results
beside the paper's. The data is built in. A study takes up to a few minutes.`,
		Example: `  sojourn study prediction
  sojourn study diagnosis --repetitions 2 --figures figures`,
		ValidArgs: study.Names(),
		RunE:      f.run,
	}
	flags := command.Flags()
	flags.BoolVar(&f.asJSON, "json", false, "print one JSON object")
	flags.StringVar(&f.figures, "figures", "", "write the figures into this `FOLDER`, as SVG")
	flags.IntVar(&f.options.Repetitions, "repetitions", 0, "repeat each random experiment `N` times; fewer is faster (default: the study's own)")
	flags.Uint64Var(&f.options.Seed, "seed", defaultSeed, "the same `SEED` gives the same result")
	return command
}

func (f *studyFlags) run(command *cobra.Command, args []string) error {
	if len(args) != 1 || !slices.Contains(study.Names(), args[0]) {
		return usagef("name one study: %s", strings.Join(study.Names(), ", "))
	}
	if err := rejectZero(command, "repetitions"); err != nil {
		return err
	}
	if err := f.prepareFolder(args[0]); err != nil {
		return err
	}
	report, err := f.runStudy(args[0])
	if err != nil {
		return err
	}
	return errors.Join(f.writeFigures(report), f.print(report))
}

// prepareFolder fails before any long work if figures cannot be written.
func (f *studyFlags) prepareFolder(name string) error {
	if f.figures == "" {
		return nil
	}
	if info, err := os.Stat(f.figures); f.figures == standardStream || err == nil && !info.IsDir() {
		return usagef("--figures needs the name of a folder, and %s is not one", f.figures)
	}
	if err := os.MkdirAll(f.figures, 0o777); err != nil {
		return fileError("cannot write "+f.figures, err)
	}
	return checkOutputs(new(inputs), f.figure(name+".svg"))
}

func (f *studyFlags) figure(name string) output {
	return figureOutput.at(filepath.Join(f.figures, name))
}

func (f *studyFlags) runStudy(name string) (*study.Report, error) {
	ctx, stop := interruptible()
	defer stop()
	bar := newProgressBar()
	defer bar.close()
	f.options.Progress = func(fraction float64) { bar.show(fraction, "Studying "+name) }
	report, err := study.Run(ctx, name, f.options)
	if errors.Is(err, context.Canceled) {
		return nil, errors.New("the study was stopped before it had a result; --repetitions 1 makes it shorter")
	}
	return report, err
}

func (f *studyFlags) writeFigures(report *study.Report) (err error) {
	if f.figures == "" {
		return nil
	}
	for _, figure := range report.Figures {
		err = errors.Join(err, f.figure(figure.Name).write(func(w io.Writer) error {
			_, err := w.Write(figure.SVG)
			return err
		}))
	}
	return err
}

func (f *studyFlags) print(report *study.Report) error {
	if f.asJSON {
		return printJSON(report)
	}
	_, err := fmt.Print(describeStudy(report, textWidth()))
	return err
}

func describeStudy(report *study.Report, width int) string {
	p := page{width: width}
	for _, paragraph := range report.About {
		p.sentence("%s", paragraph)
		p.blank()
	}
	for _, table := range report.Tables {
		p.sentence("%s", table.Title)
		p.table("l"+strings.Repeat("r", len(table.Rows[0])-1), table.Rows)
		p.blank()
	}
	p.sentence("Seed %d, %s.", report.Seed, words.Counted(report.Repetitions, "repetition"))
	p.list("Warnings", report.Warnings)
	return p.String()
}
