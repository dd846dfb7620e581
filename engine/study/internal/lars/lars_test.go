package lars

import (
	"math"
	"testing"
)

// With orthogonal covariates LARS shrinks each coefficient by the next one's size, so the
// sums of squares follow by hand. The noise here has a sum of squares of 8, so σ² is 8/5.
func TestOrthogonalCovariates(t *testing.T) {
	first := []float64{1, 1, 1, 1, -1, -1, -1, -1}
	second := []float64{1, 1, -1, -1, 1, 1, -1, -1}
	for _, c := range []struct{ a, b, want float64 }{
		{3, 1, (8+2*8)/1.6 + 2 - (8/1.6 + 4)},
		{3, 0.25, (8+2*0.5)/1.6 + 2 - (8/1.6 + 4)},
		{0.25, -3, (8+0.5+72)/1.6 - ((8+2*0.5)/1.6 + 2)},
	} {
		y := make([]float64, 8)
		for i := range y {
			y[i] = 7 + c.a*first[i] + c.b*second[i] + float64(1-2*(i%2))
		}
		if got := secondGain(first, second, y); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%+v: got %v", c, got)
		}
	}
	if got := secondGain(first, first, second); !math.IsInf(got, -1) {
		t.Errorf("equal covariates gave %v", got)
	}
}
