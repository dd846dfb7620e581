package predict

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

const (
	// A run measures a class's percentiles from measuredTasks on. Rarer ones are measured over all runs
	// together, and with under fewestTasks in all get no forecast.
	measuredTasks, fewestTasks = 200, 10
	// Classes are worked out in up to classTerms worlds between them, and each in minWorlds at least.
	classTerms = 10_000
)

// A Class is one kind of task in a forecast.
type Class struct {
	Name     string
	Direct   bool
	Tasks    int // observed
	Recorded Latency
	Changed  bool // a change names it
	place    int
}

// Classes returns those of the log, the most work first, or nil if it has none.
func (s *Scenario) Classes() (classes []Class) {
	works := make([]float64, len(s.classes))
	for c := range s.classes {
		own := &s.classes[c]
		if own.tasks == 0 {
			continue
		}
		classes = append(classes, Class{own.name, s.isDirect(int32(c)), int(own.tasks), own.recorded, own.changed, c})
		for t := 0; t < len(own.uses) && !s.isDirect(int32(c)); t++ {
			works[c] += own.tasks * own.uses[t].jobs * own.uses[t].mean
		}
	}
	slices.SortStableFunc(classes, func(a, b Class) int {
		return cmp.Or(cmp.Compare(works[b.place], works[a.place]), cmp.Compare(s.classes[b.place].tasks, s.classes[a.place].tasks))
	})
	return classes
}

// Of returns the forecast for one class, or nil if too few of its tasks were simulated.
func (r *Response) Of(c Class) *Response {
	if r == nil || r.classes == nil {
		return nil
	}
	return r.classes[c.place]
}

// approximateClasses is [world.approximate] for the tasks of each class.
func (w *world) approximateClasses(t *traffic) []float64 {
	responses := w.classTotals()
	floats.AddConst(w.between/w.pooled+1e-9, responses)
	for i := range w.units {
		u := &w.units[i]
		perTask := w.line(u, t.dispersion).perTask
		if perTask == 0 {
			continue
		}
		waits := make([]float64, max(len(u.through)-1, 1))
		for rank := range waits {
			waits[rank] = w.meanWait(u, t, rank) / perTask
		}
		ranks := w.ranksAt(u)
		for c := range responses {
			use := &w.classes[c].uses[u.tier]
			wait := waits[0]
			if ranks != nil {
				wait = waits[ranks[c]]
			}
			switch {
			case u.Holds:
				wait *= use.visits
			case u.Discipline.Shares():
				wait *= use.jobs * w.works[u.tier][c].mean * u.pace / u.mean
			default:
				wait *= use.jobs
			}
			responses[c] += u.reachOf(c) * wait
		}
	}
	return responses
}

// A tally counts the responses of one run: of the tasks that use a pool, and of each class.
type tally struct {
	all *histogram
	// These are by class, and nil unless classes are wanted. A response is counted in its class's unit.
	classes []*histogram
	units   []float64
}

func newTally(units []float64) *tally {
	return &tally{all: newHistogram(fineBins), classes: make([]*histogram, len(units)), units: units}
}

func (t *tally) add(class int32, direct bool, response float64) {
	if !direct {
		t.all.add(response)
	}
	if t.units == nil {
		return
	}
	if t.classes[class] == nil {
		t.classes[class] = newHistogram(coarseBins)
	}
	t.classes[class].add(response / t.units[class])
}

// A classPool holds the responses of each class in all probes, each over its world's approximation.
type classPool struct {
	sync.Mutex
	classes []*histogram
}

// measure adds the halves of a probe, and returns what they show of each class that they have enough of.
func (p *classPool) measure(halves [2]*tally) []*measurement {
	p.Lock()
	defer p.Unlock()
	measured := make([]*measurement, len(p.classes))
	for c, unit := range halves[0].units {
		first, second := halves[0].classes[c], halves[1].classes[c]
		for _, h := range []*histogram{first, second} {
			if h == nil {
				continue
			}
			if p.classes[c] == nil {
				p.classes[c] = newHistogram(coarseBins)
			}
			// Sums of such fractions are exact, so the order in which probes end changes nothing.
			h.total = math.Round(h.total*0x1p16) / 0x1p16
			p.classes[c].merge(h)
		}
		if first != nil && second != nil && first.n+second.n >= measuredTasks {
			measured[c] = new(measure(first, second, math.Log(unit)))
			floats.AddConst(math.Log(unit), measured[c].logs[:])
		}
	}
	return measured
}

// classResponses carries what the probes measured of each class over to some of the worlds.
func (s *Scenario) classResponses(worlds []ranked, probes []probe, pool *classPool) []*Response {
	byClass := make([][]float64, len(s.classes))
	for _, i := range evenly(len(worlds), max(classTerms/len(s.classes), minWorlds)) {
		for c, response := range worlds[i].approximateClasses(s.traffic) {
			byClass[c] = append(byClass[c], math.Log(response))
		}
	}
	rng := random.New(s.seed, noiseStream)
	responses := make([]*Response, len(s.classes))
	for c, approximations := range byClass {
		var measured []measurement
		for _, p := range probes {
			if p.classes[c] != nil {
				measured = append(measured, *p.classes[c])
			}
		}
		if len(measured) == len(probes) {
			slices.Sort(approximations)
			slices.SortStableFunc(measured, func(a, b measurement) int { return cmp.Compare(a.approximation, b.approximation) })
			latencies, _ := correct(approximations, measured, rng)
			responses[c] = newResponse(latencies, tame)
		} else if h := pool.classes[c]; h != nil && h.n >= fewestTasks {
			responses[c] = newResponse(scaleUp(approximations, h, rng), tame)
		}
	}
	return responses
}

// scaleUp takes a rare class's responses to be in proportion to their approximation.
func scaleUp(logApproximations []float64, h *histogram, rng *rand.Rand) []Latency {
	// The metrics of n exponential times have relative errors from 1/√n to about this over √n.
	const spread = 2
	pooled := h.latency()
	latencies := make([]Latency, len(logApproximations))
	for i, x := range logApproximations {
		floats.ScaleTo(latencies[i][:], math.Exp(x)*jitter(spread/math.Sqrt(h.n), rng), pooled[:])
	}
	return latencies
}

// classesOfPasses summarises, for each class, the passes through a schedule that had any of its tasks.
func classesOfPasses(passes []passResult) []*Response {
	responses := make([]*Response, len(passes[0].classes))
	for c := range responses {
		var draws []Latency
		for _, p := range passes {
			if p.classes[c] != nil {
				draws = append(draws, *p.classes[c])
			}
		}
		if len(draws) >= min(fewestTasks, len(passes)) {
			responses[c] = newResponse(draws, stats.Summarize)
		}
	}
	return responses
}
