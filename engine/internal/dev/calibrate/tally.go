package main

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// The percentages of 90% intervals that must cover the true mean service.
	leastCoverage, mostCoverage = 85, 95

	rankBins    = 10
	tableHeader = "| Case | Sets | Service covered | Wait covered | Mean rank | Rank p | Median ESS | Not converged | Jobs left out | Errors |\n" +
		"|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|"
)

// A tally sums a case's trials. The intervals of a failed fit count as misses.
type tally struct {
	mayOvercover                bool
	sets, intervals, waits      int
	serviceCovered, waitCovered int
	unconverged, warned, failed int
	ranks                       [][]float64 // by queue or class
	ess                         []float64
}

func tallyOf(trials []trial) tally {
	sum := tally{sets: len(trials), ranks: make([][]float64, trials[0].intervals())}
	for _, t := range trials {
		sum.intervals += t.intervals()
		sum.waits += t.queues
		sum.serviceCovered += t.serviceCovered
		sum.waitCovered += t.waitCovered
		sum.unconverged += count(t.unconverged)
		sum.warned += count(t.warned)
		sum.failed += count(t.failed)
		for q, rank := range t.ranks {
			sum.ranks[q] = append(sum.ranks[q], rank)
		}
		if t.ess > 0 {
			sum.ess = append(sum.ess, t.ess)
		}
	}
	return sum
}

func (t *tally) calibrated() bool {
	return leastCoverage*t.intervals <= 100*t.serviceCovered && (t.mayOvercover || 100*t.serviceCovered <= mostCoverage*t.intervals)
}

// uniformity returns the p-value of a chi-squared test that ranks are uniform. The
// queues of a data set are not independent, so each is tested alone (Bonferroni).
func (t *tally) uniformity() float64 {
	p := 1.0
	for _, ranks := range t.ranks {
		if len(ranks) == 0 {
			continue
		}
		bins := make([]float64, rankBins)
		even := slices.Repeat([]float64{float64(len(ranks)) / rankBins}, rankBins)
		for _, rank := range ranks {
			bins[min(int(rank*rankBins), rankBins-1)]++
		}
		p = min(p, float64(len(t.ranks))*distuv.ChiSquared{K: rankBins - 1}.Survival(stat.ChiSquare(bins, even)))
	}
	return p
}

func (t *tally) row(name string) string {
	percent := func(part, whole int) float64 { return 100 * float64(part) / float64(whole) }
	service := fmt.Sprintf("%.1f%%", percent(t.serviceCovered, t.intervals))
	ess := "-"
	if !t.calibrated() {
		service = "**" + service + "**"
	}
	if len(t.ess) > 0 {
		ess = fmt.Sprintf("%.0f", slices.Sorted(slices.Values(t.ess))[len(t.ess)/2])
	}
	return fmt.Sprintf("| %s | %d | %s | %.1f%% | %.2f | %.3f | %s | %.0f%% | %.1f%% | %.1f%% |",
		name, t.sets, service, percent(t.waitCovered, t.waits), stat.Mean(slices.Concat(t.ranks...), nil), t.uniformity(), ess,
		percent(t.unconverged, t.sets), percent(t.warned, t.sets), percent(t.failed, t.sets))
}
