package main

import (
	"fmt"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sojourn/sojourn/build/api"
)

func TestListingOfTheCommands(t *testing.T) {
	command := newRootCommand()
	command.Version = "any" // a test has none, and so no --version
	command.InitDefaultVersionFlag()
	api.Check(t, "../../build/api", "commands.txt", listCommand(command))
}

// listCommand returns what a script may rely on, of a command and those under it.
func listCommand(command *cobra.Command) []string {
	path := command.CommandPath()
	facts := []string{path}
	for _, alias := range command.Aliases {
		facts = append(facts, path+" is also "+alias)
	}
	list := func(flag *pflag.Flag) {
		for _, fact := range listFlag(flag) {
			facts = append(facts, fmt.Sprintf("%s --%s %s", path, flag.Name, fact))
		}
	}
	command.LocalFlags().VisitAll(list)
	command.InheritedFlags().VisitAll(list)
	for _, child := range command.Commands() {
		facts = append(facts, listCommand(child)...)
	}
	return facts
}

func listFlag(flag *pflag.Flag) []string {
	facts := []string{fmt.Sprintf("takes %s, by default %q", flag.Value.Type(), flag.DefValue)}
	if flag.Shorthand != "" {
		facts = append(facts, "is also -"+flag.Shorthand)
	}
	if flag.NoOptDefVal != "" {
		facts = append(facts, "needs no value")
	}
	if flag.Annotations[cobra.BashCompOneRequiredFlag] == nil {
		facts = append(facts, "is optional")
	}
	return facts
}
