package predict

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
)

// A work is one draw of what a class's jobs need at a tier, at a replica whose pace is 1.
type work struct {
	mean, cv  float64
	meanError float64 // the drawn mean over the estimate
}

func (u *use) draw(speed float64, rng *rand.Rand) work {
	ofMean := rng.NormFloat64()
	ofCV := u.together*ofMean + math.Sqrt(1-u.together*u.together)*rng.NormFloat64()
	meanError := math.Exp(u.meanError * ofMean)
	return work{u.mean * meanError / speed, u.cv * math.Exp(u.cvError*ofCV), meanError}
}

// drawClasses draws the classes' shares and work, and gives each source its pace.
func (w *world) drawClasses(fitted []unit, rng *rand.Rand) {
	w.drawShares(rng)
	w.works = make([][]work, len(w.tiers))
	w.scripted = make([]float64, len(w.sources))
	for t := range w.tiers {
		w.works[t] = make([]work, len(w.classes))
		for c := range w.classes {
			if u := &w.classes[c].uses[t]; u.jobs > 0 {
				w.works[t][c] = u.draw(w.classes[c].speed, rng)
			}
		}
		w.drawPaces(&w.tiers[t], fitted, rng)
		if w.tiers[t].routed {
			w.followRoutes(t, fitted)
		}
	}
}

// drawShares is from a Dirichlet, which is wider where classes come in bunches.
func (w *world) drawShares(rng *rand.Rand) {
	spread := max(w.arrivals.bunching, 1)
	w.shares = make([]float64, len(w.classes))
	var drawn float64
	for c := range w.classes {
		if own := &w.classes[c]; own.tasks > 0 {
			tasks := max(random.Gamma(rng, max(own.tasks/spread, 1)), 1e-9) * min(spread, own.tasks)
			drawn += tasks
			w.shares[c] = tasks * own.load
		}
	}
	// More of a class whose load is raised makes for more tasks, and not for fewer of the others.
	floats.Scale(sum(w.shares)/drawn/w.growth(nil), w.rates)
	normalize(w.shares)
}

// drawPaces leaves the average of a tier's errors out, since its classes' errors hold that.
func (w *world) drawPaces(t *tier, fitted []unit, rng *rand.Rand) {
	var average float64
	for _, q := range t.sources {
		s := &w.sources[q]
		u := &fitted[q]
		logError := s.paceError * rng.NormFloat64()
		average += u.share * logError
		ofVersion := u.version.Queue.Mean
		u.pace = s.pace * math.Exp(logError) * ofVersion / s.meanOfVersions * math.Pow(u.mean/ofVersion, s.common)
	}
	for _, q := range t.sources {
		fitted[q].pace /= math.Exp(average)
	}
}

// followRoutes gives each replica of a routed tier the visits of its classes.
func (w *world) followRoutes(t int, fitted []unit) {
	sources := w.tiers[t].sources
	visits := slices.Repeat([]float64{1e-12}, len(sources))
	for c, share := range w.shares {
		if u := &w.classes[c].uses[t]; u.visits > 0 {
			floats.AddScaled(visits, share*u.visits, u.at)
		}
	}
	for i, share := range normalize(visits) {
		fitted[sources[i]].share = share
		w.scripted[sources[i]] = share
	}
}

// keepsRoutes reports whether a tier's visits go by their classes, and no change has balanced them otherwise.
func (l *layout) keepsRoutes(t int) bool { return l.tiers[t].routed && l.balances[t] == model.Random }

// reachRoutes finds, for the units of a routed tier, how much of each class comes to them. As in the
// simulation, a visit stays at its own replica as often as the shares allow, and else goes where visits lack.
func (w *world) reachRoutes(t int, units []unit) {
	moved := slices.Repeat([]float64{1}, len(w.classes))
	lacks := make([]float64, len(units))
	for i := range units {
		u := &units[i]
		u.reach = make([]float64, len(w.classes))
		lacks[i] = u.share
		s := &w.slots[u.slot]
		if s.copied {
			continue
		}
		lacks[i] = max(u.share-w.scripted[s.source], 0)
		stays := min(u.share/w.scripted[s.source], 1)
		place := slices.Index(w.tiers[t].sources, s.source)
		for c := range u.reach {
			if at := w.classes[c].uses[t].at; at != nil {
				u.reach[c] = stays * at[place]
				moved[c] -= u.reach[c]
			}
		}
	}
	if lacking := sum(lacks); lacking > 1e-9 {
		for i := range units {
			floats.AddScaled(units[i].reach, lacks[i]/lacking, moved)
		}
	}
}

// reachOf returns the share of a class's visits to the tier that come to this unit.
func (u *unit) reachOf(class int) float64 {
	if u.reach == nil {
		return u.share
	}
	return u.reach[class]
}

// unitsOf returns those of a tier, which lie together.
func (w *world) unitsOf(t int) []unit {
	first := sort.Search(len(w.units), func(i int) bool { return w.units[i].tier >= t })
	end := sort.Search(len(w.units), func(i int) bool { return w.units[i].tier > t })
	return w.units[first:end]
}

// blend gives each unit the mean and the spread of all the classes that come to it, for the formulas.
// A task's jobs there are taken as measured, so the mean also carries the doubt about their number.
func (w *world) blend() {
	for t := range w.tiers {
		if w.tiers[t].jobs == 0 {
			continue
		}
		units := w.unitsOf(t)
		if w.keepsRoutes(t) {
			w.reachRoutes(t, units)
		}
		var m moments
		for i := range units {
			u := &units[i]
			ranks := w.ranksAt(u)
			if i == 0 || u.reach != nil || ranks != nil || m.through != nil {
				m = w.momentsAt(u, ranks)
			}
			u.through = m.through
			u.mean = max(u.pace*m.work/w.tiers[t].jobs, shortest)
			if m.work > 0 {
				u.cv = math.Sqrt(max(m.squares*m.jobs/(m.work*m.work)-1, 0) * max(w.arrivals.bunching, 1))
			}
		}
	}
}

// moments are sums over the jobs of a task, were all of its tier like one unit.
type moments struct {
	jobs, work, squares float64
	through             []float64 // as in [unit]
}

func (w *world) momentsAt(u *unit, ranks []int32) (m moments) {
	if ranks != nil {
		m.through = make([]float64, slices.Max(ranks)+2)
	}
	for c, share := range w.shares {
		own := &w.works[u.tier][c]
		jobs := share * w.classes[c].uses[u.tier].jobs
		if u.reach != nil {
			jobs *= u.reach[c] / u.share
		}
		m.jobs += jobs
		m.work += jobs * own.mean
		m.squares += jobs * own.mean * own.mean * (1 + own.cv*own.cv)
		if ranks != nil {
			m.through[ranks[c]+1] += jobs * own.mean
		}
	}
	floats.CumSum(m.through, m.through)
	floats.Scale(1/max(m.work, math.SmallestNonzeroFloat32), m.through)
	return m
}

// ranksAt returns the rank of each class at a unit, or nil if it serves in no order of classes.
func (w *world) ranksAt(u *unit) []int32 {
	if !u.Discipline.InOrder() {
		return nil
	}
	return w.sources[w.slots[u.slot].source].ranks
}

// classWork returns the mean work of one class's tasks at a tier.
func (w *world) classWork(class, t int) float64 {
	jobs := w.classes[class].uses[t].jobs
	if jobs == 0 {
		return 0
	}
	var pace float64
	units := w.unitsOf(t)
	for i := range units {
		pace += units[i].reachOf(class) * units[i].pace
	}
	return jobs * w.works[t][class].mean * pace
}

// classTotals returns the mean work of each class's tasks, at all tiers.
func (w *world) classTotals() []float64 {
	totals := make([]float64, len(w.classes))
	for c := range totals {
		for t := range w.tiers {
			totals[c] += w.classWork(c, t)
		}
	}
	return totals
}

// addHefts tells each level whose mix is its own how much that weighs on each unit. A few worlds
// stand for all, since this is a ratio.
func (t *traffic) addHefts(worlds []*world) {
	const enough = 16
	if len(t.levels) < 2 || t.levels[0].mix == nil || t.levels[0].mix.tilts == nil {
		return
	}
	worlds = worlds[:enough]
	t.levels = slices.Clone(t.levels)
	for k := range t.levels {
		t.levels[k].hefts = make([]float64, len(worlds[0].units))
	}
	for _, w := range worlds {
		busy := w.busyByClass()
		for k := range t.levels {
			l := &t.levels[k]
			tilted := l.mix.tilted(w.shares)
			for i := range busy {
				const none = math.SmallestNonzeroFloat32
				l.hefts[i] += (floats.Dot(tilted, busy[i]) + none) / (floats.Dot(w.shares, busy[i]) + none) / enough
			}
		}
	}
}

// busyByClass returns, by unit and then class, roughly how long a task takes up a server.
func (w *world) busyByClass() [][]float64 {
	totals := w.classTotals()
	busy := make([][]float64, len(w.units))
	for i := range w.units {
		u := &w.units[i]
		busy[i] = make([]float64, len(w.classes))
		for c := range busy[i] {
			jobs := w.classes[c].uses[u.tier].jobs
			busy[i][c] = u.reachOf(c) * jobs * w.works[u.tier][c].mean * u.pace
			if u.Holds && jobs > 0 {
				busy[i][c] = u.reachOf(c) * totals[c]
			}
		}
	}
	return busy
}
