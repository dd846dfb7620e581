package exact

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/servicefit"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
)

const (
	particles = 32
	// driftShare is how far the end of a backlog of unseen work may be from a particle's, as a share of that work.
	// The mean service is never known well enough for a few particles to hit the end of a long one.
	driftShare = 0.2
)

// A filter follows a pool that starts jobs in order, where some jobs were aborted. What those went on to need is
// unseen, so each particle has its own times at which the servers are next free. A finished job weighs the
// density of its service, and an aborted one the chance that it needed more than it got.
type filter struct {
	*record
	law     *servicefit.Law
	servers int
	fate    posterior.Fate
	rng     *rand.Rand

	// While no unseen work is under way all particles agree, and only the first is kept.
	live        []particle
	spare       []particle
	unseenUntil float64 // the latest release that any particle drew
}

type particle struct {
	pool   discipline.Pool
	unseen float64 // the work that it has drawn since the particles last agreed
	weight float64
	// For the latest job.
	start, needed, worked float64
}

// A pass is the outcome of a filter. Slices are in order of arrival.
type pass struct {
	score  float64
	served []float64 // the mean service that each job got within its logged time; negative if it is impossible
	needed []float64 // a draw of all that it needed; negative if it is impossible or had not started
	wasted float64
}

// follow runs a filter, with the same random numbers each time. If the pace stops it, the pass means nothing.
func (r *record) follow(servers int, fate posterior.Fate, law *servicefit.Law, work pace.Pace) pass {
	const jobsPerTurn = 1024
	f := filter{record: r, law: law, servers: servers, fate: fate, rng: random.New(0, 0)}
	for range particles {
		f.live = append(f.live, particle{pool: discipline.NewPool(servers), weight: 1})
		f.spare = append(f.spare, particle{pool: discipline.NewPool(servers)})
	}
	f.live = f.live[:1]
	p := pass{score: -law.Penalty, served: make([]float64, len(r.jobs)), needed: make([]float64, len(r.jobs))}
	for i := range r.jobs {
		if i%jobsPerTurn == 0 && !work.Continue() {
			break
		}
		f.step(i, &p)
	}
	return p
}

func (f *filter) step(i int, p *pass) {
	j := &f.jobs[i]
	if j.arrival > f.unseenUntil {
		f.agree()
	}
	if f.isAborted(j.id) && f.fate != posterior.Cancelled {
		f.branch()
	}
	var total float64
	for k := range f.live {
		total += f.live[k].weight * f.weigh(i, f.live[k].pool.FirstFree())
	}
	p.score += math.Log(total)
	lost := f.isAborted(j.id) && total < 2*f.law.Survival(i, math.Inf(1)) || !f.isAborted(j.id) && !f.law.Explains(i, total)
	var served, worked, squares float64
	for k := range f.live {
		own := &f.live[k]
		own.weight *= f.weigh(i, own.pool.FirstFree()) / total
		if lost {
			f.realign(own, i)
		}
		f.serve(own, i)
		served += own.weight * (j.departure - own.start)
		worked += own.weight * own.worked
		squares += own.weight * own.weight
	}
	p.served[i] = served
	p.needed[i] = f.pick(f.rng.Float64()).needed
	if f.isAborted(j.id) {
		p.served[i] = max(served, 0)
		p.wasted += worked
	}
	if squares*float64(len(f.live)) > 2 { // fewer than half of them count
		f.resample()
	}
}

// weigh returns the likelihood of job i, if a server is first free at the given time.
func (f *filter) weigh(i int, free float64) float64 {
	j := &f.jobs[i]
	served := j.departure - max(j.arrival, free)
	if f.isAborted(j.id) {
		return f.law.Survival(i, served)
	}
	return f.law.Weigh(i, served, 1)
}

// serve gives job i its server in one particle, if it takes one.
func (f *filter) serve(own *particle, i int) {
	j := &f.jobs[i]
	own.start = max(j.arrival, own.pool.FirstFree())
	served := j.departure - own.start
	own.needed = served
	own.worked = 0
	if !f.isAborted(j.id) {
		if served >= 0 {
			own.pool.Take(j.departure)
		}
		return
	}
	started := served > f.Slack
	own.needed = -1
	if !started && f.fate != posterior.ServedAnyway {
		own.start = j.departure
		return
	}
	needed := f.law.Beyond(i, served, f.rng.Float64())
	own.worked = needed
	if started {
		own.needed = needed
	}
	if f.fate == posterior.Cancelled {
		own.worked = served
	} else {
		own.unseen += needed
		f.unseenUntil = max(f.unseenUntil, own.start+needed)
	}
	own.pool.Take(own.start + own.worked)
	own.start = min(own.start, j.departure)
}

// realign moves a particle's backlog to where job i, which no particle explains, says that it is. It does so only
// as far as the unseen work could have drifted.
func (f *filter) realign(own *particle, i int) {
	j := &f.jobs[i]
	start := j.departure
	if !f.isAborted(j.id) {
		start -= min(f.law.Beyond(i, 0, f.rng.Float64()), j.response())
	}
	shift := start - own.pool.FirstFree()
	if math.Abs(shift) < driftShare*own.unseen/float64(f.servers) {
		own.pool.Shift(shift)
		f.unseenUntil = max(f.unseenUntil, start)
	}
}

// agree keeps one particle.
func (f *filter) agree() {
	if len(f.live) > 1 {
		f.live[0].pool.Copy(&f.pick(f.rng.Float64()).pool)
		f.live = f.live[:1]
		f.live[0].weight = 1
	}
	f.live[0].unseen = 0
}

// branch makes all particles from a lone one.
func (f *filter) branch() {
	if len(f.live) > 1 {
		return
	}
	f.live = f.live[:particles]
	for k := range f.live {
		f.live[k].pool.Copy(&f.live[0].pool)
		f.live[k].unseen = f.live[0].unseen
		f.live[k].weight = 1.0 / particles
	}
}

// pick returns the particle at which the running total of weights passes u.
func (f *filter) pick(u float64) *particle {
	at := slices.IndexFunc(f.live, func(own particle) bool {
		u -= own.weight
		return u < 0
	})
	return &f.live[max(at, 0)]
}

func (f *filter) resample() {
	offset := f.rng.Float64()
	for k := range f.spare {
		parent := f.pick((float64(k) + offset) / particles)
		f.spare[k].pool.Copy(&parent.pool)
		f.spare[k].unseen = parent.unseen
		f.spare[k].weight = 1.0 / particles
	}
	f.live, f.spare = f.spare, f.live
}
