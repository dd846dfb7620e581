package posterior

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/identify"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// Alternatives holds, by queue, the structures that a search left standing. Chains run
// under the likeliest alone, and what they report is then mixed with the others.
type Alternatives [][]identify.Fit

// z90 is the half-width of a normal distribution's central 90%.
const z90 = 1.645

// Settle gives each queue that was searched the facts of its likeliest structure.
func (a Alternatives) Settle(m *model.Model) {
	for q, fits := range a {
		if fits != nil {
			m.Queues[q].SetStructure(fits[0].Structure)
			m.Queues[q].SetDistribution(fits[0].Service)
		}
	}
}

// mix returns a draw under a structure that is picked by weight, given the draw under the
// likeliest. The key decides the pick. Utilisation and cv stay those of the likeliest.
func (a Alternatives) mix(queue int, key uint64, quantity Quantity, draw []float64) float64 {
	if a == nil || len(a[queue]) < 2 || quantity != MeanService && quantity != MeanWait {
		return draw[quantity]
	}
	source := rand.NewPCG(key, uint64(queue))
	fits := a[queue]
	uniform := func() float64 { return (float64(source.Uint64()>>11) + 0.5) / (1 << 53) }
	u := uniform()
	for k := 1; k < len(fits); k++ {
		f := &fits[k]
		u -= f.Weight
		if u >= 0 {
			continue
		}
		if quantity == MeanWait {
			return f.WaitShare * (draw[MeanWait] + draw[MeanService])
		}
		return meanUnder(f, &fits[0], draw[MeanService], math.Sqrt2*math.Erfinv(2*uniform()-1))
	}
	return draw[quantity]
}

// meanUnder carries a draw of the mean service from the likeliest structure over to another.
// A standard normal z supplies the doubt that the other has beyond the likeliest's.
func meanUnder(other, likeliest *identify.Fit, mean, z float64) float64 {
	moreSD := math.Sqrt(max(other.LogSD*other.LogSD-likeliest.LogSD*likeliest.LogSD, 0))
	return mean * other.Service.Mean() / likeliest.Service.Mean() * math.Exp(moreSD*z)
}

// Blend lists the candidates, and mixes them into the splits and the course. Under another
// structure than the likeliest, only the share of time spent waiting is known. Intervals
// are widened to span every plausible structure: the prior is too rough to exclude one.
func (a Alternatives) Blend(p *Posterior) {
	for q, standing := range a {
		if standing == nil {
			continue
		}
		p.AtLeast[q] = standing[0].AtLeast
		p.Candidates[q] = nil
		var meanService float64
		for _, f := range standing {
			meanService += f.Weight * f.Service.Mean()
		}
		e := &p.Estimates[q]
		for _, f := range standing {
			wait := f.WaitShare * (e[MeanWait].Mean + e[MeanService].Mean)
			if f.Discipline.Unlimited() || f.AtLeast > 0 {
				wait = 0
			}
			service := e[MeanService].Mean * f.Service.Mean() / meanService
			p.Candidates[q] = append(p.Candidates[q], Candidate{f.Structure, f.Weight, service, wait})
			if len(standing) > 1 && f.Plausible {
				e[MeanService].span(service*math.Exp(-z90*f.LogSD), service*math.Exp(z90*f.LogSD))
				e[MeanWait].span(wait, wait)
			}
		}
		// The model is that of the likeliest structure, and so must its mean be.
		if named := &p.Model.Queues[q]; named.Mean > 0 {
			d := named.Distribution()
			named.SetDistribution(d.Stretched(p.Candidates[q][0].MeanService/d.Mean(), 1, 0))
		}
		for i := q * p.Bins.Count; i < (q+1)*p.Bins.Count; i++ {
			s := a.blendSplit(q, Split{Wait: float64(p.Course.Wait[i]), Service: float64(p.Course.Service[i])})
			p.Course.Wait[i] = float32(s.Wait)
			p.Course.Service[i] = float32(s.Service)
		}
	}
	if split := p.Splits; split != nil && a != nil {
		p.Splits = func(job int) Split { return a.blendSplit(int(p.Trace.Jobs[job].Queue), split(job)) }
	}
}

func (e *Estimate) span(low, high float64) {
	e.Low = min(e.Low, low)
	e.High = max(e.High, high)
}

func (a Alternatives) blendSplit(queue int, s Split) Split {
	response := s.Wait + s.Service
	own := s.Wait
	for k, f := range a[queue] {
		if k == 0 {
			continue
		}
		wait := f.WaitShare * response
		s.Wait += f.Weight * (wait - own)
		if f.Plausible {
			s.WaitLow = min(s.WaitLow, wait)
			s.WaitHigh = max(s.WaitHigh, wait)
		}
	}
	s.Service = response - s.Wait
	return s
}
