package exact

import (
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// spansOf returns each job's span, or nil if no task makes a call.
func spansOf(t *trace.Trace) []span {
	if len(t.Jobs) == t.Tasks() && t.Calls == nil {
		return nil
	}
	spans := make([]span, 0, len(t.Jobs))
	var tree trace.Tree
	for task := range t.Tasks() {
		tree.Load(t, task)
		for i, j := range t.Path(task) {
			visit := &tree.Visits[tree.VisitOf[i]]
			spans = append(spans, span{Release: max(visit.Release, j.Departure), Resumed: int(visit.First) != i})
		}
	}
	return spans
}

// heldIdle returns how much a job adds to the time for which its queue's servers, if held,
// stood idle: all from the first job's departure to the release, less the later jobs.
func heldIdle(j *trace.Job, span span) float64 {
	if span.Resumed {
		return j.Arrival - j.Departure
	}
	return span.Release - j.Departure
}

// addHeld sets Held for the queues that hold their servers.
func addHeld(p *posterior.Posterior, spans []span) {
	t, m, bins, c := p.Trace, p.Model, p.Bins, &p.Course
	for task := range min(len(spans), t.Tasks()) {
		bin, _ := bins.Of(t.Entry(task))
		for job := t.Starts[task]; job < t.Starts[task+1]; job++ {
			if j := &t.Jobs[job]; m.Queues[j.Queue].Holding == model.Holds {
				if c.Held == nil {
					c.Held = make([]float32, len(c.Wait))
				}
				c.Held[int(j.Queue)*bins.Count+bin] += float32(heldIdle(j, spans[job]))
			}
		}
	}
}
