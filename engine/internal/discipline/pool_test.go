package discipline

import (
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
)

func TestAPoolGivesOutTheServerThatIsFreeFirst(t *testing.T) {
	rng := random.New(1, 0)
	for _, servers := range []int{1, 2, 3, 8} {
		pool := NewPool(servers)
		// The last is a server that never comes free.
		free := append(slices.Repeat([]float64{math.Inf(-1)}, servers), math.Inf(1))
		for job := range 200 {
			if pool.FirstFree() != free[0] || pool.SecondFree() != free[1] {
				t.Fatalf("job %d: got %v and %v, with the servers free at %v", job, pool.FirstFree(), pool.SecondFree(), free)
			}
			free[0] = float64(job + rng.IntN(10)) // few enough for ties
			pool.Take(free[0])
			slices.Sort(free)
		}
	}
}
