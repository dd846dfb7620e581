// Bench measures the sampler against its speed targets, and prints a Markdown
// table. Run it from the repository's root. See docs/speed.md.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
)

// A group is the rows that one set of runs gives.
type group struct {
	name    string
	measure func(*bench, func(row)) error
}

var groups = []group{
	{"ess", (*bench).efficiency},
	{"rss", (*bench).rssEfficiency},
	{"agreement", (*bench).agreement},
	{"sweep", (*bench).sweepCosts},
	{"wasm", (*bench).chromiumAgainstNative},
	{"page", (*bench).page},
	{"read", (*bench).read},
	{"page-forecast", (*bench).forecastInPage},
	{"page-sampling", (*bench).samplingInPage},
	{"page-read", (*bench).readInPage},
}

func main() {
	log.SetFlags(0)
	only := flag.String("only", "", "comma-separated `groups` of rows: ess, rss, agreement, sweep, wasm, page, read, page-forecast, page-sampling, page-read (default all)")
	length := flag.Float64("length", 1, "multiply the sweeps of every run by this `factor`")
	flag.Parse()
	if err := run(strings.FieldsFunc(*only, func(r rune) bool { return r == ',' }), *length); err != nil {
		log.Fatal(err)
	}
}

func run(only []string, length float64) error {
	for _, name := range only {
		if !slices.ContainsFunc(groups, func(g group) bool { return g.name == name }) {
			return fmt.Errorf("there is no group of rows called %q", name)
		}
	}
	if !(length > 0) {
		return fmt.Errorf("the length must be above 0, not %v", length)
	}
	scratch, err := os.MkdirTemp("", "sojourn-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	b := newBench(".", scratch, length)
	fmt.Println(tableHeader)
	var failures error
	for _, g := range groups {
		if len(only) > 0 && !slices.Contains(only, g.name) {
			continue
		}
		switch err := g.measure(b, func(r row) { fmt.Println(r) }); {
		case errors.Is(err, errNoBaseline):
			log.Printf("skipped %s: %v", g.name, err)
		case err != nil:
			failures = errors.Join(failures, fmt.Errorf("%s: %w", g.name, err))
		}
	}
	return failures
}
