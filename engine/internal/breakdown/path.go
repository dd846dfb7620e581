// Package breakdown follows requests along their critical paths, to say where
// the end-to-end time goes.
package breakdown

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// A path is the time that each job of one task adds to its response.
type path struct {
	first    int // job
	times    []float64
	response float64
	other    float64 // what no job covers, such as the network
}

// follow loads a task. Jobs with an unobserved time share what the others leave, as
// their queues' means do. Jobs that overlap with no tree of calls shrink to fit.
func (c *path) follow(p *posterior.Posterior, task int) {
	t := p.Trace
	c.first = int(t.Starts[task])
	c.times = c.times[:0]
	c.response = t.Response(task)
	jobs := t.Path(task)
	var known, guessed float64
	for i, j := range jobs {
		time := j.Departure - j.Arrival
		if t.Calls != nil {
			time *= float64(t.Calls[c.first+i].Critical)
		}
		c.times = append(c.times, time)
		if math.IsNaN(time) {
			guessed += meanStay(p, j.Queue)
		} else {
			known += time
		}
	}
	c.other = max(c.response-known, 0)
	for i, time := range c.times {
		if math.IsNaN(time) {
			c.times[i] = c.other * ratio(meanStay(p, jobs[i].Queue), guessed)
		} else if known > c.response {
			c.times[i] *= c.response / known
		}
	}
	if guessed > 0 {
		c.other = 0
	}
}

func meanStay(p *posterior.Posterior, queue int32) float64 {
	return p.Estimates[queue][posterior.MeanWait].Mean + p.Estimates[queue][posterior.MeanService].Mean
}

// ratio is a/b, or 0 where there is nothing to divide by.
func ratio(a, b float64) float64 {
	if b > 0 {
		return a / b
	}
	return 0
}

// tiers numbers the tiers in the order of their first queues.
func tiers(p *posterior.Posterior) (names []string, ofQueue []int) {
	numbers := map[string]int{}
	for _, q := range p.Model.Queues {
		if _, ok := numbers[q.Tier]; !ok {
			numbers[q.Tier] = len(names)
			names = append(names, q.Tier)
		}
		ofQueue = append(ofQueue, numbers[q.Tier])
	}
	return names, ofQueue
}
