package predict

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// A Period is one of two logs that are compared.
type Period struct {
	Rate, PeakRate float64
	Response       Latency
	Work           map[string]stats.Summary // per task of those in Response, by tier
}

// An Attribution says what changed the mean response from one log to another.
type Attribution struct {
	Before, After Period
	Load, Service Effect
	Chance        float64 // the SD of the change, had neither log been the one that it was
	Matched       bool    // the logs have a tier in common

	// Mix is nil unless the logs were compared by class. Load is then the sum of it and Volume.
	Mix     *Effect
	Volume  Effect
	Classes []ClassEffect
	// Unlike says that a log has classes, but that the other has none of them.
	Unlike bool
}

// Compare replays each log's traffic with each log's service times. The effect of one is its mean over
// both states of the other (Shapley's value), as each makes the other worse. All runs use the network
// of the busier log, which shows more of its pools.
func Compare(before, after *Basis, seed uint64, work pace.Pace) (*Attribution, error) {
	bases, unlike := onEqualTerms(before, after)
	var sides [2]*Scenario
	var periods [2]Period
	for i, b := range bases {
		if b.arrivals.levels == nil {
			return nil, fault.NewInput(fault.NoLoad, "in one of the logs all requests entered at one time, so it has no load to compare")
		}
		s, err := b.ask(Question{Load: 1, Seed: seed + uint64(i)})
		if err != nil {
			return nil, err
		}
		sides[i] = s
		periods[i] = s.period()
	}
	base := 0
	if periods[1].PeakRate*bases[1].workPerTask > periods[0].PeakRate*bases[0].workPerTask {
		base = 1
	}
	tiers, namesakes := sides[base].counterparts(sides[1-base])
	a := &Attribution{Before: periods[0], After: periods[1], Matched: slices.Max(tiers) >= 0, Unlike: unlike}
	switch {
	case !a.Matched:
		return a, nil
	case bases[0].classes != nil:
		return a, pair(sides, base, tiers, namesakes).attribute(a, seed, work)
	}
	var worlds [2][]*world
	worlds[base] = sides[base].worlds
	worlds[1-base] = sides[base].withWorkOf(sides[1-base], tiers, namesakes)
	return a, a.replay(sides, base, worlds, seed, work)
}

// onEqualTerms returns both bases with classes if they have one in common, and else both without.
func onEqualTerms(before, after *Basis) (bases [2]*Basis, unlike bool) {
	if before.classes == nil && after.classes == nil && (before.direct == nil) == (after.direct == nil) {
		return [2]*Basis{before, after}, false
	}
	if first, second := before.classed(), after.classed(); first != nil && second != nil && first.sharesClasses(second) {
		return [2]*Basis{first, second}, false
	}
	return [2]*Basis{before.alike(), after.alike()}, true
}

// replay finds the effects where tasks are alike, in four runs. The worlds are by whose service times they have.
func (a *Attribution) replay(sides [2]*Scenario, base int, worlds [2][]*world, seed uint64, work pace.Pace) error {
	var runs [2][2]Scenario // by whose traffic, and then whose service times
	passes := maxPasses / 4
	for load := range runs {
		for work := range runs[load] {
			runs[load][work] = Scenario{layout: sides[base].layout, traffic: sides[load].replayed(), worlds: worlds[work], seed: seed}
			passes = min(passes, max(runs[load][work].passesFor(Full)/4, Look.least))
		}
	}
	var means [2][2][]float64
	for i := range 4 {
		response, err := runs[i/2][i%2].follow(passes, work)
		if err != nil {
			return err
		}
		for _, draw := range response.draws {
			means[i/2][i%2] = append(means[i/2][i%2], draw[0])
		}
	}
	load := make([]float64, passes)
	service := make([]float64, passes)
	for i := range passes {
		both := means[1][1][i] - means[0][0][i]
		load[i] = (both + means[1][0][i] - means[0][1][i]) / 2
		service[i] = both - load[i]
	}
	a.Load.Summary = tame(load)
	a.Service.Summary = tame(service)
	a.Chance = chanceOf(means[0][0], means[1][1])
	return nil
}

// chanceOf returns the SD of the change, from the means that replays of each log gave.
//
// Had nothing changed, both logs would scatter alike. The scatter grows steeply with the mean, so
// their common SD is the geometric mean: a sum of squares would let a near overload excuse itself.
func chanceOf(before, after []float64) float64 {
	return math.Sqrt(2 * tame(before).SD * tame(after).SD)
}

func (s *Scenario) period() Period {
	p := Period{Rate: s.traffic.meanRate(), PeakRate: s.traffic.peakRate(nil), Response: s.Recorded, Work: map[string]stats.Summary{}}
	draws := make([]float64, len(s.worlds))
	for t := range s.tiers {
		if s.tiers[t].jobs == 0 && s.pooled < 1 { // it is where the tasks that use no pool are
			continue
		}
		for i, w := range s.worlds {
			draws[i] = w.workAt(t) / s.pooled
		}
		p.Work[s.tiers[t].name] = stats.Summarize(draws)
	}
	return p
}

// workAt returns a task's mean work at a tier.
func (w *world) workAt(tier int) (work float64) {
	for _, u := range w.units {
		if u.tier == tier {
			work += w.work(&u)
		}
	}
	return work
}

// replayed returns the recorded traffic as a schedule.
func (b *Basis) replayed() *traffic {
	t := b.arrivals.traffic()
	for k := range t.levels {
		t.levels[k].length = t.levels[k].tasks / t.levels[k].rate
	}
	return t
}

// counterparts returns, for each slot, another log's tier and slot of the same name, or -1. Two logs
// that each use one tier are taken to be of the same.
func (s *Scenario) counterparts(other *Scenario) (tiers, namesakes []int) {
	tiers = make([]int, len(s.slots))
	namesakes = make([]int, len(s.slots))
	for i := range s.slots {
		own := &s.slots[i]
		tiers[i] = slices.IndexFunc(other.tiers, func(t tier) bool { return t.name == s.tiers[s.tierOf(own)].name })
		if s.tierOf(own) == s.onlyTier() && other.onlyTier() >= 0 {
			tiers[i] = other.onlyTier()
		}
		namesakes[i] = slices.IndexFunc(other.slots, func(o slot) bool { return o.name == own.name && other.tierOf(&o) == tiers[i] })
	}
	return tiers, namesakes
}

// onlyTier returns the one tier that tasks use, or -1 if there are several.
func (b *Basis) onlyTier() int {
	used := func(t tier) bool { return t.jobs > 0 }
	first := slices.IndexFunc(b.tiers, used)
	if slices.ContainsFunc(b.tiers[first+1:], used) {
		return -1
	}
	return first
}

// withWorkOf returns the worlds with another log's work per task: that of the queue with the same
// name, or else of the tier.
func (s *Scenario) withWorkOf(other *Scenario, tiers, namesakes []int) (worlds []*world) {
	for k, w := range s.worlds[:min(len(s.worlds), maxPasses)] {
		changed := *w
		from := other.worlds[k%len(other.worlds)]
		changed.units = slices.Clone(w.units)
		for i := range changed.units {
			switch u, jobs := &changed.units[i], s.tiers[w.units[i].tier].jobs; {
			case tiers[i] < 0 || jobs == 0 || other.tiers[tiers[i]].jobs == 0:
			case namesakes[i] >= 0:
				u.mean = from.units[namesakes[i]].mean * other.tiers[tiers[i]].jobs / jobs
			default:
				u.mean = from.workAt(tiers[i]) / jobs
			}
		}
		worlds = append(worlds, &changed)
	}
	return worlds
}
