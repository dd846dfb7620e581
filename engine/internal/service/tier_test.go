package service

import (
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
)

// Reflection needs more jobs than the sampler's joint test has. So here each replicate draws the factors from
// their prior and the times from the factors, and a step must leave the spread of the factors about the data as it was.
func TestStepsOfTheFactorsKeepTheJointDistribution(t *testing.T) {
	const replicates, jobs = 3000, 40
	for _, family := range []Family{Exponential, Gamma, Lognormal, Mixture} {
		for _, step := range []Step{Draw, Reflect} {
			rng := random.New(1, 0)
			var sums, squares [3]float64
			var moved float64
			for range replicates {
				classes := []Learner{NewLearner(New(family, 1, 1.2), DefaultPrior()), NewLearner(New(family, 5, 0.5), DefaultPrior())}
				tier := NewTier(classes, []float64{1, 1}, true, DefaultPrior())
				prior := poolBelief(0, tier.LogScatter)
				x := 1e9
				for prior.LogDensity(x)-prior.LogDensity(0) < -rng.ExpFloat64() {
					x = prior.Spread * rng.NormFloat64() / math.Sqrt(random.Gamma(rng, 2)/2)
				}
				tier.Replicas[0].LogFactor, tier.Replicas[1].LogFactor = x, -x
				var seen float64
				for i := range 2 * jobs {
					replica, class := i%2, i/2%2
					s := classes[class].Rand(rng)
					tier.Add(rng, replica, class, s)
					seen += float64(1-2*replica) * (math.Log(s) + tier.Replicas[replica].LogFactor) / (2 * jobs)
				}
				tier.UpdateFactors(rng, step)
				y := tier.Replicas[0].LogFactor
				for i, change := range [...]float64{y - x, math.Abs(y) - math.Abs(x), math.Abs(y-seen) - math.Abs(x-seen)} {
					sums[i], squares[i] = sums[i]+change, squares[i]+change*change
				}
				moved += math.Abs(y-x) / replicates
			}
			for i := range sums {
				if z := sums[i] / math.Sqrt(squares[i]); !(math.Abs(z) < 4) || moved < 0.02 {
					t.Errorf("%v, step %d: statistic %d shifted by z = %.1f, in moves of %.3f", family, step, i, z, moved)
				}
			}
		}
	}
}

func TestATierLearnsEachClassAndReplica(t *testing.T) {
	rng := random.New(1, 0)
	truths := []Distribution{New(Gamma, 0.03, 0.4), New(Gamma, 1.5, 0.8), New(Gamma, 0.2, 0.5)}
	factors := []float64{1, 1, 2}
	classes := make([]Learner, len(truths))
	for c := range classes {
		classes[c] = NewLearner(New(Gamma, 0.3, 1), DefaultPrior())
	}
	tier := NewTier(classes, []float64{1, 1, 1}, false, DefaultPrior())
	times := make([]float64, 9000)
	for i := range times {
		times[i] = factors[i%3] * truths[i/3%3].Rand(rng)
	}
	for range 60 {
		tier.Forget()
		for c := range classes {
			classes[c].Forget()
		}
		for i, s := range times {
			tier.Add(rng, i%3, i/3%3, s/math.Exp(tier.Replicas[i%3].LogFactor))
		}
		for c := range classes {
			classes[c].Draw(rng)
		}
		tier.UpdateFactors(rng, Draw)
		tier.DrawPriors(rng)
	}
	for c := range classes {
		for r, factor := range factors {
			mean := classes[c].Mean() * math.Exp(tier.Replicas[r].LogFactor)
			if math.Abs(mean/factor/truths[c].Mean()-1) > 0.08 || math.Abs(classes[c].CV()/truths[c].CV()-1) > 0.08 {
				t.Errorf("class %d at replica %d has the mean %.3f and the cv %.2f", c, r, mean, classes[c].CV())
			}
		}
	}
	if mean, _ := tier.Overall(2); math.Abs(mean/(2*1.73/3)-1) > 0.08 {
		t.Errorf("the slow replica's mean is %.3f", mean)
	}
}
