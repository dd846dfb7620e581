package engine

import (
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/breakdown"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// [Result.Slowest] has at most slowestListed requests, and fewer if they have over slowestSteps
// steps in all, which keeps a result within some tens of megabytes.
const slowestListed, slowestSteps = 20, 100_000

// A Breakdown says where the time of some observed requests went, along their
// critical paths: of calls made in parallel, only the one that was waited for counts.
// The tiers' Wait and Service, and Other, add up to Response.
type Breakdown struct {
	Requests int        `json:"requests"` // 0 until it is known
	Response float64    `json:"response"` // the mean
	Tiers    []TierTime `json:"tiers"`    // in the order in which tasks reach them
	Other    float64    `json:"other"`    // at no queue, such as on the network
}

// A TierTime is the mean time per request at one tier.
type TierTime struct {
	Tier    string  `json:"tier"`
	Wait    float64 `json:"wait"`
	Service float64 `json:"service"`
	// WaitLow and WaitHigh bound about 90% of the posterior. What is not Wait is Service.
	WaitLow  float64 `json:"wait_low"`
	WaitHigh float64 `json:"wait_high"`
}

// A Request is one observed task, with its path.
type Request struct {
	ID       string  `json:"id"`    // the input's own, or else its rank by entry, from 1
	Entry    float64 `json:"entry"` // after the first entry
	Response float64 `json:"response"`
	Steps    []Step  `json:"steps"`
	Other    float64 `json:"other"` // the part of Response that no step covers
	// Class, Outcome and Status, which is the log's own code, are empty if the log does not say.
	Class   string `json:"class"`
	Outcome string `json:"outcome"`
	Status  string `json:"status"`
	// Behind says what it waited behind, the most blamed class first. It is empty on a sample.
	Behind []Blame `json:"behind"`
}

// A Step is one job of a [Request].
type Step struct {
	Queue    string  `json:"queue"`
	Tier     string  `json:"tier"`
	Start    float64 `json:"start"` // its arrival, after the request's entry
	Wait     float64 `json:"wait"`
	Service  float64 `json:"service"`
	WaitLow  float64 `json:"wait_low"`  // 5th percentile
	WaitHigh float64 `json:"wait_high"` // 95th percentile
	// Critical is the share of the step that lies on the critical path. It is under 1
	// for a call that ran beside a longer one.
	Critical float64 `json:"critical"`
}

// Request returns the request with the given id or, where ids are not numbers, rank by entry. If the fit holds
// none, the error is an [*InputError].
func (r *Result) Request(id string) (Request, error) {
	if !r.hasDraws() {
		return Request{}, errNoDraws
	}
	p := r.detail.posterior
	for task := range p.Trace.Tasks() {
		if p.Trace.ID(task) == id {
			return request(p, breakdown.NewBlamer(p), task), nil
		}
	}
	// A fit of windows numbers its requests otherwise than the log does.
	if rank, err := strconv.Atoi(id); err == nil && rank >= 1 && rank <= p.Trace.Tasks() && p.Trace.Tasks() == r.Tasks.Observed && !hasNumbers(p.Trace.IDs) {
		return request(p, breakdown.NewBlamer(p), rank-1), nil
	}
	return Request{}, fault.NewInput(fault.UnknownRequest, "none of the requests that were fitted has the id %q; the first has %q", id, p.Trace.ID(0))
}

func hasNumbers(ids []string) bool {
	return slices.ContainsFunc(ids, func(id string) bool {
		_, err := strconv.Atoi(id)
		return err == nil
	})
}

func request(p *posterior.Posterior, blamer *breakdown.Blamer, task int) Request {
	steps, other := breakdown.Steps(p, task)
	r := Request{ID: p.Trace.ID(task), Entry: p.Trace.Entry(task) - p.Bins.Start, Response: p.Trace.Response(task), Other: other}
	r.Class = labelOf(p.Trace, trace.ClassLabel, task)
	r.Outcome = labelOf(p.Trace, trace.OutcomeLabel, task)
	r.Status = labelOf(p.Trace, trace.StatusLabel, task)
	r.Behind = []Blame{}
	for _, c := range blamer.Behind(task) {
		r.Behind = append(r.Behind, Blame{c.Class, c.Wait, c.Tasks, p.Trace.ID(c.Worst)})
	}
	for _, s := range steps {
		r.Steps = append(r.Steps, Step(s))
	}
	return r
}

func newBreakdown(b breakdown.Breakdown) Breakdown {
	tiers := make([]TierTime, len(b.Tiers))
	for i, t := range b.Tiers {
		tiers[i] = TierTime(t)
	}
	return Breakdown{Requests: b.Tasks, Response: b.Response, Tiers: tiers, Other: b.Other}
}

func newTimeline(p *posterior.Posterior, tiers []breakdown.Timeline) Timeline {
	t := Timeline{BinWidth: p.Bins.Width, Rate: make([]float64, p.Bins.Count)}
	for bin, tasks := range p.Course.Tasks {
		t.Rate[bin] = float64(tasks) / p.Bins.Width
	}
	for _, tier := range tiers {
		t.Tiers = append(t.Tiers, TierTimeline(tier))
	}
	return t
}
