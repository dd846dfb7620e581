package main

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	allClasses = "all"
	// Unless all are asked for, those that used no pool get at most this many rows.
	shownDirect = 5
	// An interval is shown if it reaches further than this from the estimate, as a share of it.
	notableDoubt = 0.1
)

// A classTable says which rows of the table of classes to print.
type classTable struct{ sort, top string }

var defaultClassTable = classTable{sort: present.Caused, top: "10"}

func (t *classTable) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&t.sort, "sort", defaultClassTable.sort, "order the endpoints by this `COLUMN`: "+strings.Join(present.Columns, ", "))
	flags.StringVar(&t.top, "top", defaultClassTable.top, "show the first `N` endpoints, or all")
}

func (t classTable) check() error {
	if !slices.Contains(present.Columns, t.sort) {
		return usagef("--sort takes one of %s, not %q", strings.Join(present.Columns, ", "), t.sort)
	}
	if n, err := strconv.Atoi(t.top); t.top != allClasses && (err != nil || n < 1) {
		return usagef("--top takes a whole number above 0, or all, not %q", t.top)
	}
	return nil
}

// pick returns the rows to show.
func (t classTable) pick(classes []engine.ClassResult) (pooled, direct []*engine.ClassResult) {
	pooled, direct = present.Apart(present.Sorted(classes, t.sort))
	if n, err := strconv.Atoi(t.top); err == nil {
		pooled = pooled[:min(len(pooled), n)]
		direct = direct[:min(len(direct), n, shownDirect)]
	}
	return pooled, direct
}

// describe writes nothing for a log with one class or none.
func (t classTable) describe(p *page, r *engine.Result) {
	// The time at a queue that was not examined would pass for work.
	if !present.HasClasses(r) || slices.ContainsFunc(r.Queues, isUnexamined) {
		return
	}
	noun := present.ClassNoun(r)
	pooled, direct := t.pick(r.Classes)
	unit := classUnit(r.Classes)
	rows := [][]string{{words.Capital(noun), "Count", "Errors", "p50", "p95", "p99", "Work", "Wait", "Pool", "Caused"}}
	rows = append(rows, classRows(pooled, unit)...)
	if len(direct) > 0 {
		rows = append(rows, []string{"Used no pool:"})
		rows = append(rows, classRows(direct, unit)...)
	}
	if len(r.Outcomes) == 0 {
		column := slices.Index(present.Columns, present.Errors)
		for i, row := range rows {
			if len(row) > column {
				rows[i] = slices.Delete(row, column, column+1)
			}
		}
	}
	p.namedTable(rows)
	if more := len(r.Classes) - len(pooled) - len(direct); more > 0 {
		p.sentence("%s more %s: --top all shows them, and --sort COLUMN changes the order.", words.Count(more), words.Plural(more, noun))
	}
	p.sentence("Times are in %s. Pool is the share of all work, and Caused the share of all waiting that was spent behind it.", unit.Name)
	p.blank()
}

// classUnit keeps to milliseconds until they would need six digits, or show none.
func classUnit(classes []engine.ClassResult) words.Unit {
	var longest float64
	for _, c := range classes {
		longest = max(longest, c.Response.P50)
	}
	return words.UnitFor(max(longest/100, min(longest, 1e-3)))
}

func classRows(classes []*engine.ClassResult, unit words.Unit) (rows [][]string) {
	number := func(seconds float64) string {
		x := seconds / unit.Seconds
		if x < 0.005 {
			return "0"
		}
		return words.Fixed(x, max(0, words.Decimals(x, 3)-1))
	}
	for _, c := range classes {
		estimate := func(e engine.Estimate) string {
			doubt := math.Max(e.High-e.Mean, e.Mean-e.Low)
			// A wait of next to nothing is not worth an interval, however unsure it is.
			if doubt <= notableDoubt*max(e.Mean, notableDoubt*c.Response.Mean) {
				return number(e.Mean)
			}
			return number(e.Mean) + "±" + number(doubt)
		}
		row := []string{c.Name, words.Count(c.Requests), words.Count(present.Failed(c.Outcomes)), number(c.Response.P50), number(c.Response.P95), number(c.Response.P99)}
		if !c.Direct {
			row = append(row, estimate(c.Service), estimate(c.Wait), words.Percent(c.BusyShare), words.Percent(c.CausedWaitShare))
		}
		rows = append(rows, row)
	}
	return rows
}
