package main

import "fmt"

// efficiency compares effective samples per CPU second with the baseline's.
func (b *bench) efficiency(report func(row)) error {
	for _, w := range compared {
		ours, baseline, err := b.both(w)
		if err != nil {
			return err
		}
		report(efficiencyRow(w.name+" against the baseline", ours, baseline, atLeast(4)))
	}
	return nil
}

func (b *bench) rssEfficiency(report func(row)) error {
	rss, err := b.sojourn(tandemRSS)
	if err != nil {
		return err
	}
	fcfs, err := b.sojourn(poolFCFS)
	if err != nil {
		return err
	}
	report(efficiencyRow(tandemRSS.name+" against "+poolFCFS.name, rss, fcfs, atLeast(0.5)))
	return nil
}

func efficiencyRow(what string, run, yardstick *chainRun, t target) row {
	describe := func(r *chainRun) string {
		return fmt.Sprintf("%.1f (%.0f in %.1f s)", r.essPerSecond(), r.worstESS(), r.cpu)
	}
	return row{
		"ESS per CPU second, " + what, describe(run) + " against " + describe(yardstick),
		run.essPerSecond() / yardstick.essPerSecond(), "×", t,
	}
}
