// Sojourn infers from logs how much of a request's time was waiting and how
// much was work. Run it with --help, or see docs/command.md.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
)

const (
	exitDone     = 0
	exitUnusable = 1 // input that cannot be used, or output that cannot be written
	exitUsage    = 2

	exitInterrupted = 130 // as a shell reports a command that Ctrl-C ended
)

// version is set by the linker in a release's archives. Otherwise it is the module's.
var version string

func main() {
	watchSignals()
	os.Exit(run(os.Args[1:]))
}

func run(args []string) int {
	root := newRootCommand()
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, root.Long, "\n\n", root.UsageString())
		return exitUsage
	}
	parsed := false // any error before this is cobra's, about the command line
	root.PersistentPreRun = func(*cobra.Command, []string) { parsed = true }
	root.SetArgs(args)
	command, err := root.ExecuteC()
	if err == nil {
		return exitDone
	}
	fmt.Fprintf(os.Stderr, "sojourn: %s\n", printableLines(err.Error()))
	if _, isOption := errors.AsType[*engine.OptionError](err); parsed && !isOption {
		return exitUnusable
	}
	fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", command.CommandPath())
	return exitUsage
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use: "sojourn",
		Long: `Sojourn infers from logs how much of a request's time was waiting and how much
was work. It reads access logs, traces, load tests and tables.`,
		Example:       "  sojourn fit access.log",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		root.Version = cmp.Or(version, info.Main.Version)
	}
	root.AddCommand(newFitCommand(), newPredictCommand(), newDetectCommand(), newCompareCommand(), newInspectCommand(), newConvertCommand(), newSimulateCommand(), newStudyCommand())
	return root
}

func usagef(format string, args ...any) error {
	return &engine.OptionError{Cause: fmt.Sprintf(format, args...)}
}

// rejectZero guards flags whose zero the engine would take for "not given".
func rejectZero(command *cobra.Command, names ...string) error {
	for _, name := range names {
		if flag := command.Flags().Lookup(name); flag.Changed && (flag.Value.String() == "0" || flag.Value.String() == "-0") {
			return usagef("--%s must be above 0", name)
		}
	}
	return nil
}
