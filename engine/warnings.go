package engine

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/diagnose"
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/fit"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// looseRhat is the R-hat above which a mean wait is flagged. Waits do not hold up a
// run: a few long busy periods make them mix far more slowly than the parameters.
const looseRhat = 1.1

// warnings returns the trace's warnings, and what else limits trust in a result.
func (r *Run) warnings(p *fit.Posterior, result *Result) []string {
	warnings := append([]string{}, r.trace.warnings...)
	add := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }

	var tiers []string
	for q, candidates := range p.Candidates {
		if tier := result.Queues[q].Tier; candidates == nil && !slices.Contains(tiers, tier) {
			tiers = append(tiers, tier)
		}
	}
	if tiers != nil {
		add("The trace is partly observed, so the discipline and pool size of %s were assumed and not inferred, and the split may be far off. State them in a model file, or as in --set %s.servers=2 and --set %[2]s.discipline=fcfs.",
			diagnose.List(tiers), tiers[0])
	}
	for _, q := range result.Questions {
		add("%s", q.Text)
	}
	warnings = append(warnings, callWarnings(p)...)
	if len(result.Windows) > 0 {
		var spans []string
		for _, w := range result.Windows {
			spans = append(spans, diagnose.Offset(w.From)+" to "+diagnose.Offset(w.Until))
		}
		add("The sample implies too many hidden requests to fit at once, so %d of its %d requests were fitted, in %d windows: %s. The others count only as load. To fit all of one part, use --from and --until.",
			p.Trace.Tasks(), r.trace.data.Tasks(), len(spans), diagnose.List(spans))
	}
	if p.Impossible > 0 {
		add("%d of %d jobs ended before the model would have started them. They do not count towards service times.", p.Impossible, len(p.Trace.Jobs))
	}
	if r.options.Sampler.EM {
		add("EM gives point estimates. Its intervals show only how its iterates vary, and understate the uncertainty.")
	}
	if r.options.Sampler.SliceOnly && p.Hidden > 0 {
		add("The slice sampler keeps the number of hidden requests and their paths as they were first drawn, which can make intervals too narrow.")
	}
	if result.Stop != "" && !p.Converged {
		if c := r.collector; c == nil {
			add("Not converged: the inferred places of requests within their seconds were still drifting. Estimates may still move.")
		} else if c.ESS > 0 {
			add("Not converged: the worst R-hat is %.3f and the least ESS %.0f, where at most %v and at least %v are needed. Estimates may still move.",
				math.Ceil(1000*c.Rhat)/1000, math.Floor(c.ESS), fit.TargetRhat, fit.TargetESS)
		} else {
			add("Not converged: there are too few draws to judge. Estimates may still move.")
		}
	}
	var loose []string
	for _, q := range result.Queues {
		if p.Converged && q.MeanWait.Rhat > looseRhat {
			loose = append(loose, fmt.Sprintf("%s (R-hat %.2f)", q.Name, q.MeanWait.Rhat))
		}
	}
	if loose != nil {
		add("The chains agree on the service times, but less on the mean wait at %s. More sweeps would settle it.", diagnose.List(loose))
	}
	return warnings
}

// callWarnings says where a sample does what the sampler leaves out: it takes
// calls to come one after another, and a caller's server to be free meanwhile.
func callWarnings(p *fit.Posterior) (warnings []string) {
	if p.Feeds == nil {
		return nil
	}
	const material = 0.05 // of the time that it is compared with
	stays, calling := make([]float64, len(p.Model.Queues)), make([]float64, len(p.Model.Queues))
	var all, overlapped float64
	for task := range p.Trace.Tasks() {
		covered := p.Trace.Entry(task)
		for i, j := range p.Trace.Path(task) {
			if j.Departure > j.Arrival && p.Trace.Calls != nil {
				stays[j.Queue] += j.Departure - j.Arrival
				calling[j.Queue] += p.Trace.Calls[int(p.Trace.Starts[task])+i].Release - j.Departure
				all, overlapped = all+j.Departure-j.Arrival, overlapped+max(min(covered, j.Departure)-j.Arrival, 0)
				covered = max(covered, j.Departure)
			}
		}
	}
	var callers []string
	for i, q := range p.Model.Queues {
		pool := q.Discipline == discipline.FCFS || slices.ContainsFunc(p.Candidates[i], func(c fit.Candidate) bool {
			return c.Discipline == discipline.FCFS && c.Weight >= 0.05
		})
		if (q.Holding == model.Holds || pool && calling[i] > material*stays[i]) && !slices.Contains(callers, q.Tier) {
			callers = append(callers, q.Tier)
		}
	}
	if callers != nil {
		warnings = append(warnings, "On a sample, the workers of "+diagnose.List(callers)+
			" are taken to be free while they call other services. If they are held, as with a thread per request, their waiting is understated; a complete trace can tell.")
	}
	if overlapped > material*all {
		warnings = append(warnings, "Some calls run in parallel, but on a sample the hidden requests are taken to make theirs one after another, which can understate the waiting that bursts of calls cause.")
	}
	return warnings
}
