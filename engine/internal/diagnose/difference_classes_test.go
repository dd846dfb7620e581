package diagnose

import (
	"testing"

	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// byClass is a [difference] whose mix effect is all from exports, and whose work effect is all from searches.
func byClass(after float64, volume, mix, service float64) *Difference {
	ranged := func(x float64) stats.Summary {
		if x == 0 {
			return stats.Summary{Low: -0.01, High: 0.01}
		}
		return about(x)
	}
	d := difference(after, ranged(volume+mix), ranged(service))
	d.Volume.Summary = ranged(volume)
	d.Mix = &predict.Effect{Summary: ranged(mix)}
	period := func(share, work float64) *predict.ClassPeriod {
		return &predict.ClassPeriod{Share: share, Work: stats.Summary{Mean: work, SD: work / 100}}
	}
	d.Classes = []predict.ClassEffect{
		{Name: "export", Mix: ranged(mix), Before: period(0.004, 2), After: period(0.08, 2)},
		{Name: "search", Service: ranged(service), Before: period(0.3, 0.1), After: period(0.3, 0.1+service/2)},
	}
	return d
}

func TestTheReasonForADifferenceByClass(t *testing.T) {
	sure := byClass(0.6, 0.1, 0, 0)
	sure.Chance = 0.1
	sure.Volume.Sure = true
	unsure := byClass(0.6, 0.1, 0, 0)
	unsure.Chance = 0.1
	resized := byClass(0.9, -0.2, 0.2, 0)
	resized.After.Tiers[1].Servers = 2
	for _, c := range []struct {
		*Difference
		cause, reason string
		phrases       []string
	}{
		{byClass(0.9, 0, 0.4, 0), "load", "mix", []string{"a heavier mix of requests, led by export.", "export went from 0.4% to 8% of them", "No kind of request"}},
		{byClass(0.9, 0.3, 0.1, 0), "load", "load", []string{"because of more load."}},
		{byClass(0.9, 0, 0, 0.4), "service", "service", []string{"slower code, led by search.", "changed for search (from 100 ms to 300 ms)."}},
		{byClass(1, 0.15, 0.15, 0.2), "both", "service", []string{"both more load, and more work"}},
		{sure, "load", "load", nil},
		{unsure, "none", "none", []string{"no more than chance"}},
		{resized, "other", "servers", []string{"the servers of db went from 4 to 2"}},
	} {
		if c.Cause() != c.cause || c.Reason() != c.reason {
			t.Errorf("got %s and %s, want %s and %s: %q", c.Cause(), c.Reason(), c.cause, c.reason, c.Summary())
		}
		wantSaid(t, c.Summary(), c.phrases...)
	}
}
