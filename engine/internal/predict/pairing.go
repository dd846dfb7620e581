package predict

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/simulate"
)

// A pairing is two logs with classes, both put on the network of one of them, the base.
type pairing struct {
	*layout     // with the classes of both
	base    int // 0 for the log before, 1 for the log after
	sides   [2]side
	worlds  []*world
}

// A side is what one log brings to a pairing, with its classes numbered as there.
type side struct {
	traffic *traffic
	tasks   []float64 // observed, by class
	// worlds are those of the pairing with this log's rates, shares and work. A class that it lacks has the other's work.
	worlds []*world
}

// pair needs two scenarios with no changes, and the other's tier and namesake for each slot of the base.
func pair(scenarios [2]*Scenario, base int, tiers, namesakes []int) *pairing {
	own, other := scenarios[base], scenarios[1-base]
	l := *own.layout
	l.Basis = own.fork()
	p := &pairing{layout: &l, base: base}
	otherTiers := make([]int, len(l.tiers))
	for i := range l.slots {
		otherTiers[l.tierOf(&l.slots[i])] = tiers[i]
	}
	places := p.join(other.Basis, otherTiers)
	joined := Scenario{layout: p.layout, seed: own.seed}
	joined.drawWorlds()
	p.worlds = joined.worlds[:min(len(joined.worlds), len(other.worlds), maxPasses)]

	ownPlaces := make([]int, len(own.classes))
	for c := range ownPlaces {
		ownPlaces[c] = c
	}
	p.sides[base] = p.newSide(own.Basis, ownPlaces)
	p.sides[1-base] = p.newSide(other.Basis, places)
	p.sides[1-base].traffic.foreign = true
	for i, w := range p.worlds {
		changed := w.withClassesOf(other.worlds[i], places, otherTiers, namesakes)
		for c, tasks := range p.sides[base].tasks {
			for t := 0; t < len(w.works) && tasks == 0; t++ {
				w.works[t][c] = changed.works[t][c]
			}
		}
		p.sides[base].worlds = append(p.sides[base].worlds, w)
		p.sides[1-base].worlds = append(p.sides[1-base].worlds, changed)
	}
	return p
}

// placeOf returns that of the class with another's name, if both use a pool or neither does, and otherwise -1.
func (b *Basis) placeOf(other *Basis, class int) int {
	for c := range b.classes {
		own := &b.classes[c]
		if own.scripts != nil && own.name == other.classes[class].name && b.isDirect(int32(c)) == other.isDirect(int32(class)) {
			return c
		}
	}
	return -1
}

// sharesClasses reports whether some class that uses a pool is in both logs.
func (b *Basis) sharesClasses(other *Basis) bool {
	for c := range other.classes {
		if other.classes[c].tasks > 0 && !other.isDirect(int32(c)) && b.placeOf(other, c) >= 0 {
			return true
		}
	}
	return false
}

// join adds the classes that only the other log has, and returns the place of each of that log's. One with no tasks has -1.
func (p *pairing) join(other *Basis, otherTiers []int) (places []int) {
	direct := make([]bool, len(p.classes))
	copy(direct, p.direct)
	p.direct = direct
	for c := range other.classes {
		place := p.placeOf(other, c)
		switch {
		case other.classes[c].tasks == 0:
			place = -1
		case place < 0:
			place = len(p.classes)
			p.borrow(&other.classes[c], otherTiers)
			p.direct = append(p.direct, other.isDirect(int32(c)))
		}
		places = append(places, place)
	}
	return places
}

// borrow adds a class of the other log. It takes the scripts and the rank of the class whose route is most like its own.
func (p *pairing) borrow(foreign *class, otherTiers []int) {
	// A tier that the lender does not visit loses the work there, which is worse than any difference in the jobs.
	const lost = 1e6
	lender := 0
	least := math.Inf(1)
	for c := range p.classes {
		if p.classes[c].tasks == 0 || p.isDirect(int32(c)) {
			continue
		}
		distance := 1 / p.classes[c].tasks
		for t, u := range p.classes[c].uses {
			var wanted use
			if otherTiers[t] >= 0 {
				wanted = foreign.uses[otherTiers[t]]
			}
			distance += math.Abs(u.jobs - wanted.jobs)
			if u.jobs == 0 && wanted.jobs > 0 {
				distance += lost
			}
		}
		if distance < least {
			least = distance
			lender = c
		}
	}
	added := class{name: foreign.name, load: 1, speed: 1, detour: simulate.NoDetour, uses: slices.Clone(p.classes[lender].uses)}
	for _, script := range p.classes[lender].scripts {
		script.Class = int32(len(p.classes))
		added.scripts = append(added.scripts, script)
	}
	for t := range added.uses {
		u := &added.uses[t]
		u.recordedTimes = recordedTimes{}
		u.mean = shortest
		if otherTiers[t] >= 0 {
			own := &foreign.uses[otherTiers[t]]
			u.family = own.family
			u.cv = own.cv
		}
	}
	p.classes = append(p.classes, added)
	for q := range p.sources {
		if s := &p.sources[q]; s.ranks != nil {
			s.ranks = append(slices.Clip(s.ranks), s.ranks[lender])
		}
	}
}

func (p *pairing) newSide(b *Basis, places []int) side {
	s := side{traffic: b.replayed(), tasks: make([]float64, len(p.classes))}
	for c, place := range places {
		if place >= 0 {
			s.tasks[place] += b.classes[c].tasks
		}
	}
	s.traffic.sequence = nil
	for _, c := range b.arrivals.sequence {
		s.traffic.sequence = append(s.traffic.sequence, int32(max(places[c], noClass)))
	}
	for k := range s.traffic.levels {
		l := &s.traffic.levels[k]
		l.mix = &levelMix{tilts: p.renumbered(l.mix.tilts, places, 1), kept: p.renumbered(l.mix.kept, places, 0)}
	}
	return s
}

// renumbered moves values by class to their places, and gives the other classes the one for absence.
func (p *pairing) renumbered(values []float64, places []int, absent float64) []float64 {
	if values == nil {
		return nil
	}
	moved := slices.Repeat([]float64{absent}, len(p.classes))
	for c, place := range places {
		if place >= 0 {
			moved[place] = values[c]
		}
	}
	return moved
}

// clone returns a world whose units and works can be changed.
func (w *world) clone() *world {
	own := *w
	own.units = slices.Clone(w.units)
	own.works = slices.Clone(w.works)
	for t := range own.works {
		own.works[t] = slices.Clone(own.works[t])
	}
	return &own
}

// withClassesOf returns the world with the rates, the shares and the work per task of one of another log's.
func (w *world) withClassesOf(other *world, places, otherTiers, namesakes []int) *world {
	changed := w.clone()
	changed.rates = other.rates
	changed.shares = make([]float64, len(w.classes))
	for i, namesake := range namesakes {
		if namesake >= 0 {
			changed.units[i].pace = other.units[namesake].pace
		}
	}
	for c, place := range places {
		if place < 0 {
			continue
		}
		changed.shares[place] += other.shares[c]
		for t, otherTier := range otherTiers {
			if own := changed.classWork(place, t); otherTier >= 0 && own > 0 {
				changed.works[t][place].mean *= max(other.classWork(c, otherTier), shortest) / own
			}
		}
	}
	return changed
}

// pooledShare returns that of the tasks that use a pool.
func (w *world) pooledShare() (pooled float64) {
	for c, share := range w.shares {
		if !w.isDirect(int32(c)) {
			pooled += share
		}
	}
	return pooled
}

// settle works out all that follows from new shares, works or paces. The time for which servers are held
// in calls keeps its ratio, in another world, to the work beyond them.
func (w *world) settle(like *world) {
	if slices.ContainsFunc(w.tiers, func(t tier) bool { return t.routed }) {
		w.scripted = slices.Clone(w.scripted)
		fitted := make([]unit, len(w.sources))
		for t := range w.tiers {
			if w.keepsRoutes(t) {
				w.followRoutes(t, fitted)
			}
		}
		for i := range w.units {
			if u := &w.units[i]; w.keepsRoutes(u.tier) {
				u.share = fitted[w.slots[i].source].share
			}
		}
	}
	w.blend()
	for t := range w.tiers {
		units := w.unitsOf(t)
		if !slices.ContainsFunc(units, func(u unit) bool { return u.Holds }) {
			continue
		}
		ratio := w.workBeyond(t) / like.workBeyond(t)
		for i := range units {
			units[i].away = like.units[units[i].slot].away * ratio
		}
	}
}
