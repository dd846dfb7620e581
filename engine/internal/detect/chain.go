package detect

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
)

const none = -1

// A visit is a job that is worked on at its own queue, and then passes to the hidden one.
type visit struct {
	arrival, departure float64
	pass               float64 // the one unobserved time
	// ready is the earliest that work can start, whenever others pass.
	ready float64
	// cleared is when the job before it left the hidden queue.
	cleared float64
	// after is the visit whose passing frees its server, and before is the reverse.
	after, before int32
	member        int32
}

// A chain samples the augmented network, whose hidden queue is one FCFS server. Jobs pass
// to it in the order in which they depart. So the order of all events at each queue is
// known, and a pass affects three service times only: the job's work, its hidden
// service, and the work of the job that takes over its server.
type chain struct {
	visits   []visit           // in order of departure
	learners []service.Learner // by member, and then the hidden queue's
	floor    float64           // the shortest time that the clock can tell from zero
	rng      *rand.Rand
}

func (c *chain) hidden() *service.Learner { return &c.learners[len(c.learners)-1] }

func (c *chain) start(v *visit) float64 {
	if v.after == none {
		return v.ready
	}
	return max(v.ready, c.visits[v.after].pass)
}

func (c *chain) work(v *visit) float64 { return max(v.pass-c.start(v), c.floor) }

func (c *chain) hiddenService(v *visit) float64 {
	return max(v.departure-max(v.pass, v.cleared), c.floor)
}

// seed puts every pass a share of the way from its earliest time to its departure.
func (c *chain) seed(share float64) {
	previous := math.Inf(-1)
	for i := range c.visits {
		v := &c.visits[i]
		earliest := max(c.start(v), previous)
		v.pass = earliest + share*(v.departure-earliest)
		previous = v.pass
	}
}

// sweep slice-samples each pass, and then the parameters. Reflecting them, in place of a
// Gibbs draw, about halves the sweeps needed.
func (c *chain) sweep(reflect bool) {
	for i := range c.visits {
		c.movePass(i)
	}
	for i := range c.learners {
		c.learners[i].Forget()
	}
	for i := range c.visits {
		v := &c.visits[i]
		c.learners[v.member].Add(c.rng, c.work(v))
		c.hidden().Add(c.rng, c.hiddenService(v))
	}
	for i := range c.learners {
		if reflect {
			c.learners[i].Reflect(c.rng)
		} else {
			c.learners[i].Draw(c.rng)
		}
	}
}

func (c *chain) movePass(i int) {
	v := &c.visits[i]
	low, high := c.start(v), v.departure
	if i > 0 {
		low = max(low, c.visits[i-1].pass)
	}
	if i+1 < len(c.visits) {
		high = min(high, c.visits[i+1].pass)
	}
	own := &c.learners[v.member]
	hidden := c.hidden()
	logDensity := func(pass float64) float64 {
		v.pass = pass
		sum := own.LogDensity(c.work(v)) + hidden.LogDensity(c.hiddenService(v))
		if v.before != none {
			sum += own.LogDensity(c.work(&c.visits[v.before]))
		}
		return sum
	}
	random.Shrink(c.rng, v.pass, low, high, logDensity(v.pass)-c.rng.ExpFloat64(), logDensity)
}

// meanWait returns the mean wait at the hidden queue.
func (c *chain) meanWait() (wait float64) {
	for i := range c.visits {
		wait += max(c.visits[i].cleared-c.visits[i].pass, 0)
	}
	return wait / float64(len(c.visits))
}
