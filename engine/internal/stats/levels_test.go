package stats

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
)

var shapes = []service.Distribution{
	service.New(service.Exponential, 1, 1), service.New(service.Gamma, 1, 0.3), service.New(service.Lognormal, 1, 2),
	service.NewMixture([2]service.Part{{Weight: 0.97, Mean: 0.1, CV: 0.05}, {Weight: 0.03, Mean: 30, CV: 0.5}}),
	service.NewMixture([2]service.Part{{Weight: 0.85, Mean: 0.1, CV: 0.05}, {Weight: 0.15, Mean: 6, CV: 0.1}}),
}

func drawTimes(d *service.Distribution, n int, rng *rand.Rand) []float64 {
	times := make([]float64, n)
	for i := range times {
		times[i] = d.Rand(rng)
	}
	return times
}

func TestSteadySeriesSeldomChange(t *testing.T) {
	rng, alarms, series := random.New(1, 0), 0, 0
	for _, d := range shapes {
		for _, n := range []int{50, 300, 3000} {
			for range 200 {
				if series++; FindLevels(drawTimes(&d, n, rng)) != nil {
					alarms++
				}
			}
		}
	}
	t.Logf("%d alarms in %d series", alarms, series)
	if alarms > series/200 {
		t.Error("that is over 0.5%")
	}
}

func TestADeployAndAFaultAreFoundWhereTheyAre(t *testing.T) {
	rng := random.New(2, 0)
	for _, d := range shapes[:3] {
		for _, slow := range [][2]int{{1300, 3000}, {0, 700}, {1000, 1400}} {
			times := drawTimes(&d, 3000, rng)
			for i := slow[0]; i < slow[1]; i++ {
				times[i] *= 2.5
			}
			levels, found := FindLevels(times), false
			for _, l := range levels {
				found = found || math.Abs(float64(l.First-slow[0])) < 50 && math.Abs(float64(l.End-slow[1])) < 50 && math.Abs(l.Mean/2.5-1) < 0.3
			}
			if !found || len(levels) > 3 {
				t.Errorf("%v, slow in %v: %+v", d.Family(), slow, levels)
			}
		}
	}
}

func TestConstantAndShortSeriesHaveOneLevel(t *testing.T) {
	for _, times := range [][]float64{nil, {1, 9}, make([]float64, 500)} {
		if levels := FindLevels(times); levels != nil {
			t.Errorf("%d times: %+v", len(times), levels)
		}
	}
}
