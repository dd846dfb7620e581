package stats

import "math"

// A Group is some positive values that have a mean of their own.
type Group struct {
	N, Sum, Squares float64
	// Expected is what sets this group's mean apart from the others' before its values are seen, as a
	// factor. 0 stands for 1.
	Expected float64
}

// Add counts a value.
func (g *Group) Add(x float64) {
	g.N++
	g.Sum += x
	g.Squares += x * x
}

// A Shrunk is the posterior of a group's mean, which is lognormal, and the spread of its values.
type Shrunk struct {
	Mean, LogSD float64 // the median, and the SD of the log
	CV          float64
}

const (
	// spreadWeight is how many values the spread of all groups counts for in one group's.
	spreadWeight = 4
	// usualCV is the spread of values where no group has two.
	usualCV = 0.7
	// tailFreedom is that of the Student's t by which groups differ, so that one unlike the rest stays so.
	tailFreedom = 4
)

// Shrink draws the mean and the spread of small groups towards those of the rest, by empirical Bayes.
//
// The log of a group's average is taken to be normal about the log of its mean, with the variance cv²/n.
// The logs of the means scatter as Student's t, whose scale is learnt, with guess counting for two groups.
// An empty group gets the prior. At least one must have a positive sum.
func Shrink(groups []Group, guess float64) []Shrunk {
	const steps, guessWeight = 30, 2
	shrunk := make([]Shrunk, len(groups))
	logs := make([]float64, len(groups))      // of the averages, over what was expected
	variances := make([]float64, len(groups)) // of those; 0 for an empty group
	widening := make([]float64, len(groups))  // the factor on the variance of the posterior
	pooled := pooledSpread(groups)
	var centre, seen float64
	for i, g := range groups {
		shrunk[i].CV = math.Sqrt(pooled)
		if !(g.Sum > 0) {
			continue
		}
		freedom := g.N - 1 + spreadWeight
		squaredCV := (g.squaredDeviations() + spreadWeight*pooled) / freedom
		shrunk[i].CV = math.Sqrt(squaredCV)
		variances[i] = max(math.Log1p(squaredCV/g.N), 1e-12)
		logs[i] = math.Log(g.Sum/g.N/g.factor()) + variances[i]/2
		// The spread is itself estimated, which Student allows for. With a skew it also errs low just when
		// the average does, which adds about skew²/n. A gamma's skew is twice its cv.
		widening[i] = (freedom+2)/freedom + min(4*squaredCV/(g.N+spreadWeight), 0.3)
		centre += logs[i]
		seen++
	}
	centre /= seen

	// Each step is one of EM. A t is a normal whose precision has a weight of its own.
	scatter := guess * guess
	weights := make([]float64, len(groups))
	for i := range weights {
		distance := logs[i] - centre
		weights[i] = (tailFreedom + 1) / (tailFreedom + distance*distance/scatter)
	}
	for range steps {
		var sum, total float64
		squares := guessWeight * guess * guess
		for i, variance := range variances {
			if variance == 0 {
				continue
			}
			prior := scatter / weights[i]
			own := prior / (prior + variance)
			distance := own * (logs[i] - centre)
			shrunk[i].Mean = math.Exp(centre+distance) * groups[i].factor()
			// The centre is in doubt too, by about scatter/seen.
			shrunk[i].LogSD = math.Sqrt(own*variance*widening[i] + (1-own)*(1-own)*min(scatter/seen, variance))
			expected := distance*distance + own*variance
			weights[i] = (tailFreedom + 1) / (tailFreedom + expected/scatter)
			squares += weights[i] * expected
			sum += logs[i] / (prior + variance)
			total += 1 / (prior + variance)
		}
		centre = sum / total
		scatter = squares / (seen + guessWeight)
	}
	for i, variance := range variances {
		if variance == 0 {
			shrunk[i].Mean = math.Exp(centre) * groups[i].factor()
			shrunk[i].LogSD = math.Sqrt(scatter * (1 + 1/seen))
		}
	}
	return shrunk
}

func (g *Group) factor() float64 {
	if g.Expected > 0 {
		return g.Expected
	}
	return 1
}

// squaredDeviations is relative to the group's average.
func (g *Group) squaredDeviations() float64 { return max(g.N*g.N*g.Squares/(g.Sum*g.Sum)-g.N, 0) }

// pooledSpread returns the squared cv that groups usually have. No group counts for more than a
// few dozen values, so that the commonest does not speak for all.
func pooledSpread(groups []Group) float64 {
	const most = 50
	sum, total := usualCV*usualCV, 1.0
	for _, g := range groups {
		if g.N > 1 && g.Sum > 0 {
			weight := min(g.N-1, most)
			sum += weight * g.squaredDeviations() / (g.N - 1)
			total += weight
		}
	}
	return sum / total
}

// Freaks returns the least of the few values, if any, that are so far above all others that they would
// move a mean or a spread by themselves. Otherwise it returns +Inf.
//
// A tail as heavy as a lognormal's with a cv of 3 has such a gap in under 1% of samples.
func Freaks(values []float64) float64 {
	const most, fewest, gap, overMean = 3, 30, 10, 100
	var top [most + 1]float64 // falling
	var rest float64
	for _, x := range values {
		rest += x
		for i := 0; x > top[most] && i <= most; i++ {
			if x > top[i] {
				top[i], x = x, top[i]
			}
		}
	}
	least := math.Inf(1)
	for k := 1; k <= most && len(values)-k >= fewest; k++ {
		rest -= top[k-1]
		if x := top[k-1]; top[k] > 0 && x >= gap*top[k] && x >= overMean*rest/float64(len(values)-k) {
			least = x
		}
	}
	return least
}
