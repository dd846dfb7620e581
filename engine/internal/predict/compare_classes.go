package predict

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A cell is one of the eight ways to take three things from two logs. Each bit that is set takes one from the log after.
type cell int

const (
	volumeBit cell = 1 << iota // the rate of the tasks that use a pool, with its profile and bursts
	mixBit                     // their classes
	workBit                    // the classes' work
	cells
)

const (
	// A cell's passes only set the level of its formulas. With cellPasses, their error is an eighth of the
	// doubt about any effect. The logs' own two cells have twice as many, since they also show chance.
	cellPasses, leastCellPasses = 32, 6
	// An effect is sure if it is this many SDs from zero, which chance gives once in 1,000. Three are
	// looked at, and their SDs are themselves a tenth off.
	sureSDs = 3.3
	// listedClasses get effects of their own, in classDraws. The rest are taken together.
	listedClasses, classDraws = 24, 200
)

// An Effect is what one difference between two logs added to the mean response.
type Effect struct {
	stats.Summary
	Sure bool // of its sign, so much that it does not take a change in the response to show it
}

func effectOf(draws []float64) Effect {
	s := tame(draws)
	// The draws are skewed away from zero, so it is their spread towards it that counts.
	inward := s.Mean - s.Low
	if s.Mean < 0 {
		inward = s.High - s.Mean
	}
	return Effect{s, math.Abs(s.Mean) > sureSDs*inward/z90}
}

// A ClassEffect is what one class added to the mean response of all.
type ClassEffect struct {
	Name          string
	Load, Service stats.Summary
	Mix           stats.Summary // the part of Load that is from its share
	Before, After *ClassPeriod  // nil in a log that lacks it
}

// A ClassPeriod is one class in one log.
type ClassPeriod struct {
	Rate, Share float64 // the share is of the tasks that use a pool
	Work        stats.Summary
}

func (p *pairing) from(c, bit cell) *side { return &p.sides[min(c&bit, 1)] }

// world returns a cell's version of one of the pairing's.
func (p *pairing) world(c cell, i int) *world {
	volume, mix := p.from(c, volumeBit).worlds[i], p.from(c, mixBit).worlds[i]
	w := *p.from(c, workBit).worlds[i]
	w.units = slices.Clone(w.units)
	w.rates = volume.rates
	w.shares = slices.Clone(volume.shares)
	scale := volume.pooledShare() / mix.pooledShare()
	for class, share := range mix.shares {
		if !w.isDirect(int32(class)) {
			w.shares[class] = scale * share
		}
	}
	w.settle(p.worlds[i])
	return &w
}

// meanResponse is [world.approximate] for the tasks that use a pool.
func (w *world) meanResponse(t *traffic) float64 {
	return (w.approximate(t)-w.between)/w.pooledShare() + w.between/w.pooled
}

// run returns a cell's mean response in each world, and what its passes measured. The formulas give the
// first, scaled to agree with the second. So they carry the doubt about each log, without the chance in one run.
func (p *pairing) run(c cell, seed uint64, work pace.Pace) (means, measured []float64, err error) {
	s := Scenario{layout: p.layout, traffic: new(*p.from(c, volumeBit).traffic), seed: seed}
	for i := range p.worlds {
		s.worlds = append(s.worlds, p.world(c, i))
	}
	s.traffic.addHefts(s.worlds)
	passes := min(max(s.passesFor(Full)/int(2*cells), leastCellPasses), cellPasses)
	if c == 0 || c == cells-1 {
		passes *= 2
	}
	response, err := s.follow(passes, work)
	if err != nil {
		return nil, nil, err
	}
	var ratios []float64
	for i, draw := range response.draws {
		measured = append(measured, draw[0])
		ratios = append(ratios, draw[0]/s.worlds[i].meanResponse(s.traffic))
	}
	ratio := stats.Summarize(ratios)
	rng := random.New(seed, firstRunStream+maxPasses+int(c))
	chance := ratio.SD / ratio.Mean
	// A pattern that is replayed has its log's luck in it, which is about half of the chance in a run. That
	// is the same in every cell with this traffic.
	var luck float64
	if s.traffic.gaps != nil || s.traffic.levels[0].hefts != nil {
		luck = chance / math.Sqrt2
	}
	ofTraffic := random.New(seed, firstRunStream+maxPasses+int(cells+c&volumeBit))
	s.traffic.inDoubt = true
	for _, w := range s.worlds {
		means = append(means, w.meanResponse(s.traffic)*ratio.Mean*jitter(chance/math.Sqrt(float64(len(ratios))), rng)*jitter(luck, ofTraffic))
	}
	return means, measured, nil
}

// attribute shares the change between load and work, and then the load's part between volume and mix, each
// time as a mean over both states of the rest (Owen's value).
func (p *pairing) attribute(a *Attribution, seed uint64, work pace.Pace) (err error) {
	var means, measured [cells][]float64
	for c := range cells {
		means[c], measured[c], err = p.run(c, seed, work)
		if err != nil {
			return err
		}
	}
	added := func(bit cell, to ...cell) []float64 {
		draws := make([]float64, len(p.worlds))
		for _, c := range to {
			floats.AddScaled(draws, 1/float64(len(to)), means[c|bit])
			floats.AddScaled(draws, -1/float64(len(to)), means[c])
		}
		return draws
	}
	totals := classEffects{
		load:    added(volumeBit|mixBit, 0, workBit),
		mix:     added(mixBit, 0, volumeBit, workBit, volumeBit|workBit),
		service: added(workBit, 0, volumeBit|mixBit),
	}
	a.Load = effectOf(totals.load)
	a.Service = effectOf(totals.service)
	a.Mix = new(effectOf(totals.mix))
	a.Volume = effectOf(added(volumeBit, 0, mixBit, workBit, mixBit|workBit))
	a.Chance = chanceOf(measured[0], measured[cells-1])
	a.Classes, err = p.byClass(totals, work)
	return err
}

// classEffects are draws of what all classes added, or what some did.
type classEffects struct{ load, mix, service []float64 }

// A listing is the classes that share one entry of the result.
type listing struct {
	name    string
	classes []int
	busy    float64 // its work per second, in both logs
	classEffects
}

// list returns the classes that use a pool, the busiest first.
func (p *pairing) list() (listings []*listing) {
	rest := &listing{name: trace.RareClass}
	before, after := p.sides[0].worlds[0], p.sides[1].worlds[0]
	worksBefore, worksAfter := before.classTotals(), after.classTotals()
	for c := range p.classes {
		if p.classes[c].scripts != nil && !p.isDirect(int32(c)) {
			busy := p.sides[0].traffic.meanRate()*before.shares[c]*worksBefore[c] + p.sides[1].traffic.meanRate()*after.shares[c]*worksAfter[c]
			listings = append(listings, &listing{name: p.classes[c].name, classes: []int{c}, busy: busy})
		}
	}
	slices.SortStableFunc(listings, func(a, b *listing) int { return cmp.Compare(b.busy, a.busy) })
	var listed []*listing
	for _, l := range listings {
		if len(listed) < listedClasses && l.name != rest.name {
			listed = append(listed, l)
		} else {
			rest.classes = append(rest.classes, l.classes...)
			rest.busy += l.busy
		}
	}
	if rest.classes != nil {
		listed = append(listed, rest)
	}
	return listed
}

// byClass divides the effects among the classes, the one that added most first.
func (p *pairing) byClass(totals classEffects, work pace.Pace) (effects []ClassEffect, err error) {
	listings := p.list()
	for i := range classDraws {
		m := p.midway(i)
		m.divide(listings, totals.load[i], m.withRates, func(l *listing) *[]float64 { return &l.load })
		m.divide(listings, totals.mix[i], m.withShares, func(l *listing) *[]float64 { return &l.mix })
		m.divide(listings, totals.service[i], m.withWork, func(l *listing) *[]float64 { return &l.service })
		if work.Creep(); work.Err() != nil {
			return nil, work.Err()
		}
	}
	for _, l := range listings {
		effects = append(effects, ClassEffect{
			Name: l.name, Load: tame(l.load), Mix: tame(l.mix), Service: tame(l.service),
			Before: p.sides[0].period(l.classes), After: p.sides[1].period(l.classes),
		})
	}
	slices.SortStableFunc(effects, func(a, b ClassEffect) int { return cmp.Compare(b.Load.Mean+b.Service.Mean, a.Load.Mean+a.Service.Mean) })
	return effects, nil
}

// period describes some classes together, or returns nil if the log has none of them.
func (s *side) period(classes []int) *ClassPeriod {
	var tasks, pooled float64
	for c, n := range s.tasks {
		if slices.Contains(classes, c) {
			tasks += n
		}
		if !s.worlds[0].isDirect(int32(c)) {
			pooled += n
		}
	}
	if tasks == 0 {
		return nil
	}
	works := make([]float64, classDraws)
	for i := range works {
		for _, c := range classes {
			for t := range s.worlds[i].tiers {
				works[i] += s.tasks[c] / tasks * s.worlds[i].classWork(c, t)
			}
		}
	}
	return &ClassPeriod{Rate: s.traffic.meanRate() * tasks / sum(s.tasks), Share: tasks / pooled, Work: stats.Summarize(works)}
}
