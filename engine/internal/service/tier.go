package service

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/random"
)

// cvScatter is the SD of the logs by which the cvs of classes are expected to differ.
const cvScatter = 0.5

// A Tier is the service of several classes at some replicas: a job takes a draw from its class's
// distribution, times its replica's factor. The classes' means and cvs have a common prior, which is
// learnt, so that a rarely seen class is drawn towards the rest. It does not allocate.
type Tier struct {
	Classes  []Learner
	Replicas []Replica

	Means Pool
	// LogCV is the centre of the classes' log cvs.
	LogCV      float64
	LogCVPrior Belief
	// LogScatter is that of the spread of the replicas' log factors. It is learnt if they are Pooled.
	LogScatter      float64
	LogScatterPrior Belief
	Pooled          bool

	samples [][2]moments // by replica and then class, of the times over the replica's factor
	order   []int        // of the replicas, for pairing them
}

// A Replica is one queue of a tier. Scaling all factors would be the same as scaling all classes, so the
// sum of Weight * LogFactor over a tier stays 0.
type Replica struct{ LogFactor, Weight float64 }

// NewTier returns a tier whose replicas start alike. Each has a positive weight, which should follow its
// jobs. The classes' means are expected to differ by a factor of about e, around a centre with the given prior.
func NewTier(classes []Learner, weights []float64, pooled bool, prior Prior) Tier {
	t := Tier{
		Classes: classes, Pooled: pooled,
		LogCV: prior.LogCV.Centre, LogCVPrior: prior.LogCV, LogScatterPrior: replicaSpread,
		samples: make([][2]moments, len(weights)*len(classes)),
	}
	if pooled {
		t.LogScatter = replicaSpread.Centre
	}
	for r, weight := range weights {
		t.Replicas = append(t.Replicas, Replica{Weight: weight})
		t.order = append(t.order, r)
	}
	var members []*Learner
	for c := range classes {
		members = append(members, &classes[c])
	}
	t.Means = NewPool(members)
	t.Means.CentrePrior = prior.LogMean
	t.Means.LogSpreadPrior = Belief{Spread: 0.5}
	t.Means.LogSpread = 0
	t.Share()
	return t
}

// Share makes the tier each class's prior.
func (t *Tier) Share() {
	t.Means.Share()
	for c := range t.Classes {
		t.Classes[c].Prior.LogCV = Belief{Centre: t.LogCV, Spread: cvScatter}
	}
}

// Forget empties the replicas' samples. The classes must forget theirs too.
func (t *Tier) Forget() { clear(t.samples) }

// Add counts a job for its class and its replica. Its time is already over the replica's factor.
func (t *Tier) Add(rng *rand.Rand, replica, class int, s float64) {
	l := &t.Classes[class]
	part, own := l.measure(rng, s)
	l.sample[part].add(&own)
	t.sample(replica)[class][part].add(&own)
}

func (t *Tier) sample(replica int) [][2]moments {
	return t.samples[replica*len(t.Classes):][:len(t.Classes)]
}

// Overall returns the mean and the cv of a replica's service, for the mix of classes in its sample.
// With no sample they are those of the first class.
func (t *Tier) Overall(replica int) (mean, cv float64) {
	var jobs, sum, squares float64
	for c, parts := range t.sample(replica) {
		d := &t.Classes[c]
		n := parts[0].n + parts[1].n
		jobs += n
		sum += n * d.mean
		squares += n * d.mean * d.mean * (1 + d.cv*d.cv)
	}
	factor := math.Exp(t.Replicas[replica].LogFactor)
	if jobs == 0 {
		return factor * t.Classes[0].mean, t.Classes[0].cv
	}
	return factor * sum / jobs, math.Sqrt(max(squares*jobs/(sum*sum)-1, minCV*minCV))
}

// DrawPriors is the Gibbs step for what the classes and the replicas have in common.
func (t *Tier) DrawPriors(rng *rand.Rand) {
	t.Means.Draw(rng)
	t.drawLogCV(rng)
	if t.Pooled {
		t.LogScatter = random.Slice(rng, t.LogScatter, 1, func(x float64) float64 {
			// The factors have one degree of freedom fewer than there are replicas.
			sum := t.LogScatterPrior.LogDensity(x) + x
			for _, r := range t.Replicas {
				sum += poolBelief(0, x).LogDensity(r.LogFactor)
			}
			return sum
		})
	}
	t.Share()
}

// drawLogCV draws the mean of normal values that has a normal prior.
func (t *Tier) drawLogCV(rng *rand.Rand) {
	const each = 1 / (cvScatter * cvScatter)
	precision := 1 / (t.LogCVPrior.Spread * t.LogCVPrior.Spread)
	sum := precision * t.LogCVPrior.Centre
	for c := range t.Classes {
		l := &t.Classes[c]
		for _, i := range [...]int{shape, shape2} {
			if i < l.family.Parameters() {
				precision += each
				sum += each * l.at[i]
			}
		}
	}
	t.LogCV = sum/precision + rng.NormFloat64()/math.Sqrt(precision)
}

// UpdateFactors makes a step for the ratio of the factors in each of some random pairs of replicas. The
// samples are then out of date.
func (t *Tier) UpdateFactors(rng *rand.Rand, step Step) {
	for i := len(t.order) - 1; i > 0; i-- {
		k := rng.IntN(i + 1)
		t.order[i], t.order[k] = t.order[k], t.order[i]
	}
	for i := 1; i < len(t.order); i += 2 {
		p := pair{t, t.order[i-1], t.order[i]}
		p.update(rng, step)
	}
}

// A pair is two replicas. Its coordinate is the log of the first's factor over the second's.
type pair struct {
	*Tier
	first, second int
}

func (p *pair) update(rng *rand.Rand, step Step) {
	x := p.Replicas[p.first].LogFactor - p.Replicas[p.second].LogFactor
	jobs := min(p.jobs(p.first), p.jobs(p.second))
	switch {
	case step == Maximize && jobs > 0:
		x = p.likeliest()
	case step == Reflect && jobs >= minSampleToReflect:
		x = random.Reflect(rng, x, p.likeliest(), p.logPosterior)
	case step != Maximize:
		x = random.Slice(rng, x, 3/math.Sqrt(1+jobs), p.logPosterior)
	}
	p.Replicas[p.first].LogFactor, p.Replicas[p.second].LogFactor = p.logFactors(x)
}

func (t *Tier) jobs(replica int) (n float64) {
	for _, parts := range t.sample(replica) {
		n += parts[0].n + parts[1].n
	}
	return n
}

// logFactors returns those at the coordinate x, with the same weighted mean as now.
func (p *pair) logFactors(x float64) (first, second float64) {
	a, b := p.Replicas[p.first], p.Replicas[p.second]
	share := a.Weight / (a.Weight + b.Weight)
	centre := share*a.LogFactor + (1-share)*b.LogFactor
	return centre + (1-share)*x, centre - share*x
}

func (p *pair) logPosterior(x float64) float64 {
	first, second := p.logFactors(x)
	prior := poolBelief(0, p.LogScatter)
	return prior.LogDensity(first) + prior.LogDensity(second) + p.logLikelihood(x)
}

func (p *pair) logLikelihood(x float64) float64 {
	first, second := p.logFactors(x)
	return p.replicaLogLikelihood(p.first, first) + p.replicaLogLikelihood(p.second, second)
}

// likeliest maximises the likelihood, which is concave, by Newton's method. It starts from equal factors
// and not from the present ones, on which the centre of a reflection must not depend.
func (p *pair) likeliest() (x float64) {
	const steps, h, longest = 4, 0.01, 1
	for range steps {
		below, here, above := p.logLikelihood(x-h), p.logLikelihood(x), p.logLikelihood(x+h)
		x += min(max(h*(above-below)/(2*max(2*here-above-below, 1e-12)), -longest), longest)
	}
	return x
}

func (t *Tier) replicaLogLikelihood(replica int, logFactor float64) (sum float64) {
	shift := t.Replicas[replica].LogFactor - logFactor
	scale := math.Exp(shift)
	for c, parts := range t.sample(replica) {
		n := parts[0].n + parts[1].n
		if n == 0 {
			continue
		}
		parts[0].stretch(scale, shift)
		parts[1].stretch(scale, shift)
		sum += t.Classes[c].logLikelihoodByPart(&parts) + n*shift
	}
	return sum
}
