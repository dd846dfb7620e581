package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/internal/words"
)

// looseRhat is the R-hat above which an estimate is flagged. Waits do not hold up a
// run: a few long busy periods make them mix far more slowly than the parameters.
const looseRhat = 1.1

// Method says how a posterior was drawn.
type Method struct {
	EM, SliceOnly bool
	Bound         string // the option that ended the run, if one did
}

// notes collects what limits trust in a result.
type notes []fault.Note

func (n *notes) add(code, option, format string, args ...any) {
	*n = append(*n, fault.Notef(code, option, format, args...))
}

// FitNotes returns what limits trust in a fit. It needs no draws.
func FitNotes(e *Evidence, m Method, questions []Question) []fault.Note {
	var n notes
	switch {
	case e.Rough:
		n.rough(e.Posterior, m.Bound)
	case e.Stopped && !e.HasDraws():
		n.add(fault.Stopped, m.Bound, "The fit was stopped while it was choosing each queue's discipline and servers, so it has no estimates. Give it more time, or state them and the service, which skips that step.")
		return n
	default:
		n.assumedStructure(e.Posterior)
	}
	n.unusedFacts(e)
	for _, q := range questions {
		n.add(fault.Question, "set", "%s", q.Text)
	}
	n.sampledCalls(e.Posterior)
	n.windows(e)
	n.freaks(e)
	if e.Impossible > 0 {
		n.add(fault.ImpossibleJobs, "", "%d of %d jobs ended before the model would have started them. They do not count towards service times.", e.Impossible, len(e.Trace.Jobs))
	}
	if m.EM {
		n.add(fault.NarrowIntervals, "method", "EM gives point estimates. Its intervals show only how its iterates vary, and understate the uncertainty.")
	}
	if m.SliceOnly && e.Hidden > 0 {
		n.add(fault.NarrowIntervals, "sampler", "The slice sampler keeps the number of hidden requests and their paths as they were first drawn, which can make intervals too narrow.")
	}
	if e.Converged {
		n.unsettledWaits(e.Posterior)
	} else if e.Done && !e.Rough {
		n.notConverged(e.Posterior, m.Bound)
	}
	return n
}

// AliasedNotes stands in for the notes on reading, which name files.
func AliasedNotes(reading []fault.Note) []fault.Note {
	var n notes
	if len(reading) > 0 {
		n.add(fault.Aliased, "", "Warnings about how the logs were read (%d) are left out, since they name files.", len(reading))
	}
	return n
}

// rough says what a fit has that was stopped before its splits.
func (n *notes) rough(p *posterior.Posterior, bound string) {
	var unexamined []string
	for q, queue := range p.Model.Queues {
		if p.Unexamined(q) {
			unexamined = append(unexamined, queue.Name)
		}
	}
	const unknown = "all of its time is counted as work, and any of it may have been waiting"
	const shares = "each request is taken to have waited the same share of its time"
	switch examined := len(p.Model.Queues) - len(unexamined); {
	case examined == 0:
		n.add(fault.Stopped, bound, "The fit was stopped before it had examined any queue. At each, %s. Give it more time.", unknown)
	case unexamined == nil:
		n.add(fault.Stopped, bound, "The fit was stopped once it had each queue's discipline and servers, so its figures are rough: at a queue, %s. Give it more time.", shares)
	default:
		n.add(fault.Stopped, bound, "The fit was stopped after it had examined %s of %s. Even their figures are rough: at a queue, %s. At each of the others (%s), %s. Give it more time.",
			words.Count(examined), words.Counted(len(p.Model.Queues), "queue"), shares, words.List(unexamined), unknown)
	}
}

func (n *notes) assumedStructure(p *posterior.Posterior) {
	var tiers []string
	for q, candidates := range p.Candidates {
		if candidates == nil {
			tiers = appendNew(tiers, p.Model.Queues[q].Tier)
		}
	}
	if tiers != nil {
		n.add(fault.AssumedStructure, "set", "The trace is partly observed, so the discipline and pool size of %s were assumed and not inferred, and the split may be far off. State them in a model file, or as in --set %s.servers=2 and --set %[2]s.discipline=fcfs.",
			words.List(tiers), tiers[0])
	}
}

func (n *notes) windows(e *Evidence) {
	var spans []string
	for _, w := range e.Windows {
		spans = append(spans, words.Offset(w.From-e.Bins.Start)+" to "+words.Offset(w.Until-e.Bins.Start))
	}
	if spans != nil {
		n.add(fault.Excerpt, "from", "The sample implies too many hidden requests to fit at once, so %d of its %d requests were fitted, in %d windows: %s. The others count only as load. To fit all of one part, use --from and --until.",
			e.Trace.Tasks(), e.Input.Tasks(), len(spans), words.List(spans))
	}
}

func (n *notes) notConverged(p *posterior.Posterior, bound string) {
	switch {
	case p.Path == posterior.Imputed && p.Stopped:
		n.add(fault.NotConverged, bound, "Not converged: the fit was stopped while it was inferring the places of requests within their seconds. Estimates may still move.")
	case p.Path == posterior.Imputed:
		n.add(fault.NotConverged, "", "Not converged: the inferred places of requests within their seconds were still drifting. Estimates may still move.")
	case p.ESS > 0:
		n.add(fault.NotConverged, bound, "Not converged: the worst R-hat is %.3f and the least ESS %.0f, where at most %v and at least %v are needed. Estimates may still move.",
			math.Ceil(1000*p.Rhat)/1000, math.Floor(p.ESS), posterior.TargetRhat, posterior.TargetESS)
	default:
		n.add(fault.NotConverged, bound, "Not converged: there are too few draws to judge. Estimates may still move.")
	}
}

func (n *notes) unsettledWaits(p *posterior.Posterior) {
	var loose []string
	for i, q := range p.Model.Queues {
		if rhat := p.Estimates[i][posterior.MeanWait].Rhat; rhat > looseRhat {
			loose = append(loose, fmt.Sprintf("%s (R-hat %.2f)", q.Name, rhat))
		}
	}
	if loose != nil {
		n.add(fault.UnsettledWait, "sweeps", "The chains agree on the service times, but less on the mean wait at %s. More sweeps would settle it.", words.List(loose))
	}
}

// sampledCalls says where a sample does what the sampler leaves out: it takes
// calls to come one after another, and a caller's server to be free meanwhile.
func (n *notes) sampledCalls(p *posterior.Posterior) {
	if p.Path.Complete() {
		return
	}
	const material = 0.05 // of the time that it is compared with
	times := timeCalls(p)
	var callers []string
	for i, q := range p.Model.Queues {
		pool := q.Discipline.CanHold() || slices.ContainsFunc(p.Candidates[i], func(c posterior.Candidate) bool {
			return c.Discipline.CanHold() && c.Weight >= doubtfulWeight
		})
		if pool && times.calling[i] > material*times.stays[i] {
			callers = appendNew(callers, q.Tier)
		}
	}
	if callers != nil {
		n.add(fault.WorkersFree, "", "On a sample, the workers of %s are taken to be free while they call other services. If they are held, as with a thread per request, their waiting is understated; a complete trace can tell.",
			words.List(callers))
	}
	if times.overlapped > material*times.all {
		n.add(fault.SerialCalls, "", "Some calls run in parallel, but on a sample the hidden requests are taken to make theirs one after another, which can understate the waiting that bursts of calls cause.")
	}
}

// callTimes are sums over a trace's jobs.
type callTimes struct {
	stays, calling  []float64 // by queue: the time in its own jobs, and in calls to others
	all, overlapped float64   // the time in all jobs, and the part spent beside an earlier job of the same task
}

func timeCalls(p *posterior.Posterior) callTimes {
	t := p.Trace
	times := callTimes{stays: make([]float64, len(p.Model.Queues)), calling: make([]float64, len(p.Model.Queues))}
	if t.Calls == nil {
		return times
	}
	for task := range t.Tasks() {
		covered := t.Entry(task)
		for i, j := range t.Path(task) {
			stay := j.Departure - j.Arrival
			if stay <= 0 {
				continue
			}
			times.stays[j.Queue] += stay
			times.calling[j.Queue] += t.Calls[int(t.Starts[task])+i].Release - j.Departure
			times.all += stay
			times.overlapped += max(min(covered, j.Departure)-j.Arrival, 0)
			covered = max(covered, j.Departure)
		}
	}
	return times
}

// appendNew appends a name that is not yet among the names.
func appendNew(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}
