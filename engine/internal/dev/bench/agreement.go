package main

import (
	"cmp"
	"fmt"
	"math"
)

// maxScore is exceeded by one of some 50 normal scores once in 300 runs.
const maxScore = 4

// agreement compares posterior means and SDs with the baseline's.
func (b *bench) agreement(report func(row)) error {
	for _, w := range compared {
		ours, baseline, err := b.both(w)
		if err != nil {
			return err
		}
		if len(ours.Queues) != len(baseline.Queues) {
			return fmt.Errorf("%s: %d queues, and the baseline has %d", w.name, len(ours.Queues), len(baseline.Queues))
		}
		report(worstDifference("Posterior means, "+w.name, ours, baseline, marginal.mean))
		report(worstDifference("Posterior SDs, "+w.name, ours, baseline, marginal.sd))
	}
	return nil
}

// mean and sd each return a statistic and its Monte Carlo standard error.
func (m marginal) mean() (value, standardError float64) { return m.Mean, m.SD / math.Sqrt(m.ESS) }

func (m marginal) sd() (value, standardError float64) {
	return m.SD, m.SD / math.Sqrt(2*cmp.Or(m.spreadESS, m.ESS))
}

// worstDifference returns the row of the queue whose statistic differs by the most
// standard errors. A score that is not a number is the worst.
func worstDifference(what string, ours, baseline *chainRun, statistic func(marginal) (float64, float64)) row {
	worst := row{measure: what + " against the baseline", figure: -1, unit: " SE", target: atMost(maxScore)}
	for name, m := range ours.Queues {
		x, errorX := statistic(m)
		y, errorY := statistic(baseline.Queues[name])
		if z := math.Abs(x-y) / math.Hypot(errorX, errorY); z > worst.figure || math.IsNaN(z) {
			worst.figure = z
			worst.measured = fmt.Sprintf("%s: %.4g ms against %.4g ms", name, 1e3*x, 1e3*y)
		}
	}
	return worst
}
