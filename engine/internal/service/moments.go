package service

import "math"

// Moments are the sums over a sample of 1, s, log s and log² s: all that the
// likelihood of any family but the mixture depends on. Times may carry weights.
type Moments struct {
	N, Sum, SumLog, SumLogSquare float64
}

// Add adds another sample, each of its times with the given weight.
func (m *Moments) Add(other *Moments, weight float64) {
	m.N += weight * other.N
	m.Sum += weight * other.Sum
	m.SumLog += weight * other.SumLog
	m.SumLogSquare += weight * other.SumLogSquare
}

func (m *Moments) sums() *moments { return &moments{m.N, m.Sum, m.SumLog, m.SumLogSquare} }

// Likeliest returns the member of a family, other than the mixture, that
// maximises the likelihood of a sample that is not empty.
func Likeliest(family Family, m *Moments) Distribution {
	switch family {
	case Gamma:
		return New(Gamma, m.Sum/m.N, max(likeliestGammaCV(m.sums()), minCV))
	case Lognormal:
		cv := max(likeliestLognormalCV(m.sums()), minCV)
		return New(Lognormal, math.Exp(m.SumLog/m.N)*math.Sqrt(1+cv*cv), cv)
	case Mixture:
		panic("moments do not determine a mixture")
	case Auto, Exponential:
	}
	return New(Exponential, m.Sum/m.N, 1)
}

// LogLikelihood returns the sum of the log density over a sample. The
// distribution must not be a mixture.
func (d *Distribution) LogLikelihood(m *Moments) float64 {
	if d.family == Mixture {
		panic("moments do not determine a mixture")
	}
	return d.logLikelihoodByPart(&[2]moments{*m.sums()})
}
