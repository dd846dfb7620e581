package predict

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/random"
)

// An Effort says how much to simulate. Draws are doubled from least up to most, while the
// error of simulation is noticeable beside the doubt.
type Effort struct {
	jobs        float64 // in one run, at most
	least, most int
	total       float64 // jobs, after which no doubling starts
}

// The efforts: about 100,000 jobs, a million, and up to 16 million.
var (
	Glance = Effort{jobs: 6000, least: 8, most: 8}
	Look   = Effort{jobs: 30_000, least: 16, most: 16}
	Full   = Effort{jobs: 120_000, least: 16, most: 256, total: 8e6}
)

// A probe is the simulation of one world.
type probe struct {
	measurement
	classes []*measurement // nil for one that was too rare
	rank    int            // of the world, by its approximation
	jobs    float64
}

// A measurement is what one run shows of some tasks.
type measurement struct {
	approximation float64 // the log of their mean response, by the formulas
	logs          Latency // of the metrics
	noise         Latency // the variance of those, from two halves of the run
}

// measure merges the second half of a run into the first.
func measure(first, second *histogram, approximation float64) measurement {
	m := measurement{approximation: approximation}
	halves := [2]Latency{first.latency(), second.latency()}
	first.merge(second)
	for i, value := range first.latency() {
		apart := math.Log(halves[0][i] / halves[1][i])
		m.logs[i] = math.Log(value)
		m.noise[i] = apart * apart / 4
	}
	return m
}

type ranked struct {
	*world
	logApproximation float64
}

// longRun returns the long-run latency in each stable world. It calls rough, if set,
// with each answer but the last.
func (s *Scenario) longRun(e Effort, work pace.Pace, rough func(*Response)) (*Response, error) {
	var worlds []ranked
	for _, w := range s.worlds {
		if s.stable(w) {
			worlds = append(worlds, ranked{w, math.Log(w.approximate(s.traffic))})
		}
	}
	if worlds == nil {
		return nil, nil
	}
	slices.SortStableFunc(worlds, func(a, b ranked) int { return cmp.Compare(a.logApproximation, b.logApproximation) })
	approximations := make([]float64, len(worlds))
	for i, w := range worlds {
		approximations[i] = w.logApproximation
	}
	probes := make([]probe, e.most)
	pool := &classPool{classes: make([]*histogram, len(s.classes))}
	for done, count := 0, e.least; ; done, count = count, 2*count {
		err := inParallel(work, done, count, func(i int) (err error) {
			// Reversed bits spread any first 2^k evenly. The shift centres the first round in its strata.
			place := float64(bits.Reverse16(uint16(i)))/(1<<16) + 0.5/float64(e.least)
			rank := int((place - math.Floor(place)) * float64(len(worlds)))
			probes[i], err = s.probe(worlds[rank], e.jobs, i, pool)
			probes[i].rank = rank
			return err
		})
		if err != nil {
			return nil, err
		}
		var measured []measurement
		var jobs float64
		for _, p := range slices.SortedStableFunc(slices.Values(probes[:count]), func(a, b probe) int { return a.rank - b.rank }) {
			measured = append(measured, p.measurement)
			jobs += p.jobs
		}
		latencies, settled := correct(approximations, measured, random.New(s.seed, noiseStream))
		response := newResponse(latencies, tame)
		if s.byClass {
			response.classes = s.classResponses(worlds, probes[:count], pool)
		}
		if settled || count == e.most || jobs > e.total {
			return response, nil
		}
		if rough != nil {
			rough(response)
		}
	}
}

func (s *Scenario) probe(w ranked, jobs float64, number int, pool *classPool) (p probe, err error) {
	c, err := w.plan(s.traffic, jobs)
	if err != nil {
		return p, err
	}
	rng := random.New(s.seed, firstRunStream+number)
	supplies := w.drawSupplies(rng)
	var units []float64
	if s.byClass {
		units = w.approximateClasses(s.traffic)
	}
	var halves [2]*tally
	for i := range halves {
		halves[i] = newTally(units)
		d := w.newDriver(s.traffic, supplies, rng)
		if err := d.run(&c, halves[i]); err != nil {
			return p, err
		}
		p.jobs += float64(d.entered) * w.jobsPerTask
	}
	p.measurement = measure(halves[0].all, halves[1].all, w.logApproximation)
	if s.byClass {
		p.classes = pool.measure(halves)
	}
	return p, nil
}
