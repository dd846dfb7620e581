package predict

import (
	"math/rand/v2"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// noClass stands for that of a gap whose task is not known.
const noClass = -1

// A picker gives the tasks of one level their classes. A recorded task keeps its own as often as the
// shares allow, which keeps its bunching. The others go to the classes that then lack tasks.
type picker struct {
	stays []float64 // by class
	lacks []float64 // cumulative
}

func newPicker(m *levelMix, shares []float64) *picker {
	p := &picker{stays: make([]float64, len(shares)), lacks: m.tilted(shares)}
	for c, kept := range m.kept {
		p.stays[c] = p.lacks[c] / kept
		p.lacks[c] = max(p.lacks[c]-kept, 0)
	}
	floats.CumSum(p.lacks, p.lacks)
	return p
}

func (p *picker) pick(recorded int32, rng *rand.Rand) int32 {
	lacking := p.lacks[len(p.lacks)-1]
	if recorded != noClass && (lacking == 0 || rng.Float64() < p.stays[recorded]) {
		return recorded
	}
	u := rng.Float64() * lacking
	return int32(sort.Search(len(p.lacks)-1, func(c int) bool { return p.lacks[c] > u }))
}
