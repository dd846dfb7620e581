package breakdown

import (
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Timeline is the mean time per task at one tier, by bin of entry.
type Timeline struct {
	Tier          string
	Wait, Service []float64
}

func (l *Timeline) divide(tasks []float64) {
	for bin, n := range tasks {
		l.Wait[bin] = ratio(l.Wait[bin], n)
		l.Service[bin] = ratio(l.Service[bin], n)
	}
}

func binOf(p *posterior.Posterior, task int) int {
	return min(max(int((p.Trace.Entry(task)-p.Bins.Start)/p.Bins.Width), 0), p.Bins.Count-1)
}

// All returns the breakdown of every observed task that is not set aside, and each tier's timeline. Before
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
		line.Wait[bin] += wait
		line.Service[bin] += service
	}
	sums := newTally(p, p.Path.Complete())
	visit := record
	if !sums.splitJobs {
		visit = nil
	}
	var c path
	tasks := make([]float64, bins)
	aside := p.Trace.Label(trace.AsideLabel)
	for task := range p.Trace.Tasks() {
		if aside.Has(task) {
			continue
		}
		bin = binOf(p, task)
		tasks[bin]++
		c.follow(p, task)
		sums.add(&c, visit)
	}
	if !sums.splitJobs {
		for bin, n := range p.Course.Tasks {
			tasks[bin] = float64(n)
		}
		for queue, share := range criticalShares(p) {
			direct := aside != nil && p.Model.Queues[queue].Name == trace.StaticQueue
			for bin = range bins {
				i := queue*bins + bin
				if direct {
					tasks[bin] -= float64(p.Course.Jobs[i])
					continue
				}
				record(int32(queue), share*float64(p.Course.Wait[i]), share*float64(p.Course.Service[i]))
			}
		}
	}
	for _, line := range timelines {
		line.divide(tasks)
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
