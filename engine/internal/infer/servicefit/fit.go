package servicefit

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/service"
)

var (
	allFamilies    = []service.Family{service.Exponential, service.Gamma, service.Lognormal, service.Mixture}
	simpleFamilies = allFamilies[:3]

	// minSample is the fewest service times for which a family is considered.
	minSample = [...]float64{service.Exponential: 0, service.Gamma: 4, service.Lognormal: 4, service.Mixture: 20}
)

const (
	// Steps of EM. Their number is fixed so that nearly equal samples get nearly
	// equal scores, which a test of convergence would not ensure.
	simpleSteps, mixtureSteps = 5, 25
	// partSpread is the SD of logs that one imaginary time adds to a mixture's
	// part, which keeps the part from collapsing onto a few real ones.
	partSpread = 0.05
)

// A part is a distribution with its share of a fit.
type part struct {
	service.Distribution
	weight float64
}

// A fit is a service distribution: one part, or the two of a mixture.
type fit struct {
	family service.Family
	parts  []part
	score  float64 // the log likelihood with outliers, less a penalty for parameters
}

// newFit returns the likeliest fit to the times assigned to each part.
func newFit(family service.Family, assigned [2]service.Moments) fit {
	if family != service.Mixture {
		return fit{family: family, parts: []part{{service.Likeliest(family, &assigned[0]), 1}}}
	}
	f := fit{family: family}
	for _, m := range assigned {
		m.SumLogSquare += partSpread * partSpread * min(m.N, 1)
		f.parts = append(f.parts, part{service.Likeliest(service.Lognormal, &m), m.N / (assigned[0].N + assigned[1].N)})
	}
	return f
}

func (f *fit) distribution() service.Distribution {
	if f.family != service.Mixture {
		return f.parts[0].Distribution
	}
	var parts [2]service.Part
	for i, p := range f.parts {
		parts[i] = service.Part{Weight: p.weight, Mean: p.Mean(), CV: p.CV()}
	}
	if parts[0].Mean > parts[1].Mean {
		parts[0], parts[1] = parts[1], parts[0]
	}
	return service.NewMixture(parts)
}

// shares returns the chance that a time in a bin came from each part, and its log
// density. If robust, the rest of the chance is that of an outlier.
func (f *fit) shares(b *bin, robust bool) (shares [2]float64, logDensity float64) {
	if robust && b.stray {
		return shares, b.logOutlier
	}
	top := math.Inf(-1)
	total := 0.0
	body := 1.0
	if robust {
		top = b.logOutlier
		body = 1 - OutlierShare
	}
	for i := range f.parts {
		shares[i] = f.parts[i].LogLikelihood(&b.blurred)
		top = max(top, shares[i])
	}
	if robust {
		total = math.Exp(b.logOutlier - top)
	}
	for i := range f.parts {
		shares[i] = body * f.parts[i].weight * math.Exp(shares[i]-top)
		total += shares[i]
	}
	return [2]float64{shares[0] / total, shares[1] / total}, top + math.Log(total)
}

// assign is the E step. It also returns the log likelihood.
func (h *histogram) assign(f *fit, robust bool) (assigned [2]service.Moments, logLikelihood float64) {
	for i := range h.bins {
		b := &h.bins[i]
		shares, logDensity := f.shares(b, robust)
		assigned[0].Add(&b.blurred, b.count*shares[0])
		assigned[1].Add(&b.blurred, b.count*shares[1])
		logLikelihood += b.count * logDensity
	}
	return assigned, logLikelihood + h.logWidth
}

// improve runs EM from an assignment. If robust, outliers have no say in the
// parameters. The score allows for them either way, and has Schwarz's penalty.
func (h *histogram) improve(family service.Family, assigned [2]service.Moments, robust bool) fit {
	const vanished = 1e-3
	f := newFit(family, assigned)
	steps := simpleSteps
	if family == service.Mixture {
		steps = mixtureSteps
	}
	for range steps {
		assigned, _ = h.assign(&f, robust)
		if assigned[0].N < vanished || assigned[len(f.parts)-1].N < vanished {
			break
		}
		f = newFit(family, assigned)
	}
	_, f.score = h.assign(&f, true)
	f.score -= float64(family.Parameters()) * (1 + math.Log(h.count)/2)
	return f
}

// fitFamily returns the best fit of a family. A mixture is started with its slow
// part above each of the given quantiles.
func (h *histogram) fitFamily(family service.Family, robust bool, splits ...float64) (best fit) {
	var trim float64
	if robust {
		trim = 2 * OutlierShare
	}
	if family != service.Mixture {
		return h.improve(family, [2]service.Moments{h.between(trim, 1-trim)}, robust)
	}
	for i, split := range splits {
		f := h.improve(family, [2]service.Moments{h.between(trim, split), h.between(split, 1-trim)}, robust)
		if i == 0 || f.score > best.score {
			best = f
		}
	}
	return best
}

// robustFit returns the best fit, among the families, to the times that are not outliers.
func (h *histogram) robustFit(families []service.Family) (best fit) {
	for i, family := range families {
		if h.count < minSample[family] {
			continue
		}
		if f := h.fitFamily(family, true, 0.25, 0.8); i == 0 || f.score > best.score {
			best = f
		}
	}
	return best
}
