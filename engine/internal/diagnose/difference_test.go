package diagnose

import (
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// difference is between two logs of web and db whose mean response starts at 500 ms.
func difference(after float64, load, service stats.Summary) *Difference {
	period := func(response float64) Period {
		return Period{Response: response, Rate: 10, PeakRate: 10, Tiers: []TierPeriod{{"web", 2, 8, about(0.1)}, {"db", 1, 4, about(0.2)}}}
	}
	return &Difference{Before: period(0.5), After: period(after), Load: predict.Effect{Summary: load}, Service: predict.Effect{Summary: service}, Chance: 0.01}
}

func TestTheCauseOfADifference(t *testing.T) {
	unclear := stats.Summary{Mean: 0.2, Low: -0.1, High: 0.5}
	var none stats.Summary
	for _, c := range []struct {
		*Difference
		cause   string
		phrases []string
	}{
		{difference(0.51, none, none), "none", []string{"from 500 ms to 510 ms, which is no more than chance", "No tier's work"}},
		{difference(0.5, about(0.2), about(-0.2)), "none", []string{"cancel out", "added 200 ms (180 to 220 ms)", "saved 200 ms (180 to 220 ms)"}},
		{difference(0.9, about(0.4), none), "load", []string{"because of more load."}},
		{difference(0.3, none, about(-0.2)), "service", []string{"because of less work per request."}},
		{difference(0.9, about(0.2), about(0.2)), "both", []string{"both more load and more work"}},
		{difference(0.9, unclear, none), "other", []string{"neither load nor work", "no clear effect (-100 ms to +500 ms)", "The rest, +200 ms, is likely from pool sizes"}},
	} {
		if got := c.Cause(); got != c.cause {
			t.Errorf("the cause is %s, want %s: %q", got, c.cause, c.Summary())
		}
		wantSaid(t, c.Summary(), c.phrases...)
	}
}

func TestADifferenceSaysWhatChanged(t *testing.T) {
	for want, change := range map[string]func(*Difference){
		"Traffic went from 10.0 to 10.0 requests a second, and its peak from 10.0 to 30.0": func(d *Difference) { d.After.PeakRate = 30 },
		"changed at db (from 200 ms to 600 ms), web (from 100 ms to 200 ms).": func(d *Difference) {
			d.After.Tiers[0].Work = about(0.2)
			d.After.Tiers[1].Work = about(0.6)
		},
		"too: the replicas of web went from 2 to 1. The rest, +400 ms, is likely from the network's change.": func(d *Difference) { d.After.Tiers[0].Replicas = 1 },
		"too: the servers of db went from 4 to 2.": func(d *Difference) {
			d.After.Tiers[0].Servers = 0
			d.After.Tiers[1].Servers = 2
		},
		"too: cache is new, db is gone.": func(d *Difference) { d.After.Tiers[1].Name = "cache" },
		"changed at db (from 100 ms to 200 ms).": func(d *Difference) { // lone tiers match whatever their names
			d.Before.Tiers = d.Before.Tiers[:1]
			d.After.Tiers = d.After.Tiers[1:]
		},
	} {
		d := difference(0.9, stats.Summary{}, stats.Summary{})
		change(d)
		wantSaid(t, d.Summary(), want)
	}
}

func TestADifferenceSaysWhichLogANoteIsOf(t *testing.T) {
	d := &Difference{
		Before: Period{Notes: []fault.Note{{Code: fault.NotConverged, Text: "Not converged.", Option: "sweeps"}}},
		After:  Period{Misfits: []string{"db"}},
	}
	wantSaid(t, wantNotes(t, d.Notes(), "not_converged --sweeps", "misfit"), "Before: Not converged.", "After: The model fits db poorly")
}
