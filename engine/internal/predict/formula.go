package predict

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/model"
)

// work returns what a unit adds to a task's mean work.
func (w *world) work(u *unit) float64 { return w.tiers[u.tier].jobs * u.share * u.mean }

// busyPerVisit returns the mean time for which a visit takes up a server.
func (w *world) busyPerVisit(u *unit) float64 {
	busy := u.mean
	if t := &w.tiers[u.tier]; t.visits > 0 {
		busy *= t.jobs / t.visits
	}
	if u.Holds {
		busy += u.away
	}
	return busy
}

// demand returns a unit's utilisation when one task enters per second.
func (w *world) demand(u *unit) float64 {
	if u.Discipline.Unlimited() {
		return 0
	}
	return w.tiers[u.tier].visits * u.share * w.busyPerVisit(u) / float64(u.Servers)
}

// capacity returns the rate at which the first unit saturates, and which that is. They are
// +Inf and -1 if none ever does.
func (w *world) capacity() (rate float64, first int) { return w.capacityBy(w.demand) }

func (w *world) capacityBy(demandOf func(*unit) float64) (rate float64, first int) {
	most := 0.0
	first = -1
	for i := range w.units {
		if demand := demandOf(&w.units[i]); demand > most {
			most = demand
			first = i
		}
	}
	return 1 / most, first
}

// A line is a unit as one queue of the formulas.
type line struct {
	perTask     float64 // the times that a task waits in it
	reach       float64 // the same, for all units that share its pool
	service     float64
	variability float64 // the squared cvs of its gaps and of its service times, summed
}

func (w *world) line(u *unit, dispersion float64) line {
	t := &w.tiers[u.tier]
	l := line{perTask: t.jobs * u.share, reach: t.jobs * u.share, service: u.mean}
	if u.Holds {
		l.perTask = t.visits * u.share
		l.service = w.busyPerVisit(u)
		l.reach = l.perTask
	}
	// Random choice thins a stream towards Poisson, and turns make it smoother.
	switch w.balances[u.tier] {
	case model.Random, model.AutoBalance:
		dispersion = 1 + u.share*(dispersion-1)
	case model.RoundRobin:
		dispersion *= u.share
	case model.LeastBusy:
		l.reach /= u.share
	}
	l.variability = dispersion + u.cv*u.cv
	if u.Discipline.Shares() {
		l.variability *= 2 / (1 + u.cv*u.cv)
	}
	l.variability = max(l.variability, 1e-4)
	return l
}

// wait approximates what a unit adds to the mean response over a stretch of so many tasks,
// which may be +Inf. It joins the steady wait (Sakasegawa, 1977) with the most that a queue
// can grow in the stretch, as a reflected Brownian motion does.
func (w *world) wait(u *unit, dispersion, rate, tasks float64) float64 {
	load := rate * w.demand(u)
	if load == 0 {
		return 0
	}
	l := w.line(u, dispersion)
	servers := float64(u.pool)
	steady := math.Inf(1)
	if load < 1 {
		steady = l.residual(load, servers) / (1 - load)
	}
	if !math.IsInf(tasks, 1) {
		const meanOfReflected = 0.53 // of a standard one, over unit time
		jobs := tasks * l.reach
		growth := meanOfReflected*math.Sqrt(jobs*l.variability) + jobs*max(1-1/load, 0)/2
		steady = 1 / math.Hypot(1/steady, 1/growth)
	}
	return l.perTask * l.service / servers * steady
}

// residual is the mean time until a server is free, in units of the service time over the servers.
func (l *line) residual(load, servers float64) float64 {
	return l.variability / 2 * math.Pow(load, math.Sqrt(2*(servers+1))-1)
}

// anyRank stands for all tasks alike.
const anyRank = -1

// rankWait is [world.wait] as if all tasks waited as those of one rank do. That is the residual over
// (1-a)(1-b), where a and b are the loads served before it and with it (Cobham, 1954).
func (w *world) rankWait(u *unit, rank int, dispersion, rate, tasks float64) float64 {
	wait := w.wait(u, dispersion, rate, tasks)
	if u.through == nil || rank == anyRank || wait == 0 {
		return wait
	}
	load := min(rate*w.demand(u), 1)
	l := w.line(u, dispersion)
	// This is 1-load, or more where the stretch is too short for the queue to settle.
	slack := min(l.perTask*l.service/float64(u.pool)*l.residual(load, float64(u.pool))/wait, 1)
	return wait * slack / (max(1-load*u.through[rank], slack) * max(1-load*u.through[rank+1], slack))
}

// approximate returns a rough mean response, which follows the true one from draw to draw.
func (w *world) approximate(t *traffic) float64 {
	response := w.between + 1e-9
	for i := range w.units {
		u := &w.units[i]
		response += w.work(u) + w.meanWait(u, t, anyRank)
	}
	return response
}

func (w *world) meanWait(u *unit, t *traffic, rank int) (wait float64) {
	for k := range t.levels {
		l := &t.levels[k]
		wait += l.weight() * w.rankWait(u, rank, t.dispersion, t.rate(w, k)*l.heft(u), l.tasks)
	}
	return wait / float64(len(t.levels))
}

// memory returns the tasks that enter before a unit forgets its state at a utilisation.
func (w *world) memory(u *unit, dispersion, load float64) float64 {
	l := w.line(u, dispersion)
	return l.variability / ((1 - load) * (1 - load) * l.reach)
}
