package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/present"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	// A table of more queues than maxRows shows only shownReplicas of a large tier.
	maxRows       = 16
	shownReplicas = 3
)

func queueRows(r *engine.Result) [][]string {
	queues, folded := fold(r)
	var services, waits []engine.Estimate
	longest := 0.0
	for _, q := range queues {
		services = append(services, q.MeanService)
		waits = append(waits, q.MeanWait)
		longest = max(longest, q.MeanService.Mean)
	}
	unit := words.UnitFor(longest) // one for the whole table, so that its numbers compare
	serviceCells, waitCells := estimateColumn(services, unit), estimateColumn(waits, unit)
	rows := [][]string{{"Queue", "Discipline", "Servers", "Distribution", "Mean service", "Mean wait", "Utilisation"}}
	for i, q := range queues {
		discipline := q.Discipline
		servers := "-"
		utilisation := "-"
		if len(q.Priority) > 0 {
			discipline = "priority"
		}
		if q.Holds {
			discipline += ", holds"
		}
		if q.Servers != nil {
			servers = strconv.Itoa(*q.Servers)
			utilisation = words.Percent(q.Utilization.Mean)
		}
		if q.ServersAtLeast > 0 {
			servers = fmt.Sprintf("%d+", q.ServersAtLeast)
		}
		if q.ServersOverTime != nil {
			servers = present.Sizes(q)
		}
		if q.Waits == present.AtLeast {
			waitCells[i] = "≥" + strings.TrimSpace(waitCells[i])
		}
		if slices.ContainsFunc(r.Questions, func(asked engine.Question) bool { return asked.Tier == q.Tier }) {
			servers += "?"
		}
		row := []string{q.Name, discipline, servers, q.Service, serviceCells[i], waitCells[i], utilisation}
		if q.Unexamined {
			row = unexaminedRow(q.Name)
		}
		rows = append(rows, row)
		lastOfTier := !slices.ContainsFunc(queues[i+1:], func(later engine.QueueResult) bool { return later.Tier == q.Tier })
		if lastOfTier {
			rows = append(rows, foldedRows(folded[q.Tier], unit)...)
		}
	}
	return rows
}

func isUnexamined(q engine.QueueResult) bool { return q.Unexamined }

func unexaminedRow(name string) []string { return []string{name, "?", "?", "?", "?", "?", "?"} }

// foldedRows sums up some replicas, with those that the fit did not examine apart.
func foldedRows(replicas []engine.QueueResult, unit words.Unit) (rows [][]string) {
	examined := slices.DeleteFunc(slices.Clone(replicas), isUnexamined)
	if len(examined) > 0 {
		rows = append(rows, foldedRow(examined, unit))
	}
	if rest := len(replicas) - len(examined); rest > 0 {
		rows = append(rows, unexaminedRow(fmt.Sprintf("%d more of %s", rest, replicas[0].Tier)))
	}
	return rows
}

// fold returns the queues to show, and by tier the replicas that share a row. A large tier
// shows those of its first findings, and then the examined ones at which requests stay longest.
func fold(r *engine.Result) (shown []engine.QueueResult, folded map[string][]engine.QueueResult) {
	pools := present.Pools(r)
	if len(pools) <= maxRows {
		return pools, nil
	}
	rank := func(q engine.QueueResult) int {
		if i := slices.IndexFunc(r.Findings, func(f engine.Finding) bool { return f.Queue == q.Name }); i >= 0 {
			return i
		}
		if q.Unexamined {
			return len(r.Findings) + 1
		}
		return len(r.Findings)
	}
	var tiers []string
	folded = map[string][]engine.QueueResult{}
	for _, q := range pools {
		if folded[q.Tier] == nil {
			tiers = append(tiers, q.Tier)
		}
		folded[q.Tier] = append(folded[q.Tier], q)
	}
	for _, tier := range tiers {
		replicas := folded[tier]
		if len(replicas) <= shownReplicas+1 {
			shown = append(shown, replicas...)
			folded[tier] = nil
			continue
		}
		slices.SortStableFunc(replicas, func(a, b engine.QueueResult) int {
			return cmp.Or(rank(a)-rank(b), cmp.Compare(b.MeanService.Mean+b.MeanWait.Mean, a.MeanService.Mean+a.MeanWait.Mean))
		})
		shown = append(shown, replicas[:shownReplicas]...)
		folded[tier] = replicas[shownReplicas:]
	}
	return shown, folded
}

// foldedRow gives the least and the greatest of some replicas' means.
func foldedRow(replicas []engine.QueueResult, unit words.Unit) []string {
	spread := func(of func(engine.QueueResult) float64) string {
		low := math.Inf(1)
		high := 0.0
		for _, q := range replicas {
			low, high = min(low, of(q)), max(high, of(q))
		}
		return words.Plain(low/unit.Seconds) + " to " + words.Plain(high/unit.Seconds) + " " + unit.Name
	}
	return []string{
		fmt.Sprintf("%d more of %s", len(replicas), replicas[0].Tier), "", "", "",
		spread(func(q engine.QueueResult) float64 { return q.MeanService.Mean }),
		spread(func(q engine.QueueResult) float64 { return q.MeanWait.Mean }), "",
	}
}

// estimateColumn shows each mean and its interval, with the means aligned. An
// interval too narrow to show is left out.
func estimateColumn(estimates []engine.Estimate, unit words.Unit) []string {
	cells, ranges := make([]string, len(estimates)), make([]string, len(estimates))
	width := 0
	for i, e := range estimates {
		number := func(x float64) string {
			decimals := words.Decimals(e.Mean/unit.Seconds, 3)
			if math.Abs(e.High) < unit.Seconds/2000 {
				return "0"
			}
			return words.Fixed(x/unit.Seconds, decimals)
		}
		cells[i] = number(e.Mean)
		if number(e.Low) != number(e.High) {
			ranges[i] = " (" + number(e.Low) + "-" + number(e.High) + ")"
		}
		width = max(width, len(cells[i]))
	}
	for i, mean := range cells {
		cells[i] = strings.Repeat(" ", width-len(mean)) + mean + " " + unit.Name + ranges[i]
	}
	return cells
}
