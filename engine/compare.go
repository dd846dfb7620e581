package engine

import (
	"cmp"
	"context"
	"errors"

	"github.com/sojourn/sojourn/engine/internal/diagnose"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/predict"
)

// CompareOptions are the choices of a comparison.
type CompareOptions struct {
	Seed uint64 // the same seed gives the same result
	// Progress, if set, is called on Compare's goroutine, some tens of milliseconds apart.
	Progress func(fraction float64)
}

// A Difference says why the mean response changed from one log to another. Its JSON is what
// `sojourn compare --json` prints.
type Difference struct {
	Version int    `json:"version"`
	Before  Period `json:"before"`
	After   Period `json:"after"`

	// Cause is load, service, both, other, or none if the change is no more than chance.
	Cause string `json:"cause"`
	// Change is in the mean response, and is the sum of what Load, Service and Other added.
	Change  float64  `json:"change"`
	Load    Estimate `json:"load"`    // the rate, profile and burstiness of arrivals
	Service Estimate `json:"service"` // mean service times, with the waiting that they cause
	Other   float64  `json:"other"`   // servers, tiers that only one log has, the spread of service times, chance

	Summary  []string `json:"summary"`  // the answer, in sentences
	Warnings []string `json:"warnings"` // the texts of Notes
	Notes    []Note   `json:"notes"`
}

// A Period is one of the two logs.
type Period struct {
	Requests int              `json:"requests"` // observed
	Rate     float64          `json:"rate"`
	PeakRate float64          `json:"peak_rate"`
	Response Latency[float64] `json:"response"`
	Tiers    []TierPeriod     `json:"tiers"`
}

// A TierPeriod is one tier in one of the logs.
type TierPeriod struct {
	Tier     string   `json:"tier"`
	Replicas int      `json:"replicas"`
	Servers  *int     `json:"servers"` // of all replicas; nil if any is a delay or never filled
	Work     Estimate `json:"work"`    // per request, parallel calls included
	Wait     float64  `json:"wait"`    // per request, on the critical path
}

// Compare says whether a change in latency between two fits came from load or from service times.
// Tiers and queues are matched by name.
func Compare(ctx context.Context, before, after *Result, opts CompareOptions) (*Difference, error) {
	if err := cmp.Or(before.checkUsable(), after.checkUsable()); err != nil {
		return nil, err
	}
	a, err := predict.Compare(before.detail.basis(), after.detail.basis(), opts.Seed, pace.New(ctx, opts.Progress))
	switch {
	case err != nil && errors.Is(err, ctx.Err()):
		return nil, fault.NewInput(fault.Stopped, "the comparison was stopped before it had an answer")
	case err != nil:
		return nil, err
	case !a.Matched:
		return nil, fault.NewInput(fault.NoCommonTier, "the two logs have no tier in common: the first has %q, and the second %q", before.Queues[0].Tier, after.Queues[0].Tier)
	}
	return newDifference(before, after, a), nil
}

func newDifference(before, after *Result, a *predict.Attribution) *Difference {
	d := &Difference{
		Version: resultVersion, Before: newPeriod(before, a.Before), After: newPeriod(after, a.After),
		Load: estimateOf(a.Load), Service: estimateOf(a.Service),
	}
	known := diagnose.Difference{
		Before: periodFacts(before, &d.Before, a.Before), After: periodFacts(after, &d.After, a.After),
		Load: a.Load, Service: a.Service, Chance: a.Chance,
	}
	d.Cause = known.Cause()
	d.Change = known.Change()
	d.Other = known.Other()
	d.Summary = known.Summary()
	d.Warnings, d.Notes = publish(known.Notes())
	return d
}

func newPeriod(r *Result, p predict.Period) Period {
	period := Period{Requests: r.Tasks.Observed, Rate: p.Rate, PeakRate: p.PeakRate, Response: newLatency(r.detail.basis().Recorded)}
	for _, time := range r.Breakdown.Tiers {
		tier := TierPeriod{Tier: time.Tier, Work: estimateOf(p.Work[time.Tier]), Wait: time.Wait}
		tier.Replicas, tier.Servers = r.tierSize(time.Tier)
		period.Tiers = append(period.Tiers, tier)
	}
	return period
}

// tierSize returns no servers if any replica is a delay, or never filled.
func (r *Result) tierSize(tier string) (replicas int, servers *int) {
	servers = new(0)
	for _, q := range r.Queues {
		if q.Tier != tier {
			continue
		}
		replicas++
		if q.Servers == nil || q.ServersAtLeast > 0 {
			servers = nil
		}
		if servers != nil {
			*servers += *q.Servers
		}
	}
	return replicas, servers
}

func periodFacts(r *Result, period *Period, p predict.Period) diagnose.Period {
	facts := diagnose.Period{Response: period.Response.Mean, Rate: p.Rate, PeakRate: p.PeakRate, Misfits: r.misfits(), Notes: r.Notes}
	for _, t := range period.Tiers {
		tier := diagnose.TierPeriod{Name: t.Tier, Replicas: t.Replicas, Work: p.Work[t.Tier]}
		if t.Servers != nil {
			tier.Servers = *t.Servers
		}
		facts.Tiers = append(facts.Tiers, tier)
	}
	return facts
}
