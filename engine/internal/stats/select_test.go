package stats

import (
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
)

func TestSelectAgreesWithSorting(t *testing.T) {
	rng := random.New(1, 0)
	for range 300 {
		values := make([]float64, 1+rng.IntN(500))
		step := math.Pow(10, float64(-rng.IntN(4)))
		for i := range values {
			values[i] = step * math.Floor(rng.ExpFloat64()/step)
		}
		sorted := slices.Sorted(slices.Values(values))
		for _, p := range []float64{0.5, 0.95, 1, 0, rng.Float64()} {
			if got, want := Select(values, p), Quantile(sorted, p); got != want {
				t.Fatalf("quantile %v of %d values is %v, want %v", p, len(values), got, want)
			}
		}
	}
}
