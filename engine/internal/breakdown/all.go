package breakdown

import (
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// A Timeline is the mean time per task at one tier, by bin of entry.
type Timeline struct {
	Tier          string
	Wait, Service []float64
}

// All returns the breakdown of every observed task, and each tier's timeline. Before
// any draw they are zero. It costs one pass over the jobs.
func All(p *posterior.Posterior) (Breakdown, []Timeline) {
	names, tierOf := tiers(p)
	bins := p.Bins.Count
	timelines := make([]Timeline, len(names))
	for i, name := range names {
		timelines[i] = Timeline{name, make([]float64, bins), make([]float64, bins)}
	}
	if !p.HasDraws() {
		return Breakdown{}, timelines
	}
	var bin int
	record := func(queue int32, wait, service float64) {
		line := &timelines[tierOf[queue]]
		tasks := float64(p.Course.Tasks[bin])
		line.Wait[bin] += ratio(wait, tasks)
		line.Service[bin] += ratio(service, tasks)
	}
	sums := newTally(p, p.Path.Complete())
	visit := record
	if !sums.splitJobs {
		visit = nil
	}
	var c path
	for task := range p.Trace.Tasks() {
		bin = min(max(int((p.Trace.Entry(task)-p.Bins.Start)/p.Bins.Width), 0), bins-1)
		c.follow(p, task)
		sums.add(&c, visit)
	}
	if !sums.splitJobs {
		for queue, share := range criticalShares(p) {
			for bin = range bins {
				i := queue*bins + bin
				record(int32(queue), share*float64(p.Course.Wait[i]), share*float64(p.Course.Service[i]))
			}
		}
	}
	return sums.breakdown(), timelines
}

// criticalShares returns how much of each queue's observed time lies on critical paths.
// Hidden tasks have no tree of calls, and are taken to be alike.
func criticalShares(p *posterior.Posterior) []float64 {
	off := make([]float64, len(p.Model.Queues))
	all := make([]float64, len(p.Model.Queues))
	for i, call := range p.Trace.Calls {
		if j := p.Trace.Jobs[i]; j.Departure > j.Arrival {
			all[j.Queue] += j.Departure - j.Arrival
			off[j.Queue] += (j.Departure - j.Arrival) * float64(1-call.Critical)
		}
	}
	shares := make([]float64, len(all))
	for q := range shares {
		shares[q] = 1 - ratio(off[q], all[q])
	}
	return shares
}
