package sampled

import (
	"testing"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
)

// The draws are independent, so their ESS is about the number that were looked at.
func TestAStopLooksAtBoundedDrawsAndIsRepeated(t *testing.T) {
	const queues, sweeps = 20, 20_000
	rng := random.New(1, 0)
	batch := &Batch{Draws: make([]float64, sweeps*queues*int(posterior.Quantities))}
	for i := range batch.Draws {
		batch.Draws[i] = rng.Float64()
	}
	var ess []float64
	for _, repeated := range []bool{false, true} {
		c := &Collector{
			Plan: &Plan{Tuning: 1}, Draws: posterior.NewDraws(queues, 1), limit: 2 * sweeps, nextCheck: 2 * sweeps,
			estimates: make([]posterior.Estimates, queues), snapshots: make([][]Snapshot, 1),
		}
		if repeated {
			c.StopAt(sweeps)
		}
		if err := c.Add(batch); err != nil {
			t.Fatal(err)
		}
		c.Stop()
		ess = append(ess, c.ESS)
	}
	most := float64(afterStop.total / queues)
	if ess[0] < most/2 || ess[0] > most || ess[1] != ess[0] {
		t.Errorf("the ESS of a stop and of its repeat are %v, with %v draws allowed", ess, most)
	}
}
