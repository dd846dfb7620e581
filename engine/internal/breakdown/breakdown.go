package breakdown

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// A Breakdown splits the mean response of some tasks. Its tiers and Other add up to it.
type Breakdown struct {
	Tasks           int
	Response, Other float64
	Tiers           []Tier
}

// A Tier is the time per task at one tier, with a 90% interval of the wait.
type Tier struct {
	Tier                             string
	Wait, Service, WaitLow, WaitHigh float64
}

// A tally sums the paths of tasks.
type tally struct {
	posterior       *posterior.Posterior
	splitJobs       bool  // or else each job waits as its queue does on average
	class           int32 // whose average that is, if the posterior tells classes apart; negative for all
	tasks           int
	response, other float64
	queues          []queueTally
}

type queueTally struct {
	time, wait   float64
	below, above doubt
}

// A doubt sums the distances from jobs' waits to one end of their intervals.
type doubt struct{ sum, squares float64 }

func (d *doubt) add(distance float64) {
	distance = max(distance, 0)
	d.sum += distance
	d.squares += distance * distance
}

// total joins the jobs' own errors, taken as independent, to the error that they share.
// It is at most what it would be if they all erred together.
func (d *doubt) total(shared float64) float64 {
	return min(d.sum, math.Sqrt(d.squares+shared*shared))
}

func newTally(p *posterior.Posterior, splitJobs bool) *tally {
	return &tally{posterior: p, splitJobs: splitJobs, class: -1, queues: make([]queueTally, len(p.Model.Queues))}
}

// add counts a path. It calls visit, if there is one, with each job's part in it.
func (t *tally) add(c *path, visit func(queue int32, wait, service float64)) {
	p := t.posterior
	t.tasks++
	t.response += c.response
	t.other += c.other
	for i, time := range c.times {
		queue := p.Trace.Jobs[c.first+i].Queue
		split := t.split(c.first + i)
		q := &t.queues[queue]
		scale := ratio(time, split.Wait+split.Service)
		q.time += time
		q.wait += scale * split.Wait
		q.below.add(scale * (split.Wait - split.WaitLow))
		q.above.add(scale * (split.WaitHigh - split.Wait))
		if visit != nil {
			visit(queue, scale*split.Wait, scale*split.Service)
		}
	}
}

// byClass reports whether each job is split as its class's are on average. They then all err together.
func (t *tally) byClass() bool { return !t.splitJobs && t.posterior.Mix != nil && t.class >= 0 }

func (t *tally) split(job int) posterior.Split {
	p := t.posterior
	if t.splitJobs {
		return p.Split(job)
	}
	queue := p.Trace.Jobs[job].Queue
	if t.byClass() {
		return p.Mix.Work[queue][t.class].Observed
	}
	e := &p.Estimates[queue]
	return posterior.Split{Wait: e[posterior.MeanWait].Mean, Service: e[posterior.MeanService].Mean, WaitLow: e[posterior.MeanWait].Low, WaitHigh: e[posterior.MeanWait].High}
}

func (t *tally) breakdown() Breakdown {
	names, tierOf := tiers(t.posterior)
	n := float64(t.tasks)
	b := Breakdown{Tasks: t.tasks, Response: t.response / n, Other: t.other / n, Tiers: make([]Tier, len(names))}
	for i, q := range t.queues {
		e := t.posterior.Estimates[i][posterior.MeanWait]
		tier := &b.Tiers[tierOf[i]]
		tier.Tier = names[tierOf[i]]
		tier.Wait += q.wait / n
		tier.Service += max(q.time-q.wait, 0) / n
		sharedBelow := q.wait * ratio(e.Mean-e.Low, e.Mean)
		sharedAbove := q.wait * ratio(e.High-e.Mean, e.Mean)
		if t.posterior.Unexamined(i) {
			sharedAbove = q.time
		} else if t.byClass() {
			sharedBelow = q.below.sum
			sharedAbove = q.above.sum
		}
		tier.WaitLow += max(q.wait-q.below.total(sharedBelow), 0) / n
		tier.WaitHigh += min(q.wait+q.above.total(sharedAbove), q.time) / n
	}
	return b
}
