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
	Unexplained []float64 // by queue; see [check.Run]
}

// A Report is a diagnosis.
type Report struct {
	Verdict string // empty until the run is done
	// AtLeast is by queue, or nil: its waiting is only a lower bound.
	AtLeast   []bool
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
	active     []interval // by bin: the time in which requests were being logged
	misfits    []*check.Misfit
	slowed     []*slowdown // by queue
	stall      float64     // see longestStall; 0 until it is needed
	unfinished []float64   // see unfinishedShare; nil until it is needed
	remarks    []string    // for the summary
	doubts     []string    // why a queue with no finding cannot be called healthy
}

// Diagnose needs a posterior with draws. It finds nothing at queues whose estimates
// are not settled.
func Diagnose(e *Evidence) Report {
	d := diagnosis{Evidence: e, active: activeTimes(e.Input, e.Bins), misfits: make([]*check.Misfit, len(e.Model.Queues))}
	if e.Rough {
		return Report{Verdict: Unsure, Summary: d.roughSummary()}
	}
	for _, c := range e.Checks {
		d.misfits[c.Queue] = c.Misfit
	}
	var findings []Finding
	slowdowns := d.slowdowns()
	d.slowed = slowdowns
	replicas := make([]*slowReplica, len(e.Model.Queues))
	for q := range replicas {
		replicas[q] = d.slowReplica(q, slowdowns)
	}
	for q := range e.Model.Queues {
		if !d.settled(q) {
			continue
		}
		replica := replicas[q]
		// An overload comes first, as it passes on the wait that slowness caused.
		var overloaded *Finding
		timeouts := d.timeouts(q, slowdowns[q])
		if timeouts == nil || timeouts.Kind != "overloaded" {
			overloaded = d.overloaded(q, slowdowns, replica)
		}
		misfit := d.misfit(q)
		for _, f := range []*Finding{replica.finding(&d, replicas), timeouts, overloaded, d.pauses(q), d.resizing(q)} {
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
	findings = append(findings, d.absences()...)
	findings = d.addRejections(d.addHogs(findings))
	slices.SortStableFunc(findings, func(a, b Finding) int { return cmp.Compare(b.cost, a.cost) })
	questions := d.questions()
	r := Report{Findings: findings, Questions: questions, AtLeast: d.lowerBounds()}
	if e.Done {
		r.Verdict, r.Summary = d.verdict(&r)
	}
	r.Summary = append(r.Summary, d.summary()...)
	return r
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
var kinds = map[string]string{
	"load": "overloaded", "class": "overloaded", "timeouts": "overloaded", "rejections": "overloaded", "fewer_servers": "overloaded",
	"replica": "slow", "slowdown": "slow", "pause": "slow", "model": "misfit",
}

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
