package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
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

	Summary  []string `json:"summary"` // the answer, in sentences
	Warnings []string `json:"warnings"`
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
	if !before.hasDraws() || !after.hasDraws() {
		return nil, errNoDraws
	}
	var fraction float64
	a, err := predict.Compare(before.detail.basis(), after.detail.basis(), opts.Seed, predict.Pace{Context: ctx, Turn: func() {
		if fraction += (1 - fraction) / 64; opts.Progress != nil {
			opts.Progress(fraction)
		}
	}})
	switch {
	case err != nil && errors.Is(err, ctx.Err()):
		return nil, fault.NewInput(fault.Stopped, "the comparison was stopped before it had an answer")
	case err != nil:
		return nil, err
	case !a.Matched:
		return nil, fault.NewInput(fault.NoCommonTier, "the two logs have no tier in common: the first has %q, and the second %q", before.Queues[0].Tier, after.Queues[0].Tier)
	}
	d := &Difference{
		Version: resultVersion, Before: newPeriod(before, a.Before), After: newPeriod(after, a.After),
		Load: estimateOf(a.Load), Service: estimateOf(a.Service), Warnings: []string{},
	}
	d.Change = d.After.Response.Mean - d.Before.Response.Mean
	d.Other = d.Change - d.Load.Mean - d.Service.Mean
	d.judge(a.Chance)
	for i, r := range []*Result{before, after} {
		warnings := r.Warnings
		if misfits := r.misfits(); misfits != "" {
			warnings = slices.Concat([]string{"The model fits " + misfits + " poorly, so the shares of load and work are rough."}, warnings)
		}
		for _, w := range warnings {
			d.Warnings = append(d.Warnings, [...]string{"Before: ", "After: "}[i]+w)
		}
	}
	return d, nil
}

func newPeriod(r *Result, p predict.Period) Period {
	period := Period{Requests: r.Tasks.Observed, Rate: p.Rate, PeakRate: p.PeakRate, Response: newLatency(r.detail.basis().Recorded)}
	for _, time := range r.Breakdown.Tiers {
		tier, servers, known := TierPeriod{Tier: time.Tier, Work: estimateOf(p.Work[time.Tier]), Wait: time.Wait}, 0, true
		for _, q := range r.Queues {
			if q.Tier != time.Tier {
				continue
			}
			if tier.Replicas, known = tier.Replicas+1, known && q.Servers != nil && q.ServersAtLeast == 0; known {
				servers += *q.Servers
			}
		}
		if known {
			tier.Servers = &servers
		}
		period.Tiers = append(period.Tiers, tier)
	}
	return period
}
