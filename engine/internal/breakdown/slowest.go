package breakdown

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// tailShare of the tasks are the slowest.
	tailShare = 0.05
	// maxCostlySplits bounds the jobs whose draws are summarised.
	maxCostlySplits = 2000
)

// Slowest returns the slowest 5% of the tasks, or the given number if that is more,
// the slowest first. It skips those that have a value in a label, which may be nil.
func Slowest(t *trace.Trace, least int, skipped *trace.Label) []int {
	type timed struct {
		task     int
		response float64
	}
	var slow []timed
	count := max(tailSize(t), least)
	floor := floorOf(t, float64(count)/float64(t.Tasks()), skipped)
	for task := range t.Tasks() {
		if response := t.Response(task); response >= floor && !skipped.Has(task) {
			slow = append(slow, timed{task, response})
		}
	}
	slices.SortFunc(slow, func(a, b timed) int { return cmp.Or(cmp.Compare(b.response, a.response), a.task-b.task) })
	tasks := make([]int, min(len(slow), count))
	for i := range tasks {
		tasks[i] = slow[i].task
	}
	return tasks
}

func tailSize(t *trace.Trace) int { return max(1, int(tailShare*float64(countedTasks(t)))) }

// countedTasks returns how many are not set aside.
func countedTasks(t *trace.Trace) int {
	aside := t.Label(trace.AsideLabel)
	if aside == nil {
		return t.Tasks()
	}
	n := 0
	for task := range aside.Of {
		if !aside.Has(task) {
			n++
		}
	}
	return n
}

// floorOf returns a response a little under the slowest share, to spare sorting the rest.
func floorOf(t *trace.Trace, share float64, skipped *trace.Label) float64 {
	const enough, margin = 10_000, 1.3
	var some []float64
	for task := 0; task < t.Tasks(); task += 1 + t.Tasks()/enough {
		if skipped.Has(task) {
			some = append(some, 0)
		} else {
			some = append(some, t.Response(task))
		}
	}
	slices.Sort(some)
	return some[int(max(1-margin*share, 0)*float64(len(some)))]
}

// Tail returns the breakdown of the slowest 5%, from what [Slowest] returned. Where splits
// are costly it takes the shares from tasks at even steps through them.
func Tail(p *posterior.Posterior, slowest []int) Breakdown {
	tasks := slowest[:min(len(slowest), tailSize(p.Trace))]
	var jobs int
	var response float64
	for _, task := range tasks {
		jobs += len(p.Trace.Path(task))
		response += p.Trace.Response(task) / float64(len(tasks))
	}
	step := 1
	if !p.Path.Complete() {
		step = min(1+jobs/maxCostlySplits, len(tasks))
	}
	sums := newTally(p, true)
	var c path
	for i := step / 2; i < len(tasks); i += step {
		c.follow(p, tasks[i])
		sums.add(&c, nil)
	}
	b := sums.breakdown()
	scale := ratio(response, b.Response)
	b.Tasks = len(tasks)
	b.Response = response
	b.Other = scale * b.Other
	for i, t := range b.Tiers {
		b.Tiers[i] = Tier{t.Tier, scale * t.Wait, scale * t.Service, scale * t.WaitLow, scale * t.WaitHigh}
	}
	return b
}
