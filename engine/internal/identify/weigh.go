package identify

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
)

const (
	// MinWeight is the posterior probability under which a structure is dropped, unless it is plausible.
	MinWeight = 0.01
	// NotableWeight is that from which a structure matters by itself to a 90% interval.
	NotableWeight = 0.05
	// A structure is plausible if it is notable, or if its score is within this of the best: a twentieth of the evidence.
	plausibleLoss = 3
)

func (f *Fit) stands() bool { return f.Plausible || f.Weight >= MinWeight }

// weigh returns each replica's fits. Its posterior is a mixture: of that of all replicas together, by
// the chance that they are alike, and of its own.
func (s *search) weigh() [][]Fit {
	trials := s.trials()
	together, logOdds := s.posterior(trials, func(t *trial) float64 { return t.total })
	alone := make([][]float64, len(s.replicas))
	for i := range s.replicas {
		var logEvidence float64
		alone[i], logEvidence = s.posterior(trials, func(t *trial) float64 { return t.fits[i].Score })
		logOdds -= logEvidence
	}
	chanceAlike := 1 / (1 + math.Exp(-logOdds)*(1-alike)/alike)
	best := slices.MaxFunc(trials, byTotal).total

	found := make([][]Fit, len(s.replicas))
	for i := range s.replicas {
		fits := make([]Fit, len(trials))
		for k, t := range trials {
			f := t.fits[i]
			f.Weight = chanceAlike*together[k] + (1-chanceAlike)*alone[i][k]
			f.Plausible = f.Weight >= NotableWeight || chanceAlike > 0.5 && t.total >= best-plausibleLoss
			fits[k] = f
		}
		found[i] = s.standing(s.replicas[i], fits)
	}
	return found
}

// posterior returns the trials' weights under a score, and the log of the evidence for them all.
func (s *search) posterior(trials []*trial, score func(*trial) float64) (weights []float64, logEvidence float64) {
	top := math.Inf(-1)
	for _, t := range trials {
		top = max(top, score(t)/s.effort.tempering)
	}
	var total, priors float64
	for k, t := range trials {
		prior := s.prior(t)
		weights = append(weights, prior*math.Exp(score(t)/s.effort.tempering-top))
		total += weights[k]
		priors += prior
	}
	for k := range weights {
		weights[k] /= total
	}
	return weights, top + math.Log(total/priors)
}

// standing returns those of a queue's fits that stand, the likeliest first. They come the plainer first.
func (s *search) standing(queue int, all []Fit) []Fit {
	fits := s.mergeSameSplits(queue, all)
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(b.Weight, a.Weight) })
	fits = append(fits[:1], slices.DeleteFunc(fits[1:], func(f Fit) bool { return !f.stands() })...)
	Normalize(fits)
	for k := range fits {
		if s.unfilled != nil && fits[k].Discipline.Unlimited() {
			s.describeUnfilled(queue, k, fits, all)
		}
	}
	return fits
}

// mergeSameSplits gives the weight of each fit to the plainest that splits the jobs alike.
func (s *search) mergeSameSplits(queue int, fits []Fit) (merged []Fit) {
	heaviest := slices.MaxFunc(fits, func(a, b Fit) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
	for _, f := range fits {
		if !f.Plausible && f.Weight < heaviest*math.Exp(-negligible) {
			continue
		}
		same := slices.IndexFunc(merged, func(plainer Fit) bool { return s.judge.SameSplit(queue, &plainer, &f) })
		if same < 0 {
			merged = append(merged, f)
			continue
		}
		merged[same].Weight += f.Weight
		merged[same].Plausible = merged[same].Plausible || f.Plausible
	}
	return merged
}

// describeUnfilled says how large the pools are that the k-th fit stands for. If the
// discipline was stated, it names such a pool in place of a delay.
func (s *search) describeUnfilled(queue, k int, standing, all []Fit) {
	f := &standing[k]
	plainest := s.pools[0]
	servers := s.judge.Peak(queue, plainest.holds)
	f.AtLeast = servers
	if servers == 0 {
		_, servers = s.judge.Sizes(queue, plainest.holds)
		f.AtLeast = s.leastUnfilled(k == 0, standing, all)
	}
	if s.stated.Discipline != discipline.Auto {
		f.Structure = plainest.with(max(servers, f.AtLeast))
	}
}

// leastUnfilled bounds a pool whose peak is not known. The likeliest fit is what is reported, so its
// bound is the smallest pool that is not ruled out. Another's begins where the standing pools end.
func (s *search) leastUnfilled(likeliest bool, standing, all []Fit) int {
	if !likeliest {
		return slices.MaxFunc(standing, func(a, b Fit) int { return a.Servers - b.Servers }).Servers + 1
	}
	smallestStanding := math.MaxInt
	pastWaiting := s.least
	for _, f := range all {
		if poolOf(f.Structure) != s.pools[0] {
			continue
		}
		if f.stands() {
			smallestStanding = min(smallestStanding, f.Servers)
		}
		if f.WaitShare >= NoWaiting {
			pastWaiting = max(pastWaiting, f.Servers+1)
		}
	}
	if smallestStanding == math.MaxInt {
		return pastWaiting
	}
	return smallestStanding
}

// Normalize scales the fits' weights to add up to 1.
func Normalize(fits []Fit) {
	var total float64
	for _, f := range fits {
		total += f.Weight
	}
	for k := range fits {
		fits[k].Weight /= total
	}
}
