package diagnose

import (
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/words"
)

// addRejections adds a finding if many requests were turned away. It is of the queue with the most time in that stretch,
// and leads any overload then.
func (d *diagnosis) addRejections(findings []Finding) []Finding {
	outcomes := d.Trace.Label(trace.OutcomeLabel)
	if outcomes == nil || !slices.Contains(outcomes.Values, trace.Rejected) {
		return findings
	}
	var entries []float64
	for _, task := range d.Trace.Where(func(task int) bool { return outcomes.Is(task, trace.Rejected) }) {
		entries = append(entries, d.Trace.Entry(int(task)))
	}
	if len(entries) < fewestFailures || float64(len(entries)) < failureShare*float64(d.Trace.Tasks()) {
		return findings
	}
	when := d.spanOf(entries)
	queue, most := 0, -1.0
	for q := range d.Model.Queues {
		if s := d.during(q, when); !d.direct(q) && s.wait+s.service > most {
			queue = q
			most = s.wait + s.service
		}
	}
	sent := d.Trace.EnteredBefore(math.Nextafter(when.until, math.Inf(1))) - d.Trace.EnteredBefore(when.from)
	text := fmt.Sprintf("%s were turned away %s: %s of those sent then.", words.Counted(len(entries), "request"), d.when(when),
		words.Percent(min(float64(len(entries))/float64(sent), 1)))
	cost := float64(len(entries)) * d.All.Response
	if d.Hidden > 0 { // a sample does not show the crowds that they met
		return append(findings, *d.newFinding("rejections", queue, when, cost, text))
	}
	if limit := d.admissionLimit(outcomes); limit == 0 {
		text += " That did not depend on how many were under way, so look for a rate limit, or for a time with no server."
	} else {
		text += fmt.Sprintf(" That happened whenever %s under way at %s, which limits the waiting of the rest. More servers would let them in.",
			isOrAre(limit), d.Model.Queues[queue].Tier)
		for _, f := range findings {
			if f.Cause == "load" && f.From+d.Bins.Start < when.until && when.from < f.Until+d.Bins.Start {
				cost = max(cost, math.Nextafter(f.cost, math.Inf(1)))
			}
		}
	}
	return append(findings, *d.newFinding("rejections", queue, when, cost, text))
}

func isOrAre(n int) string {
	if n == 1 {
		return "1 was"
	}
	return words.Count(n) + " were"
}

// admissionLimit returns the crowd that most rejected requests met, if hardly any that was let in met it. Otherwise it returns 0.
func (d *diagnosis) admissionLimit(outcomes *trace.Label) int {
	// A clock's step blurs the count by one or so.
	const mostRejected, fewAdmitted = 0.25, 0.95
	aside := d.Trace.Label(trace.AsideLabel)
	var rejected, admitted []float64
	var present minheap.Heap[struct{}]
	for task := range d.Trace.Tasks() {
		for present.Min() <= d.Trace.Entry(task) {
			present.Pop()
		}
		switch {
		case outcomes.Is(task, trace.Rejected):
			rejected = append(rejected, float64(present.Len()))
		case !aside.Is(task, trace.Direct):
			admitted = append(admitted, float64(present.Len()))
			present.Push(d.Trace.Exit(task), struct{}{})
		}
	}
	slices.Sort(rejected)
	slices.Sort(admitted)
	if stats.Quantile(rejected, mostRejected) <= stats.Quantile(admitted, fewAdmitted) {
		return 0
	}
	return int(math.Round(stats.Quantile(rejected, 0.5)))
}
