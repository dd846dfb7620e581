// Calibrate checks by simulation that 90% intervals cover the truth 90% of the
// time. It prints a Markdown table, and fails if a case is off. See docs/accuracy.md.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
)

type settings struct {
	first, sets, sweeps int
	seed                uint64
	keep                string
}

func main() {
	log.SetFlags(0)
	var s settings
	pattern := flag.String("cases", "", "run the cases whose names match this `regexp`")
	flag.IntVar(&s.sets, "sets", 200, "data sets per case")
	flag.IntVar(&s.first, "first", 0, "number of the first data set")
	flag.IntVar(&s.sweeps, "sweeps", 1000, "sweeps of each fit's one chain, warm-up included")
	flag.Uint64Var(&s.seed, "seed", 1, "random seed")
	flag.StringVar(&s.keep, "keep", "", "write each data set under this `folder`")
	flag.Parse()

	chosen, err := regexp.Compile(*pattern)
	if err != nil {
		log.Fatal(err)
	}
	cases := slices.DeleteFunc(design(), func(c scenario) bool { return !chosen.MatchString(c.name()) })
	if len(cases) == 0 || s.sets < 1 || s.sweeps < 1 {
		log.Fatal("nothing to run: -cases must match a case, and -sets and -sweeps be 1 or more")
	}
	if failed := calibrate(os.Stdout, cases, s); failed != nil {
		log.Fatalf("mean service is not covered %d%% to %d%% of the time in %s", leastCoverage, mostCoverage, strings.Join(failed, ", "))
	}
}

// calibrate prints a row per case, and returns the names of those that fail.
func calibrate(out io.Writer, cases []scenario, s settings) (failed []string) {
	fmt.Fprintln(out, tableHeader)
	for _, c := range cases {
		t := tallyOf(runTrials(c, s))
		t.mayOvercover = c.scheme.unstated
		fmt.Fprintln(out, t.row(c.name()))
		if !t.calibrated() {
			failed = append(failed, c.name())
		}
	}
	return failed
}

// runTrials fits a case's data sets, one per processor at a time.
func runTrials(c scenario, s settings) []trial {
	trials := make([]trial, s.sets)
	numbers := make(chan int)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for i := range numbers {
				var err error
				trials[i], err = runTrial(c, s.first+i, s)
				if err != nil {
					trials[i] = trial{failed: true, queues: len(c.network.queues), classes: count(c.network.classed) * len(classes)}
					log.Printf("%s, data set %d: %v", c.name(), s.first+i, err)
				}
			}
		})
	}
	for i := range trials {
		numbers <- i
	}
	close(numbers)
	workers.Wait()
	return trials
}
