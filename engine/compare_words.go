package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/diagnose"
)

const (
	// A change counts if it is over chanceSDs and over leastChange of the earlier mean. A cause
	// counts if it is sure of its sign, and explains causeShare of the change.
	chanceSDs, leastChange, causeShare = 2, 0.03, 0.25
)

// judge sets the cause and the summary.
func (d *Difference) judge(chance float64) {
	was, is := d.Before.Response.Mean, d.After.Response.Mean
	least := max(chanceSDs*chance, leastChange*was)
	counts := func(e Estimate) bool {
		return e.Low*e.High > 0 && math.Abs(e.Mean) > max(causeShare*math.Abs(d.Change), leastChange*was)
	}
	explains := func(e Estimate) bool { return counts(e) && e.Mean*d.Change > 0 }
	verdict := fmt.Sprintf("The mean request went from %s to %s", diagnose.Duration(was), diagnose.Duration(is))
	switch more := map[bool]string{true: "more", false: "less"}[d.Change > 0]; {
	case math.Abs(d.Change) <= least && counts(d.Load) && counts(d.Service):
		d.Cause, verdict = "none", verdict+": load and work both changed, and cancel out."
	case math.Abs(d.Change) <= least:
		d.Cause, verdict = "none", verdict+", which is no more than chance would give."
	case explains(d.Load) && explains(d.Service):
		d.Cause, verdict = "both", verdict+", because of both "+more+" load and "+more+" work per request."
	case explains(d.Load):
		d.Cause, verdict = "load", verdict+", because of "+more+" load."
	case explains(d.Service):
		d.Cause, verdict = "service", verdict+", because of "+more+" work per request."
	default:
		d.Cause, verdict = "other", verdict+", which neither load nor work per request explains."
	}
	traffic := fmt.Sprintf("Traffic went from %s to %s requests a second", perSecond(d.Before.Rate), perSecond(d.After.Rate))
	if max(d.Before.PeakRate/d.Before.Rate, d.After.PeakRate/d.After.Rate) > 1.05 {
		traffic += fmt.Sprintf(", and its peak from %s to %s", perSecond(d.Before.PeakRate), perSecond(d.After.PeakRate))
	}
	works, pools := d.tierChanges()
	work := "No tier's work per request clearly changed."
	if works != nil {
		work = "Work per request changed at " + diagnose.List(works) + "."
	}
	if works != nil || counts(d.Service) {
		work += " With the waiting that it causes, work " + effect(d.Service) + "."
	}
	d.Summary = []string{verdict, traffic + ", which " + effect(d.Load) + ".", work}
	if pools != nil {
		d.Summary = append(d.Summary, "The network changed too: "+diagnose.List(pools)+".")
	}
	if math.Abs(d.Other) > max(least, causeShare*math.Abs(d.Change)) {
		causes := "the network's change"
		if pools == nil {
			causes = "pool sizes, the balance among replicas, the spread of service times, or time outside any queue"
		}
		d.Summary = append(d.Summary, fmt.Sprintf("The rest, %s, is likely from %s.", signed(d.Other), causes))
	}
}

func effect(e Estimate) string {
	switch {
	case e.Low > 0:
		return "added " + timeRange(e)
	case e.High < 0:
		return "saved " + timeRange(Estimate{Mean: -e.Mean, Low: -e.High, High: -e.Low})
	}
	return "had no clear effect (" + signed(e.Low) + " to " + signed(e.High) + ")"
}

func signed(seconds float64) string {
	if seconds < 0 {
		return "-" + diagnose.Duration(-seconds)
	}
	return "+" + diagnose.Duration(seconds)
}

// tierChanges describes the tiers whose work changed, the largest change first, and those whose servers did.
func (d *Difference) tierChanges() (works, pools []string) {
	const clearSDs = 2.6 // SDs, as there may be many tiers
	var sizes []float64
	for _, after := range d.After.Tiers {
		i := slices.IndexFunc(d.Before.Tiers, func(t TierPeriod) bool { return t.Tier == after.Tier })
		if i < 0 && len(d.Before.Tiers)+len(d.After.Tiers) > 2 {
			pools = append(pools, after.Tier+" is new")
			continue
		}
		before := d.Before.Tiers[max(i, 0)]
		if size := math.Abs(after.Work.Mean - before.Work.Mean); size > max(clearSDs*math.Hypot(before.Work.SD, after.Work.SD), leastChange*before.Work.Mean) {
			at := len(slices.DeleteFunc(slices.Clone(sizes), func(other float64) bool { return other < size }))
			sizes = append(sizes, size)
			works = slices.Insert(works, at, fmt.Sprintf("%s (from %s to %s)", after.Tier, diagnose.Duration(before.Work.Mean), diagnose.Duration(after.Work.Mean)))
		}
		if before.Replicas != after.Replicas {
			pools = append(pools, fmt.Sprintf("the replicas of %s went from %d to %d", after.Tier, before.Replicas, after.Replicas))
		} else if before.Servers != nil && after.Servers != nil && *before.Servers != *after.Servers {
			pools = append(pools, fmt.Sprintf("the servers of %s went from %d to %d", after.Tier, *before.Servers, *after.Servers))
		}
	}
	for _, before := range d.Before.Tiers {
		if len(d.Before.Tiers)+len(d.After.Tiers) > 2 && !slices.ContainsFunc(d.After.Tiers, func(t TierPeriod) bool { return t.Tier == before.Tier }) {
			pools = append(pools, before.Tier+" is gone")
		}
	}
	return works, pools
}
