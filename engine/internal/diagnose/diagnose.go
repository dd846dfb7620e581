// Package diagnose draws the findings from a posterior, and writes every sentence of a
// fit, a forecast, a comparison and a detection.
package diagnose

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/breakdown"
	"github.com/sojourn/sojourn/engine/internal/check"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// The jobs of fewer tasks than this say more of what those asked for than of the servers.
const minTasks = 20

// Evidence is what a diagnosis is made from.
type Evidence struct {
	*posterior.Posterior
	Input   *trace.Trace // as it was read
	Stated  *model.Model // from [model.ForTrace]
	All     breakdown.Breakdown
	Classes []breakdown.Class

	// These are known only when the run is done.
	Done        bool
	Tail        breakdown.Breakdown
	Levels      []check.Levels
	ClassLevels []check.ClassLevels
	Checks      []check.Check
}

// A Report is a diagnosis.
type Report struct {
	Findings  []Finding // what is wrong, the costliest first
	Summary   []string
	Questions []Question
}

// A Finding is one conclusion about one queue, or about replicas that did the same.
type Finding struct {
	Kind, Cause, Text string
	Class             string // that it is about, if one
	Queues            []string
	From, Until       float64 // after the first entry

	cost float64 // the time, summed over all tasks, that is at stake
}

// A diagnosis holds what the rules share.
type diagnosis struct {
	*Evidence
	active  []interval // by bin: the time in which requests were being logged
	misfits []*check.Misfit
	stall   float64  // see longestStall; 0 until it is needed
	remarks []string // for the summary
	doubts  []string // why a queue with no finding cannot be called healthy
}

// Diagnose needs a posterior with draws. It finds nothing at queues whose estimates
// are not settled.
func Diagnose(e *Evidence) Report {
	d := diagnosis{Evidence: e, active: activeTimes(e.Input, e.Bins), misfits: make([]*check.Misfit, len(e.Model.Queues))}
	if e.Rough {
		return Report{Summary: d.roughSummary()}
	}
	for _, c := range e.Checks {
		d.misfits[c.Queue] = c.Misfit
	}
	var findings []Finding
	slowdowns := d.slowdowns()
	replicas := make([]*slowReplica, len(e.Model.Queues))
	for q := range replicas {
		replicas[q] = d.slowReplica(q, slowdowns)
	}
	for q := range e.Model.Queues {
		if !d.settled(q) {
			continue
		}
		replica := replicas[q]
		overloaded := d.overloaded(q, slowdowns, replica) // first, as it passes on the wait that slowness caused
		misfit := d.misfit(q)
		for _, f := range []*Finding{replica.finding(&d, replicas), overloaded} {
			if f != nil && misfit != nil && d.splitInDoubt(q) {
				f.cost = min(f.cost, misfit.cost/2) // it is to be read after the misfit
			}
			if f != nil {
				findings = append(findings, *f)
			}
		}
		if misfit != nil {
			findings = append(findings, *misfit)
		}
	}
	findings = append(findings, d.slowdownFindings(slowdowns)...)
	findings = append(findings, d.classSlowdowns()...)
	findings = d.addHogs(findings)
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(b.cost, a.cost) })
	questions := d.questions()
	return Report{findings, d.summary(findings, questions), questions}
}

// settled reports whether a queue's facts were stated or inferred, and not just assumed,
// and the chains roughly agree on its service.
func (d *diagnosis) settled(queue int) bool {
	const maxRhat = 1.2
	return !d.direct(queue) && d.Candidates[queue] != nil && d.Estimates[queue][posterior.MeanService].Rhat <= maxRhat
}

// direct reports whether a queue only stands for the requests that used no pool.
func (d *diagnosis) direct(queue int) bool {
	return d.name(queue) == trace.StaticQueue && d.Trace.Label(trace.AsideLabel) != nil
}

func (d *diagnosis) name(queue int) string { return d.Model.Queues[queue].Name }

// kinds holds the kind of finding that each cause is.
var kinds = map[string]string{"load": "overloaded", "class": "overloaded", "replica": "slow", "slowdown": "slow", "model": "misfit"}

func (d *diagnosis) newFinding(cause string, queue int, when interval, cost float64, text string) *Finding {
	return &Finding{
		Kind: kinds[cause], Cause: cause, Text: text, Queues: []string{d.name(queue)},
		From: max(when.from-d.Bins.Start, 0), Until: when.until - d.Bins.Start, cost: cost,
	}
}

// weighs reports whether a queue accounts for at least a share of the mean response, for
// the requests that visit it or for all.
func (d *diagnosis) weighs(queue int, share float64) bool {
	s := d.whole(queue)
	var tasks float64
	for _, n := range d.Course.Tasks {
		tasks += float64(n)
	}
	return (s.wait+s.service)/min(s.jobs, tasks) >= share*d.All.Response
}
