package predict

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/simulate"
)

var errDeadlock = fault.About("set", fault.NewInput(fault.Deadlock, "in the simulation, queues that hold their workers during calls came to wait for each other for ever; "+
	"if they do not hold them, say so with --set NAME.holds=false"))

// directTasks of a class that uses no pool show all there is to it. The rest of a run's are passed over.
const directTasks = 2000

// A driver feeds the simulation of one world.
type driver struct {
	*simulate.Network
	stream
	now     float64
	entered int
	direct  []int // by class: how many have been simulated. It is nil if none is to be
	groups  int32
}

func (w *world) newDriver(t *traffic, supplies []supply, rng *rand.Rand) *driver {
	var hooks simulate.Hooks
	if w.classes == nil {
		hooks.Service = func(job, unit int32, _ float64) float64 { return supplies[unit].draw(w.ranks[job], rng) }
	} else {
		hooks.ClassService = func(job, class, unit int32) float64 {
			u := &w.units[unit]
			return u.pace * supplies[u.tier*len(w.classes)+int(class)].draw(w.ranks[job], rng)
		}
	}
	return &driver{
		Network: simulate.NewNetwork(w.stations(), hooks, rng),
		stream:  stream{traffic: t, world: w, rng: rng, at: -2, pickers: map[*levelMix]*picker{}},
		groups:  int32(w.groups()),
	}
}

// groups returns how many of the simulation's each phase has: one for each class.
func (b *Basis) groups() int { return max(len(b.classes), 1) }

// stations gives each unit a station, for scripts that name the sources.
func (w *world) stations() *simulate.Layout {
	l := &simulate.Layout{Balances: w.balances}
	for q, s := range w.sources {
		l.Queues = append(l.Queues, simulate.Queue{Tier: s.tier, Station: -1, Share: s.scripted})
		if w.keepsRoutes(s.tier) {
			l.Queues[q].Share = w.scripted[q]
		}
	}
	for i := range w.units {
		u := &w.units[i]
		l.Stations = append(l.Stations, simulate.Station{Structure: u.Structure, Tier: u.tier, Share: u.share, Ranks: w.ranksAt(u)})
		// Unless it is routed, a heavy class fell unevenly on the replicas by chance, which is not to be repeated.
		if s := &w.slots[i]; !s.copied && (w.classes == nil || w.keepsRoutes(u.tier)) {
			l.Queues[s.source].Station = int32(i)
		}
	}
	for c := range w.classes {
		l.Detours = append(l.Detours, w.classes[c].detour)
	}
	return l
}

// drawSupplies returns them by unit or, with classes, by tier and within that by class.
func (w *world) drawSupplies(rng *rand.Rand) []supply {
	if w.classes == nil {
		supplies := make([]supply, len(w.units))
		for i := range supplies {
			supplies[i] = newSupply(&w.sources[w.slots[i].source], &w.units[i], rng)
		}
		return supplies
	}
	supplies := make([]supply, len(w.tiers)*len(w.classes))
	for t, works := range w.works {
		for c, drawn := range works {
			if u := &w.classes[c].uses[t]; u.jobs > 0 {
				supplies[t*len(works)+c] = newClassSupply(u, drawn, rng)
			}
		}
	}
	return supplies
}

// measure counts every response in a tally, after giving it to adjust, which may be nil.
func (d *driver) measure(t *tally, adjust func(phase int32, response float64) float64) {
	switch {
	case t.units != nil:
		d.direct = make([]int, d.groups)
	case adjust == nil:
		d.TaskEnded = func(_ int32, response float64) { t.all.add(response) }
		return
	}
	d.TaskEnded = func(group int32, response float64) {
		class := group % d.groups
		direct := d.direct != nil && d.world.isDirect(class)
		if adjust != nil && !direct {
			response = adjust(group/d.groups, response)
		}
		t.add(class, direct, response)
	}
}

func (d *driver) enter(now float64, script *simulate.Visit, phase int32) {
	if d.world.isDirect(script.Class) {
		if d.direct == nil || phase == simulate.Unmeasured || d.direct[script.Class] == directTasks {
			return
		}
		d.direct[script.Class]++
	}
	if d.groups > 1 && phase != simulate.Unmeasured {
		phase = phase*d.groups + script.Class
	}
	d.Enter(now, script, phase)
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

// run simulates a course, and adds the responses to a tally.
func (d *driver) run(c *course, t *tally) error {
	d.Stretch = c.stretch
	d.measure(t, nil)
	d.feed(&c.phases[0], c.warmup, simulate.Unmeasured)
	for range c.cycles {
		for k := range c.phases {
			d.feed(&c.phases[k], int(c.phases[k].tasks+0.5), int32(k))
		}
	}
	return d.finish(&c.phases[len(c.phases)-1])
}
