package partial

import (
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
)

// mixedNetwork has a task and a segment each second. One in ten is of the second class, and from the middle on the given share.
func mixedNetwork(seed uint64, later float64) *Network {
	rng := random.New(seed, 0)
	p := &Network{}
	for i := range 600 {
		j := Job{Arrival: float64(i), Last: true, Class: uint16(2 + rng.IntN(3))}
		if u := rng.Float64(); i < 300 && u < 0.1 || i >= 300 && u < later {
			j.Class = 1
		}
		p.Jobs = append(p.Jobs, j)
		p.Segments = append(p.Segments, Segment{Start: j.Arrival, End: j.Arrival + 1})
	}
	return p
}

func TestErasBeginWhereTheMixChanges(t *testing.T) {
	const sets = 200
	falseAlarms, found := 0, 0
	for seed := range uint64(sets) {
		falseAlarms += min(len(mixedNetwork(seed, 0.1).FindEras()), 1)
		if eras := mixedNetwork(seed, 0.5).FindEras(); len(eras) == 1 && math.Abs(eras[0]-300) < 40 {
			found++
		}
	}
	if 20*falseAlarms > sets || 10*found < 9*sets {
		t.Errorf("of %d sets, %d steady ones were cut, and %d changes were found", sets, falseAlarms, found)
	}
}
