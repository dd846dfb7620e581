package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func lognormal(rng *rand.Rand, mean, cv float64) float64 {
	sigma := math.Sqrt(math.Log1p(cv * cv))
	return mean * math.Exp(sigma*rng.NormFloat64()-sigma*sigma/2)
}

func TestShrunkIntervalsCoverAndBeatAverages(t *testing.T) {
	sizes := []int{1, 2, 3, 5, 10, 30, 100, 300}
	for _, scatter := range []float64{0.3, 1.5} {
		rng := rand.New(rand.NewPCG(1, 2))
		const sets = 2000
		covered := make([]float64, len(sizes))
		var shrunkError, plainError float64
		for range sets {
			groups := make([]Group, len(sizes))
			means := make([]float64, len(sizes))
			for i, n := range sizes {
				means[i] = math.Exp(scatter * rng.NormFloat64())
				cv := 0.4 + 0.6*rng.Float64()
				for range n {
					groups[i].Add(lognormal(rng, means[i], cv))
				}
			}
			shrunk := Shrink(groups, 1)
			for i, s := range shrunk {
				if math.Abs(math.Log(s.Mean/means[i])) <= 1.645*s.LogSD {
					covered[i] += 1.0 / sets
				}
			}
			shrunkError += math.Pow(math.Log(shrunk[0].Mean/means[0]), 2)
			plainError += math.Pow(math.Log(groups[0].Sum/means[0]), 2)
		}
		t.Logf("scatter %v: %.2f", scatter, covered)
		for i, share := range covered {
			// The smallest groups are over-covered where all means are alike, since that is not expected.
			if share < 0.85 || share > 0.95 && sizes[i] >= 10 {
				t.Errorf("scatter %v: intervals of groups of %d cover %.0f%%", scatter, sizes[i], 100*share)
			}
		}
		if shrunkError >= plainError {
			t.Errorf("scatter %v: a lone value errs by %.1f when shrunk, and by %.1f when not", scatter, shrunkError, plainError)
		}
	}
}

func TestAGroupUnlikeTheRestStaysSo(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	groups := make([]Group, 31)
	for i := range groups[:30] {
		for range 50 {
			groups[i].Add(lognormal(rng, 0.03, 0.5))
		}
	}
	groups[30].Add(5)
	groups[30].Add(6)
	shrunk := Shrink(slices.Concat(groups, []Group{{}}), 1)
	if got := shrunk[30].Mean; got < 4 || got > 7 {
		t.Errorf("two values of 5 and 6 get the mean %v", got)
	}
	if empty := shrunk[31]; math.Abs(math.Log(empty.Mean/0.03)) > 0.2 || empty.LogSD == 0 {
		t.Errorf("an empty group gets %+v", empty)
	}
}

func TestFreaksAreRareInAHeavyTailAndFoundWhenPlanted(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{40, 400, 4000} {
		const sets = 500
		alarms := 0
		values := make([]float64, n)
		for range sets {
			for i := range values {
				values[i] = lognormal(rng, 1, 3)
			}
			if !math.IsInf(Freaks(values), 1) {
				alarms++
			}
		}
		if alarms > sets/100 {
			t.Errorf("%d of %d samples of %d have a freak", alarms, sets, n)
		}
		for i := range values {
			values[i] = rng.ExpFloat64()
		}
		values[3], values[9] = 1000, 900
		if got := Freaks(values); got != 900 {
			t.Errorf("among %d, freaks begin at %v", n, got)
		}
	}
}
