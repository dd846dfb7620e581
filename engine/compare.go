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
	// Reason is the largest part of the change: none, load, mix, service, servers or other. Later releases may add others.
	Reason string `json:"reason"`
	// Change is in the mean response, and is the sum of what Load, Service and Other added.
	Change  float64  `json:"change"`
	Load    Estimate `json:"load"`    // the rate, profile and burstiness of arrivals, and their mix
	Service Estimate `json:"service"` // mean service times, with the waiting that they cause
	Other   float64  `json:"other"`   // servers, tiers that only one log has, the spread of service times, chance

	// Mix is the part of Load that comes from which classes were sent, and Volume the rest of it. They are
	// nil, and Classes is empty, unless the logs have a class in common.
	Mix    *Estimate `json:"mix"`
	Volume *Estimate `json:"volume"`
	// Classes are those that use a pool, the one that added most first. Of over 24, the least busy are one entry, "other".
	Classes []ClassDifference `json:"classes"`

	Summary  []string `json:"summary"`  // the answer, in sentences
	Warnings []string `json:"warnings"` // the texts of Notes
	Notes    []Note   `json:"notes"`
}

// A ClassDifference is what one class added to the mean response of all requests.
type ClassDifference struct {
	Name    string   `json:"name"`
	Load    Estimate `json:"load"`    // by coming more or less often
	Service Estimate `json:"service"` // by its work, with the waiting that it causes
	// Before and After are nil for a log that lacks the class.
	Before *ClassPeriod `json:"before"`
	After  *ClassPeriod `json:"after"`
}

// A ClassPeriod is one class in one of the logs.
type ClassPeriod struct {
	Rate float64  `json:"rate"`
	Work Estimate `json:"work"` // per request, parallel calls included
}

// A Period is one of the two logs.
type Period struct {
	Requests int              `json:"requests"` // observed
	Rate     float64          `json:"rate"`
	PeakRate float64          `json:"peak_rate"`
	Response Latency[float64] `json:"response"` // less freaks and, if both logs show them, requests that used no pool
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

// Compare says whether a change in latency between two fits came from load, from the mix of classes or from
// service times. Tiers, queues and classes are matched by name.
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
		Load: estimateOf(a.Load.Summary), Service: estimateOf(a.Service.Summary), Classes: []ClassDifference{},
	}
	if a.Mix != nil {
		d.Mix = new(estimateOf(a.Mix.Summary))
		d.Volume = new(estimateOf(a.Volume.Summary))
	}
	for _, c := range a.Classes {
		d.Classes = append(d.Classes, ClassDifference{c.Name, estimateOf(c.Load), estimateOf(c.Service), newClassPeriod(c.Before), newClassPeriod(c.After)})
	}
	known := diagnose.Difference{
		Before: periodFacts(before, &d.Before, a.Before), After: periodFacts(after, &d.After, a.After),
		Load: a.Load, Service: a.Service, Chance: a.Chance, Mix: a.Mix, Volume: a.Volume, Classes: a.Classes, Unlike: a.Unlike,
	}
	d.Cause = known.Cause()
	d.Reason = known.Reason()
	d.Change = known.Change()
	d.Other = known.Other()
	d.Summary = known.Summary()
	d.Warnings, d.Notes = publish(known.Notes())
	return d
}

func newClassPeriod(p *predict.ClassPeriod) *ClassPeriod {
	if p == nil {
		return nil
	}
	return &ClassPeriod{p.Rate, estimateOf(p.Work)}
}

func newPeriod(r *Result, p predict.Period) Period {
	period := Period{Requests: r.Tasks.Observed, Rate: p.Rate, PeakRate: p.PeakRate, Response: newLatency(p.Response)}
	for _, time := range r.Breakdown.Tiers {
		work, used := p.Work[time.Tier]
		if !used {
			continue
		}
		tier := TierPeriod{Tier: time.Tier, Work: estimateOf(work), Wait: time.Wait}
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
