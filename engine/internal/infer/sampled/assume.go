package sampled

import (
	"cmp"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// overtakingShare of jobs may overtake at a queue that is taken for FCFS.
const overtakingShare = 0.01

// assume settles the facts that no survey could, in the simplest way that the observed
// order of departures allows. It reports for each queue whether it assumed a structure.
func assume(p *partial.Network, m *model.Model) (assumed []bool) {
	for i, jobs := range p.Stays() {
		q := &m.Queues[i]
		assumed = append(assumed, !q.HasStructure())
		inOrder := func(servers int) bool {
			return float64(len(partial.Overtakers(jobs, servers))) <= overtakingShare*float64(len(jobs))
		}
		if q.Discipline == discipline.Auto {
			q.Discipline = discipline.PS
			if inOrder(max(q.Servers, 1)) {
				q.Discipline = discipline.FCFS
			}
		}
		if q.Servers == 0 {
			for q.Servers = 1; q.Discipline == discipline.FCFS && !inOrder(q.Servers); {
				q.Servers++
			}
		}
		q.Holding = model.Frees
		if len(jobs) > 0 {
			q.Family = cmp.Or(q.Family, service.Gamma)
		}
		q.Family = cmp.Or(q.Family, service.Exponential)
	}
	return assumed
}
