package exact

import (
	"slices"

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
			spans = append(spans, span{release: max(visit.Release, j.Departure), resumed: int(visit.First) != i})
		}
	}
	return spans
}

// heldIdle returns how much a job adds to the time for which its queue's servers, if held,
// stood idle: all from the first job's departure to the release, less the later jobs.
func heldIdle(j *trace.Job, span span) float64 {
	if span.resumed {
		return j.Arrival - j.Departure
	}
	return span.release - j.Departure
}

// addHeld sets the course's Held for the queues that hold their servers.
func addHeld(p *posterior.Posterior, spans []span) {
	if !slices.ContainsFunc(p.Model.Queues, func(q model.Queue) bool { return q.Holding == model.Holds }) {
		return
	}
	t := p.Trace
	p.Course.Held = make([]float32, len(p.Course.Wait))
	for task := range t.Tasks() {
		bin, _ := p.Bins.Of(t.Entry(task))
		for job := t.Starts[task]; job < t.Starts[task+1]; job++ {
			if j := &t.Jobs[job]; p.Model.Queues[j.Queue].Holding == model.Holds {
				p.Course.Held[int(j.Queue)*p.Bins.Count+bin] += float32(heldIdle(j, spans[job]))
			}
		}
	}
}
