// Package study repeats the experiments of Sutton and Jordan (2011), and reports
// each beside the paper's own numbers. The data that it needs is embedded.
package study

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
)

// Options are the choices of a study. The zero value is the default for each.
type Options struct {
	Seed        uint64 // the same seed gives the same report, on any number of cores
	Repetitions int    // of each random experiment; every study has its own default

	// Progress, if set, is called now and then on [Run]'s goroutine, with the share
	// of the work that is done.
	Progress func(fraction float64)
}

// maxRepetitions keeps a mistyped number from taking all memory.
const maxRepetitions = 10_000

// A design is one of the paper's studies.
type design struct {
	repetitions int // the default
	// run gets options with the default filled in. It returns a report's own content,
	// and leaves the version, name, seed and repetitions to [Run].
	run func(context.Context, Options) (*Report, error)
}

var designs = map[string]design{
	"detection":  {20, runDetection},
	"diagnosis":  {10, runDiagnosis},
	"prediction": {10, runPrediction},
}

// Names returns the names that [Run] knows.
func Names() []string { return slices.Sorted(maps.Keys(designs)) }

// Run runs a study, on all processors. If ctx ends first, it returns ctx's error and no
// report. An unknown name or a wrong option is an [engine.OptionError].
func Run(ctx context.Context, name string, opts Options) (*Report, error) {
	d, known := designs[name]
	switch {
	case !known:
		return nil, fault.NewOption(fault.BadValue, "", "the study is one of %s, not %q", strings.Join(Names(), ", "), name)
	case opts.Repetitions < 0 || opts.Repetitions > maxRepetitions:
		return nil, fault.NewOption(fault.BadValue, "repetitions", "the number of repetitions is from 1 to %d, not %d", maxRepetitions, opts.Repetitions)
	}
	opts.Repetitions = cmp.Or(opts.Repetitions, d.repetitions)
	report, err := d.run(ctx, opts)
	if err != nil {
		return nil, err
	}
	report.Version = reportVersion
	report.Study = name
	report.Seed = opts.Seed
	report.Repetitions = opts.Repetitions
	if report.Warnings == nil {
		report.Warnings = []string{}
	}
	return report, nil
}
