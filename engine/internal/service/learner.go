package service

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/random"
)

// moments are the sufficient statistics of every family but the mixture, and of
// each part of that.
type moments struct {
	n, sum, sumLog, sumLogSquare float64
}

func (m *moments) add(other *moments) {
	m.n += other.n
	m.sum += other.sum
	m.sumLog += other.sumLog
	m.sumLogSquare += other.sumLogSquare
}

// stretch multiplies every time by a factor, whose log is also given.
func (m *moments) stretch(factor, logFactor float64) {
	m.sum *= factor
	m.sumLogSquare += logFactor * (2*m.sumLog + m.n*logFactor)
	m.sumLog += m.n * logFactor
}

// A point is a distribution's parameters, in coordinates that are nearly
// independent in the posterior. The map from them to the quantities of a Prior is
// a shear, so no Jacobian enters.
type point [5]float64

const (
	location  = iota // log mean; for a lognormal or a mixture's fast part, the mean of logs
	shape            // log cv
	location2        // the same two for a mixture's slow part
	shape2
	slowOdds
)

// dimensions is the number of coordinates that each family uses.
var dimensions = [...]int{Exponential: 1, Gamma: 2, Lognormal: 2, Mixture: 5}

// Parameters returns the number of parameters of a family.
func (f Family) Parameters() int { return dimensions[f] }

const (
	// minCV keeps the posterior proper when all service times are equal.
	minCV = 1e-3
	// Reflection needs a posterior that is symmetric about the likeliest point.
	minSampleToReflect = 30
)

// A Learner updates a distribution from a sample of its service times. It does
// not allocate.
type Learner struct {
	Distribution
	Prior Prior

	at     point
	sample [2]moments // a mixture's by part; otherwise only the first is used
}

// NewLearner returns a learner with an empty sample, at the distribution start.
func NewLearner(start Distribution, prior Prior) Learner {
	l := Learner{Distribution: start, Prior: prior}
	switch start.family {
	case Lognormal:
		l.at = point{start.lognormal.mu, math.Log(start.cv)}
	case Mixture:
		fast := 0
		slow := 1
		m := &start.mixture
		if m.parts[0].Mean > m.parts[1].Mean {
			fast = 1
			slow = 0
		}
		l.at = point{
			m.densities[fast].mu, math.Log(m.parts[fast].CV),
			m.densities[slow].mu, math.Log(m.parts[slow].CV),
			m.logWeights[slow] - m.logWeights[fast],
		}
	case Auto, Exponential, Gamma:
		l.at = point{math.Log(start.mean), math.Log(start.cv)}
	}
	l.at[shape] = max(l.at[shape], math.Log(minCV))
	l.at[shape2] = max(l.at[shape2], math.Log(minCV))
	l.Distribution = l.distributionAt(&l.at)
	return l
}

// Forget empties the sample.
func (l *Learner) Forget() { l.sample = [2]moments{} }

// Add puts a positive service time into the sample. For a mixture it draws the
// part that the time came from, so forget and add the sample before each update.
func (l *Learner) Add(rng *rand.Rand, s float64) {
	if l.family == Exponential { // the commonest case, without the call
		l.sample[0].n++
		l.sample[0].sum += s
		return
	}
	part, own := l.measure(rng, s)
	l.sample[part].add(&own)
}

// measure returns the part of the sample that a time belongs to, and those of its moments that the family needs.
func (l *Learner) measure(rng *rand.Rand, s float64) (part int, own moments) {
	if l.family == Exponential {
		return 0, moments{n: 1, sum: s}
	}
	logS := math.Log(s)
	if l.family == Mixture {
		if fast, slow := l.mixture.logJoint(logS); rng.Float64()*(1+math.Exp(fast-slow)) < 1 {
			part = 1
		}
	}
	return part, moments{1, s, logS, logS * logS}
}

// A Step is a way of updating parameters from a sample: that of [Learner.Draw], [Learner.Reflect] or [Learner.Maximize].
type Step uint8

// The steps.
const (
	Draw Step = iota
	Reflect
	Maximize
)

// Update makes a step.
func (l *Learner) Update(rng *rand.Rand, step Step) {
	switch step {
	case Draw:
		l.Draw(rng)
	case Reflect:
		l.Reflect(rng)
	case Maximize:
		l.Maximize()
	}
}

// Draw is the Gibbs step: it leaves the posterior given the sample invariant.
// For an exponential under the paper's prior the draw is exact.
func (l *Learner) Draw(rng *rand.Rand) {
	if l.family == Exponential && math.IsInf(l.Prior.LogMean.Spread, 1) {
		l.at[location] = math.Log(l.sample[0].sum / random.Gamma(rng, l.sample[0].n))
	} else {
		for i := range l.family.Parameters() {
			l.slice(rng, i)
		}
	}
	l.Distribution = l.distributionAt(&l.at)
}

// Reflect is an over-relaxed Gibbs step. It adds no randomness to a large
// sample's posterior, so the sample must change between calls.
func (l *Learner) Reflect(rng *rand.Rand) {
	centre := l.likeliest()
	for i := range l.family.Parameters() {
		if l.sampleSize(i) < minSampleToReflect {
			l.slice(rng, i)
			continue
		}
		l.at[i] = random.Reflect(rng, l.at[i], centre[i], func(x float64) float64 { return l.logPosterior(i, x) })
	}
	l.Distribution = l.distributionAt(&l.at)
}

// Maximize is the M step of EM: it moves to the maximum of the likelihood.
// A parameter that the sample is too small to estimate stays where it is.
func (l *Learner) Maximize() {
	best := l.likeliest()
	for i := range l.family.Parameters() {
		if n := l.sampleSize(i); n >= 2 || n == 1 && i != shape && i != shape2 {
			l.at[i] = best[i]
		}
	}
	l.Distribution = l.distributionAt(&l.at)
}

func (l *Learner) slice(rng *rand.Rand, i int) {
	width := 3 / math.Sqrt(1+l.sampleSize(i))
	l.at[i] = random.Slice(rng, l.at[i], width, func(x float64) float64 { return l.logPosterior(i, x) })
}

// sampleSize returns the number of service times that inform coordinate i.
func (l *Learner) sampleSize(i int) float64 {
	if i == slowOdds {
		return min(l.sample[0].n, l.sample[1].n)
	}
	return l.sample[i/2].n
}

// likeliest returns the point that maximises the likelihood of the sample.
func (l *Learner) likeliest() point {
	first, second := &l.sample[0], &l.sample[1]
	logCV := func(cv float64) float64 { return math.Log(max(cv, minCV)) }
	switch l.family {
	case Gamma:
		return point{math.Log(first.sum / first.n), logCV(likeliestGammaCV(first))}
	case Lognormal, Mixture:
		return point{
			first.sumLog / first.n, logCV(likeliestLognormalCV(first)),
			second.sumLog / second.n, logCV(likeliestLognormalCV(second)),
			math.Log(second.n / first.n),
		}
	case Auto, Exponential:
	}
	return point{math.Log(first.sum / first.n)}
}

func (l *Learner) distributionAt(p *point) Distribution {
	lognormalPart := func(weight, mu, logCV float64) Part {
		cv := math.Exp(logCV)
		return Part{weight, math.Exp(mu) * math.Sqrt(1+cv*cv), cv}
	}
	switch l.family {
	case Lognormal:
		part := lognormalPart(1, p[location], p[shape])
		return New(Lognormal, part.Mean, part.CV)
	case Mixture:
		slow := 1 / (1 + math.Exp(-p[slowOdds]))
		return NewMixture([2]Part{lognormalPart(1-slow, p[location], p[shape]), lognormalPart(slow, p[location2], p[shape2])})
	case Auto, Exponential, Gamma:
	}
	return New(l.family, math.Exp(p[location]), math.Exp(p[shape]))
}

// logPosterior returns the log posterior, less a constant, with coordinate i at x.
func (l *Learner) logPosterior(i int, x float64) float64 {
	p := l.at
	p[i] = x
	if min(p[shape], p[shape2]) < math.Log(minCV) {
		return math.Inf(-1)
	}
	d := l.distributionAt(&p)
	sum := l.Prior.LogMean.LogDensity(math.Log(d.mean))
	switch l.family {
	case Gamma, Lognormal:
		sum += l.Prior.LogCV.LogDensity(p[shape])
	case Mixture:
		logRatio := math.Log(d.mixture.parts[1].Mean / d.mixture.parts[0].Mean)
		if logRatio < 0 {
			return math.Inf(-1)
		}
		sum = sum + l.Prior.LogCV.LogDensity(p[shape]) + l.Prior.LogCV.LogDensity(p[shape2]) +
			l.Prior.SlowOdds.LogDensity(p[slowOdds]) + l.Prior.LogRatio.LogDensity(logRatio)
	case Auto, Exponential:
	}
	return sum + d.logLikelihoodByPart(&l.sample)
}

// logLikelihoodByPart is that of a sample as a [Learner] holds it.
func (d *Distribution) logLikelihoodByPart(sample *[2]moments) float64 {
	switch d.family {
	case Gamma:
		return d.gamma.logLikelihood(&sample[0])
	case Lognormal:
		return d.lognormal.logLikelihood(&sample[0])
	case Mixture:
		return d.mixture.logLikelihood(sample)
	case Auto, Exponential:
	}
	return d.exponential.logLikelihood(&sample[0])
}
