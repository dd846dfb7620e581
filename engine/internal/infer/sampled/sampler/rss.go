package sampler

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
)

// An RSS queue's random choices are made part of the state, so that a replay is
// deterministic. Each job has a ticket with the standard exponential distribution.
// At each choice the waiting jobs use up their tickets, each at some pace, and the
// first to run out is served. What is left of the others is again standard
// exponential, so a job is chosen with the chance pace/(sum of paces).
//
// Equal paces would be the queue's own 1/N, but a pinned job would then have to hit
// its turn by luck. So paces steer towards the next pinned departure, the deadline,
// and each job's weight, 1/N over its chance of being chosen, makes up for that.

// A choice is how a replay picks the next job at an RSS queue.
type choice uint8

const (
	byTicket choice = iota
	// byDeparture keeps the recorded order, and draws tickets that lead to it.
	byDeparture
	// byFit favours a possible history over a likely one, for initialisation.
	byFit
)

func (r *replay) arriveRSS(s *station, i int32, now float64) {
	j := &r.jobs[i]
	if j.service < 0 && r.choice != byFit {
		return // initialisation found no turn for it
	}
	if r.choice == byDeparture {
		j.ticket = 0
	}
	s.free = append(s.free, slot{j.ticket, i}) // in no order
	s.present++
	if s.present <= 2 {
		s.clock = now
	}
	if s.present == 1 {
		r.startRSS(s, j.queue, now)
	}
}

func (r *replay) departRSS(queue int32, now float64) {
	s := &r.stations[queue]
	leaving := s.serving
	s.present--
	r.startRSS(s, queue, now)
	if j := &r.jobs[leaving]; !j.last && !j.pinned {
		r.arrive(leaving+1, now)
	}
}

// startRSS starts the next waiting job, if there is one.
func (r *replay) startRSS(s *station, queue int32, now float64) {
	for ; s.present > 0; s.present-- {
		waiting := s.free.items()
		chosen := 0
		weight := 1.0
		if r.choice == byFit {
			chosen = r.chooseFitting(waiting, now)
		} else {
			for s.deadlines[s.nextDeadline] <= now {
				s.nextDeadline++
			}
			for s.deadlines[s.nextDeadline-1] > now {
				s.nextDeadline--
			}
			if len(waiting) > 1 {
				chosen, weight = r.race(s, waiting, now)
			}
		}
		i := waiting[chosen].id
		j := &r.jobs[i]
		waiting[chosen] = s.free.top()
		s.free.pop()
		if r.choice == byDeparture && s.present == 1 {
			j.ticket += r.rng.ExpFloat64()
		}
		if w := float32(weight); w != j.weight {
			r.undoLog = append(r.undoLog, change{i, j.crowd, j.weight, j.departure, j.service})
			r.weights *= float64(w) / float64(j.weight)
			j.weight = w
		}
		if r.serve(s, i, now, j.pinned) {
			s.serving = i
			r.calendar.push(j.departure, ^queue)
			r.failed = r.failed || r.choice == byTicket && j.departure > s.deadlines[s.nextDeadline]
			return
		}
	}
}

// race returns the place of the chosen job among two or more, and its weight.
func (r *replay) race(s *station, waiting []slot, now float64) (chosen int, weight float64) {
	deadline := s.deadlines[s.nextDeadline]
	n := float64(len(waiting))
	r.paces = r.paces[:0]
	least := math.Inf(1)
	total := 0.0
	for k, w := range waiting {
		j := &r.jobs[w.id]
		pace := 0.0
		if j.pinned && j.departure == deadline {
			// Were service exponential, the odds of going now would be about n*exp(-x).
			// A heavier tail keeps the weight in bounds, and costs less.
			x := (deadline - now) * (n - 1) / (n * s.meanService(j.class))
			pace = n / (1 + x*(1+x*(0.5+x/6)))
		} else if !j.pinned && now+j.service <= deadline+r.tolerance {
			pace = 1
		}
		r.paces = append(r.paces, pace)
		total += pace
		order := j.departure
		if r.choice == byTicket {
			order = w.key / pace
		}
		if order < least {
			chosen = k
			least = order
		}
	}
	if r.paces[chosen] == 0 {
		return chosen, 1 // none can go, so the deadline will be missed
	}
	if r.choice == byDeparture {
		least = r.rng.ExpFloat64() / total
		for k, w := range waiting {
			r.jobs[w.id].ticket += least * r.paces[k]
		}
	}
	for k := range waiting {
		waiting[k].key -= least * r.paces[k]
	}
	return chosen, total / (n * r.paces[chosen])
}

// remembersRSS reports whether jobs have been waiting ever since a change, in
// which case what is left of their tickets may differ.
func (s *station) remembersRSS() bool { return s.present > 1 && s.clock <= s.changedUntil }

// listDeadlines gives each RSS station the departures of its pinned jobs.
func (c *Chain) listDeadlines() {
	stations := c.replay.stations
	for _, j := range c.history.all() {
		if s := &stations[j.queue]; s.kind == discipline.RSS && j.pinned && j.service >= 0 {
			s.deadlines = append(s.deadlines, j.departure)
		}
	}
	for q := range stations {
		s := &stations[q]
		s.deadlines = append(s.deadlines, math.Inf(-1), math.Inf(1))
		s.nextDeadline = 1
		slices.Sort(s.deadlines)
	}
}

// drawTickets is the Gibbs step for all tickets, given all times.
func (c *Chain) drawTickets() {
	c.replay.choice = byDeparture
	c.replayAll()
	c.replay.choice = byTicket
}
