package main

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
)

// readFlags are the flags of every command that reads a trace.
type readFlags struct {
	options engine.ReadOptions
	columns []string
	counts  string
}

func (f *readFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.options.Format, "format", "", "read the files as this `FORMAT`: "+strings.Join(engine.Formats(), ", ")+" (default: detect)")
	flags.StringVar(&f.options.LogFormat, "log-format", "", "an access log's `LAYOUT`: nginx's log_format line, or Apache's LogFormat")
	flags.StringArrayVar(&f.columns, "columns", nil, "a table's columns as `ROLE=NAME,...`; roles: task, queue, arrival, departure, duration, date, counter, tier, class, outcome (default: by their names)")
	flags.StringVar(&f.options.Unit, "unit", "", "the `UNIT` of numbers whose format does not fix it: s, ms, us or ns")
	flags.StringVar(&f.options.DateOrder, "date-order", "", "the `ORDER` of a table's dates such as 01/02/2026: dmy or mdy")
	flags.StringVar(&f.options.ClassBy, "class-by", "", "the `FIELD` whose values are the classes, or none (default: the endpoint, operation, label, job type or query)")
	flags.StringArrayVar(&f.options.Class, "class", nil, "make one class of the paths that match this `PATTERN`, such as /users/{name}/repos or /assets/*; repeat it for more")
	flags.StringArrayVar(&f.options.Exclude, "exclude", nil, "leave out the classes that match this `PATTERN`; repeat it for more")
	flags.StringVar(&f.options.From, "from", "", "use requests entering from `TIME`: seconds after the first, or a date and time")
	flags.StringVar(&f.options.Until, "until", "", "use requests entering before `TIME`")
	flags.Float64Var(&f.options.SampleRate, "sample-rate", 0, "the files hold this `FRACTION` of all requests")
	flags.StringVar(&f.counts, "counts", "", "the files are a sample of the requests counted in this CSV `FILE` of interval start and count")
	command.Args = func(_ *cobra.Command, paths []string) error {
		if len(paths) == 0 {
			return usagef("name the files to read, or - for standard input")
		}
		return nil
	}
}

// open opens the files and the counts, and completes the options.
func (f *readFlags) open(command *cobra.Command, in *inputs, paths []string) (files []engine.File, err error) {
	if err := rejectZero(command, "sample-rate"); err != nil {
		return nil, err
	}
	if f.options.Columns, err = parseColumns(f.columns); err != nil {
		return nil, err
	}
	for _, path := range paths {
		if path == standardStream && isTerminal(os.Stdin) {
			return nil, usagef("- reads standard input, but nothing is piped to it")
		}
		file, err := in.open(path)
		if err != nil {
			return nil, err
		}
		files = append(files, *file)
	}
	if f.counts != "" {
		f.options.Counts, err = in.open(f.counts)
	}
	return files, err
}

// read reads opened files behind a progress bar.
func (f *readFlags) read(files []engine.File) (*engine.Trace, error) {
	onInterrupt(nil) // half a log has no answer
	bar := newProgressBar()
	defer bar.close()
	return engine.Read(bar.watch(files), f.options)
}

// readPaths is open and read, for commands that write no files.
func (f *readFlags) readPaths(command *cobra.Command, paths []string) (*engine.Trace, error) {
	var in inputs
	defer in.close()
	files, err := f.open(command, &in, paths)
	if err != nil {
		return nil, err
	}
	return f.read(files)
}

// parseColumns reads lists of ROLE=NAME. A comma with no = after it is part of
// the name before it.
func parseColumns(lists []string) (map[string]string, error) {
	columns := map[string]string{}
	for _, list := range lists {
		last := ""
		for item := range strings.SplitSeq(list, ",") {
			role, name, isPair := strings.Cut(item, "=")
			role = strings.ToLower(strings.TrimSpace(role))
			_, repeated := columns[role]
			switch {
			case !isPair && last == "":
				return nil, usagef("--columns takes ROLE=NAME pairs, such as arrival=start,departure=end, not %q", item)
			case !isPair:
				columns[last] += "," + item
			case repeated:
				return nil, usagef("--columns names two columns for %s", role)
			default:
				columns[role] = name
				last = role
			}
		}
	}
	return columns, nil
}
