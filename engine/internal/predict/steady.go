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
	rank  int     // of the world, by its approximation
	logs  Latency // of the metrics
	noise Latency // the variance of those, from two halves of the run
	jobs  float64
}

type ranked struct {
	*world
	logApproximation float64
}

// longRun returns the long-run latency in each stable world. It calls rough, if set,
// with each answer but the last.
func (s *Scenario) longRun(e Effort, work pace.Pace, rough func([]Latency)) ([]Latency, error) {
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
	probes := make([]probe, e.most)
	for done, count := 0, e.least; ; done, count = count, 2*count {
		err := inParallel(work, done, count, func(i int) (err error) {
			// Reversed bits spread any first 2^k evenly. The shift centres the first round in its strata.
			place := float64(bits.Reverse16(uint16(i)))/(1<<16) + 0.5/float64(e.least)
			rank := int((place - math.Floor(place)) * float64(len(worlds)))
			probes[i], err = s.probe(worlds[rank].world, e.jobs, i)
			probes[i].rank = rank
			return err
		})
		if err != nil {
			return nil, err
		}
		latencies, settled := correct(worlds, probes[:count], random.New(s.seed, noiseStream))
		var jobs float64
		for _, p := range probes {
			jobs += p.jobs
		}
		if settled || count == e.most || jobs > e.total {
			return latencies, nil
		}
		if rough != nil {
			rough(latencies)
		}
	}
}

func (s *Scenario) probe(w *world, jobs float64, number int) (p probe, err error) {
	c, err := w.plan(s.traffic, jobs)
	if err != nil {
		return p, err
	}
	rng := random.New(s.seed, firstRunStream+number)
	supplies := w.drawSupplies(rng)
	var halves [2]histogram
	for i := range halves {
		d := w.newDriver(s.traffic, supplies, rng)
		if err := d.run(&c, &halves[i]); err != nil {
			return p, err
		}
		p.jobs += float64(d.entered) * w.jobsPerTask
	}
	first, second := halves[0].latency(), halves[1].latency()
	halves[0].merge(&halves[1])
	for m, value := range halves[0].latency() {
		apart := math.Log(first[m] / second[m])
		p.logs[m] = math.Log(value)
		p.noise[m] = apart * apart / 4
	}
	return p, nil
}
