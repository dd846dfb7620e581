package service

import (
	"math"
	"math/rand/v2"
)

// A Part is one lognormal component of a mixture.
type Part struct {
	Weight, Mean, CV float64
}

// mixture takes each of its two lognormal parts with that part's weight.
type mixture struct {
	parts      [2]Part
	densities  [2]lognormal
	logWeights [2]float64
}

// NewMixture returns the mixture of two parts whose weights add up to 1.
func NewMixture(parts [2]Part) Distribution {
	d := Distribution{family: Mixture, mixture: mixture{parts: parts}}
	var meanSquare float64
	for i, p := range parts {
		d.mixture.densities[i] = newLognormal(p.Mean, p.CV)
		d.mixture.logWeights[i] = math.Log(p.Weight)
		d.mean += p.Weight * p.Mean
		meanSquare += p.Weight * p.Mean * p.Mean * (1 + p.CV*p.CV)
	}
	d.cv = math.Sqrt(max(meanSquare/(d.mean*d.mean)-1, 0))
	return d
}

// Parts returns the parts of a mixture.
func (d *Distribution) Parts() [2]Part { return d.mixture.parts }

// balancedParts returns a fast and a slow part that each make up half of the
// mean, and that together have the given mean and cv.
func balancedParts(mean, cv float64) [2]Part {
	within := min(cv/2, 0.5)
	// With balanced means, E[s²]/mean² = (1 + within²) / (4 * fast * slow).
	fast := (1 + math.Sqrt(1-(1+within*within)/(1+cv*cv))) / 2
	slow := 1 - fast
	return [2]Part{{fast, mean / (2 * fast), within}, {slow, mean / (2 * slow), within}}
}

// logJoint returns the log density of a service time and of its coming from each part.
func (m *mixture) logJoint(logS float64) (first, second float64) {
	return m.logWeights[0] + m.densities[0].logDensityAtLog(logS),
		m.logWeights[1] + m.densities[1].logDensityAtLog(logS)
}

func (m *mixture) logDensity(s float64) float64 {
	first, second := m.logJoint(math.Log(s))
	return max(first, second) + math.Log1p(math.Exp(-math.Abs(first-second)))
}

func (m *mixture) logLikelihood(byPart *[2]moments) float64 {
	var sum float64
	for i := range byPart {
		sum += byPart[i].n*m.logWeights[i] + m.densities[i].logLikelihood(&byPart[i])
	}
	return sum
}

func (m *mixture) rand(rng *rand.Rand) float64 {
	if rng.Float64() < m.parts[0].Weight {
		return m.densities[0].rand(rng)
	}
	return m.densities[1].rand(rng)
}
