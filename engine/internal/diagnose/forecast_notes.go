package diagnose

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/internal/words"
)

// fewTasks are unlikely to hold their own p99.
const fewTasks = 100

// Grounds are what a forecast rests on.
type Grounds struct {
	Tasks        int               // observed
	RecordedMean float64           // response
	Mismatch     *predict.Mismatch // nil if the forecast at the recorded load agrees with the log
	Misfits      []string          // the queues that fail the model check
	Causes       []string          // of the fit's findings
	Transient    []string          // the tiers whose replicas came or went
	Sampled      bool              // how entries bunch is guessed
	Kept         float64           // the share of a schedule that was simulated
	FitNotes     []fault.Note
	Stopped      bool // before it was refined
}

// leftOut says what a forecast does with the incidents that its simulator lacks.
var leftOut = []struct{ cause, text string }{
	{"rejections", "Do not size a pool by this forecast: it goes on turning away the requests that the log shows rejected, whatever the pool, and so overstates the capacity. Fit a stretch with none, with --from and --until, and ask for the load that was sent."},
	{"timeouts", "The forecast has no timeouts: every request waits until it is served, and retries count as new requests."},
	{"pause", "The forecast has no pauses, so it is for a system in which they are mended."},
}

// Notes returns what limits trust in a forecast, and then in its fit.
func (f *Forecast) Notes(g Grounds) []fault.Note {
	var n notes
	for _, left := range leftOut {
		if slices.Contains(g.Causes, left.cause) {
			n.add(fault.IncidentLeftOut, "from", "%s", left.text)
		}
	}
	if g.Mismatch != nil {
		n.mismatch(g.Mismatch.Mean, g.RecordedMean)
	}
	if g.Tasks < fewTasks {
		n.add(fault.FewRequests, "", "The log has too few requests (%d) to show its rarer ones, so the forecast rests much on assumed distributions.", g.Tasks)
	}
	if tiers := tiersWhere(f.Limits, func(q *predict.QueueLimit) bool { return q.Unfilled && !q.Limiting }); tiers != nil {
		n.add(fault.UnfilledPool, "set", "Pools that never filled, so that their own capacity is only bounded from below: %s. Even at their smallest they do not saturate first, unless they hold their workers during calls.", words.List(tiers))
	}
	if len(g.Misfits) > 0 {
		n.add(fault.Misfit, "", "The model fits %s poorly, so the forecast may be off by more than its intervals say.", words.List(g.Misfits))
	}
	if len(g.Transient) > 0 {
		n.add(fault.ChangedReplicas, "from", "Some replicas of %s took requests for only part of the log, but the forecast has all at work at once, which may overstate the capacity. Fit a stretch in which they did not change, with --from and --until.", words.List(g.Transient))
	}
	if f.Question.Rate == 0 && g.Sampled {
		n.add(fault.RandomArrivals, "", "A sample shows neither how requests bunch between the observed ones nor how replicas are chosen, so both are taken to be random.")
	}
	if f.Limits.Arrivals == "regular" {
		n.add(fault.RegularArrivals, "rate", "Requests came more evenly than at random, and the forecast keeps that. If they are from clients that each wait for an answer, as in many load tests, real users at the same rate would wait longer: try --rate.")
	}
	if f.Question.Schedule != nil && g.Kept < 1 {
		n.add(fault.Excerpt, "schedule", "The schedule is long, so only part of each interval was simulated, and the intervals of its bins are wider than they need be.")
	}
	n = append(n, g.FitNotes...)
	if g.Stopped {
		n.add(fault.Stopped, "", "The forecast was stopped early, so its numbers are rough, and parts of it may be missing.")
	}
	return n
}

// mismatch takes a forecast of 0 for one that is unstable.
func (n *notes) mismatch(forecast, recorded float64) {
	const causes = "Likely causes are clients that wait for each answer before they send more, or work that changed along the log. A calmer stretch, with --from and --until, may do better."
	if forecast == 0 {
		n.add(fault.RecordMismatch, "from", "The recorded load is itself past the fitted capacity. If the system did keep up, do not rely on this forecast. %s", causes)
		return
	}
	n.add(fault.RecordMismatch, "from", "Do not rely on this forecast: at the recorded load the model gives a mean of %s, and the log %s. %s",
		words.Duration(forecast), words.Duration(recorded), causes)
}
