package predict

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/simulate"
)

var errDeadlock = fault.About("set", fault.NewInput(fault.Deadlock, "in the simulation, queues that hold their workers during calls came to wait for each other for ever; "+
	"if they do not hold them, say so with --set NAME.holds=false"))

// A driver feeds the simulation of one world.
type driver struct {
	*simulate.Network
	stream
	tasks   [][]simulate.Visit
	now     float64
	entered int
}

func (w *world) newDriver(t *traffic, supplies []supply, rng *rand.Rand) *driver {
	hooks := simulate.Hooks{Service: func(job, unit int32, _ float64) float64 { return supplies[unit].draw(w.ranks[job], rng) }}
	return &driver{
		Network: simulate.NewNetwork(w.stations(), hooks, rng),
		stream:  stream{traffic: t, scripts: len(w.scripts.Tasks), rng: rng, at: -2},
		tasks:   w.scripts.Tasks,
	}
}

// stations gives each unit a station, for scripts that name the sources.
func (w *world) stations() *simulate.Layout {
	l := &simulate.Layout{Balances: w.balances}
	for _, s := range w.sources {
		l.Queues = append(l.Queues, simulate.Queue{Tier: s.tier, Station: -1, Share: s.scripted})
	}
	for i, u := range w.units {
		l.Stations = append(l.Stations, simulate.Station{Structure: u.Structure, Tier: u.tier, Share: u.share})
		if s := &w.slots[i]; !s.copied {
			l.Queues[s.source].Station = int32(i)
		}
	}
	return l
}

func (w *world) drawSupplies(rng *rand.Rand) []supply {
	supplies := make([]supply, len(w.units))
	for i := range supplies {
		supplies[i] = newSupply(&w.sources[w.slots[i].source], &w.units[i], rng)
	}
	return supplies
}

func (d *driver) enter(now float64, script int, phase int32) {
	d.Enter(now, &d.tasks[script][0], phase)
}

func (d *driver) feed(l *level, tasks int, phase int32) {
	for range tasks {
		script, gap := d.next(l)
		d.enter(d.now, script, phase)
		d.now += gap / l.rate
	}
	d.entered += tasks
}

// finish keeps up a load until the measured tasks have left, or for as many tasks again.
func (d *driver) finish(l *level) error {
	for more := d.entered; more > 0 && d.Inside() > 0 && l.rate > 0; more-- {
		d.feed(l, 1, simulate.Unmeasured)
	}
	if !d.Drain() {
		return errDeadlock
	}
	return nil
}

// run simulates a course, and adds the responses to h.
func (d *driver) run(c *course, h *histogram) error {
	d.Stretch = c.stretch
	d.TaskEnded = func(_ int32, response float64) { h.add(response) }
	d.feed(&c.phases[0], c.warmup, simulate.Unmeasured)
	for range c.cycles {
		for k := range c.phases {
			d.feed(&c.phases[k], int(c.phases[k].tasks+0.5), int32(k))
		}
	}
	return d.finish(&c.phases[len(c.phases)-1])
}
