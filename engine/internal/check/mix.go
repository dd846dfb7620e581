package check

import (
	"math/rand/v2"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// fewestToResample is the service times that a class needs for its own to be replayed.
const fewestToResample = 30

// A mix is what the classes need at one queue. A nil one stands for jobs that are all alike.
type mix struct {
	work     []posterior.Work
	factors  []float64
	levels   map[int32]Levels
	jobs     []float64   // running totals, by class
	relative [][]float64 // by class, as in [subject]
}

func newMix(p *posterior.Posterior, queue int, byClass []ClassLevels) *mix {
	if p.Mix == nil {
		return nil
	}
	m := &mix{work: p.Mix.Work[queue], factors: p.Mix.Factors(queue), levels: levelsAt(queue, byClass)}
	m.relative = make([][]float64, len(m.work))
	var jobs float64
	for _, w := range m.work {
		jobs += w.Jobs
		m.jobs = append(m.jobs, jobs)
	}
	return m
}

// factor returns a class's mean service at a time, over that of all the queue's jobs.
func (m *mix) factor(class int32, time float64) float64 {
	if m == nil {
		return 1
	}
	if levels := m.levels[class]; levels != nil {
		return m.factors[class] * levels[levels.At(time)].Mean
	}
	return m.factors[class]
}

// drawClass draws that of a hidden job.
func (m *mix) drawClass(rng *rand.Rand) int32 {
	if m == nil {
		return 0
	}
	return int32(sort.SearchFloat64s(m.jobs, (1-rng.Float64())*m.jobs[len(m.jobs)-1]))
}

// drawRelative draws a service time over its class's mean: one of the class's own if enough are known.
func (m *mix) drawRelative(class int32, rng *rand.Rand) float64 {
	if own := m.relative[class]; len(own) >= fewestToResample {
		return own[rng.IntN(len(own))]
	}
	d := m.work[class].Distribution()
	return d.Rand(rng) / d.Mean()
}
