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
	Work           map[string]stats.Summary // per task, by tier
}

// An Attribution says what changed the mean response from one log to another.
type Attribution struct {
	Before, After Period
	Load, Service stats.Summary // what each added
	Chance        float64       // the SD of the change, had neither log been the one that it was
	Matched       bool          // the logs have a tier in common
}

// Compare replays each log's traffic with each log's service times, which makes four runs. The
// effect of one is its mean over both states of the other (Shapley's value), as each makes the other
// worse. All four use the network of the busier log, which shows more of its pools.
func Compare(before, after *Basis, seed uint64, work pace.Pace) (*Attribution, error) {
	var sides [2]*Scenario
	var periods [2]Period
	for i, b := range []*Basis{before, after} {
		if b.arrivals.levels == nil {
			return nil, fault.NewInput(fault.NoLoad, "in one of the logs all requests entered at one time, so it has no load to compare")
		}
		s, err := b.Ask(Question{Load: 1, Seed: seed + uint64(i)})
		if err != nil {
			return nil, err
		}
		sides[i] = s
		periods[i] = s.period()
	}
	base := 0
	if periods[1].PeakRate*after.workPerTask > periods[0].PeakRate*before.workPerTask {
		base = 1
	}
	var worlds [2][]*world
	var matched bool
	worlds[base] = sides[base].worlds
	worlds[1-base], matched = sides[base].withWorkOf(sides[1-base])
	var cells [2][2]Scenario // by whose traffic, and then whose service times
	passes := maxPasses / 4
	for load := range cells {
		for work := range cells[load] {
			cells[load][work] = Scenario{layout: sides[base].layout, traffic: sides[load].replayed(), worlds: worlds[work], seed: seed}
			passes = min(passes, max(cells[load][work].passesFor(Full)/4, Look.least))
		}
	}
	var means [2][2][]float64
	for i := range 4 {
		response, err := cells[i/2][i%2].follow(passes, work)
		if err != nil {
			return nil, err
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
	// Had nothing changed, both logs would scatter alike. The scatter grows steeply with the mean, so
	// their common SD is the geometric mean: a sum of squares would let a near overload excuse itself.
	chance := math.Sqrt(2 * tame(means[0][0]).SD * tame(means[1][1]).SD)
	return &Attribution{periods[0], periods[1], tame(load), tame(service), chance, matched}, nil
}

func (s *Scenario) period() Period {
	p := Period{Rate: s.traffic.meanRate(), PeakRate: s.traffic.peakRate(nil), Work: map[string]stats.Summary{}}
	draws := make([]float64, len(s.worlds))
	for t := range s.tiers {
		for i, w := range s.worlds {
			draws[i] = w.workAt(t)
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
	t := &traffic{levels: slices.Clone(b.arrivals.levels), burstiness: b.arrivals.burstiness, gaps: b.arrivals.gaps}
	for k := range t.levels {
		t.levels[k].length = t.levels[k].tasks / t.levels[k].rate
	}
	return t
}

// withWorkOf returns the worlds with another log's work per task: that of the queue with the same
// name, or else of the tier. Two logs of one tier each are taken to be of the same.
func (s *Scenario) withWorkOf(other *Scenario) (worlds []*world, matched bool) {
	tiers := make([]int, len(s.slots))
	namesakes := make([]int, len(s.slots))
	for i := range s.slots {
		own := &s.slots[i]
		tiers[i] = slices.IndexFunc(other.tiers, func(t tier) bool {
			return t.name == s.tiers[s.tierOf(own)].name || len(s.tiers) == 1 && len(other.tiers) == 1
		})
		namesakes[i] = slices.IndexFunc(other.slots, func(o slot) bool { return o.name == own.name && other.tierOf(&o) == tiers[i] })
		matched = matched || tiers[i] >= 0
	}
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
	return worlds, matched
}
