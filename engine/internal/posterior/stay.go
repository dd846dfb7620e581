package posterior

import (
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Stay is the time from a job's arrival until it gave up its server.
type Stay struct {
	Queue                   int32
	Arrival, Start, Release float64 // where servers are shared, Start is as if all the wait came first
}

// AppendStays appends those of one task. A visit that holds its server through calls is one stay.
// The path must be complete. The tree is scratch space.
func (p *Posterior) AppendStays(stays []Stay, task int, tree *trace.Tree) []Stay {
	loaded := false
	for i, j := range p.Trace.Path(task) {
		job := int(p.Trace.Starts[task]) + i
		if f := p.FreakAt(job); f != nil && f.Serverless {
			continue
		}
		release := j.Departure
		if p.Model.Queues[j.Queue].Holding == model.Holds {
			if !loaded {
				tree.Load(p.Trace, task)
				loaded = true
			}
			visit := &tree.Visits[tree.VisitOf[i]]
			if int(visit.First) != i {
				continue
			}
			release = max(release, visit.Release)
		}
		wait := p.Splits(job).Wait
		stays = append(stays, Stay{j.Queue, j.Arrival, j.Arrival + wait, release})
	}
	return stays
}
