// Package identify weighs the structures that a queue could have where its service times
// cannot be read off the log: when most tasks are hidden, or stamps are coarse.
//
// Each structure's evidence is then an integral over what is missing, which a [Judge]
// estimates. That is costly, so few are tried, and replicas are tried together.
package identify

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A Fit is the best that one structure can do for one queue.
type Fit struct {
	discipline.Structure
	Score     float64              // the log evidence
	Service   service.Distribution // of the stated family, or else of the best
	LogSD     float64              // the posterior SD of the log of its mean
	WaitShare float64              // of the observed jobs' response times

	// Once the survey is done:
	Weight float64 // its posterior probability
	// Plausible is set if the data alone do not tell it from the best, whatever the prior.
	Plausible bool
}

func (f *Fit) stands() bool { return f.Plausible || f.Weight >= minWeight }

// A Judge fits structures to queues.
type Judge interface {
	// Fit returns a fit for each of the queues.
	Fit(queues []int, s discipline.Structure) []Fit
	// Sizes returns the fewest FCFS servers that a queue's order of departures allows,
	// and a number so large that no job would wait.
	Sizes(queue int) (least, most int)
}

// A Standing is what the survey found for one queue.
type Standing struct {
	Fits []Fit // the likeliest first, with weights that add up to 1
	// AtLeast is, where the likeliest is a delay, the smallest pool that is not ruled out.
	AtLeast int
}

// Prior odds against a delay, for one server. They fall as 1/K.
var priorOdds = [...]float64{discipline.FCFS: 0.4, discipline.RSS: 0.4, discipline.PS: 0.15}

const (
	// tempering flattens the posterior, for the Monte Carlo error in each score.
	tempering = 1.5
	// alike is the prior chance that a tier's replicas all have the same structure.
	alike = 0.98
	// Under NoWaiting a pool is as good as a delay.
	NoWaiting = 0.005
	minWeight = 0.01
	// A plausible structure's evidence is at least a twentieth of the best.
	plausibleLoss = 3
)

// Run surveys the given queues of a model.
func Run(m *model.Model, queues []int, judge Judge) map[int]Standing {
	standings := map[int]Standing{}
	for _, replicas := range groups(m, queues) {
		s := search{judge: judge, queues: replicas}
		s.explore(m.Queues[replicas[0]])
		for i, q := range replicas {
			standings[q] = s.standing(i, m.Queues[q])
		}
	}
	return standings
}

// groups gathers the queues that have the same tier and stated facts.
func groups(m *model.Model, queues []int) (groups [][]int) {
	for _, q := range queues {
		a := &m.Queues[q]
		at := slices.IndexFunc(groups, func(group []int) bool {
			b := &m.Queues[group[0]]
			return a.Tier == b.Tier && a.Discipline == b.Discipline && a.Servers == b.Servers
		})
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], q)
	}
	return groups
}

// standing weighs the trials for the i-th of the replicas.
func (s *search) standing(i int, stated model.Queue) (st Standing) {
	together, _ := s.posterior(func(t *trial) float64 { return t.total() })
	alone, _ := s.posterior(func(t *trial) float64 { return t.fits[i].Score })
	share := s.chanceAlike()
	unfilled, best := -1, s.best().total()
	for k, t := range s.trials {
		f := t.fits[i]
		f.Weight = share*together[k] + (1-share)*alone[k]
		f.Plausible = f.Weight >= 5*minWeight || share > 0.5 && t.total() >= best-plausibleLoss
		if f.Discipline == discipline.FCFS && f.stands() && (st.AtLeast == 0 || f.Servers < st.AtLeast) {
			st.AtLeast = f.Servers
		}
		switch {
		case f.WaitShare >= NoWaiting:
			st.Fits = append(st.Fits, f)
		case unfilled < 0:
			unfilled, st.Fits = len(st.Fits), append(st.Fits, f)
		default:
			st.Fits[unfilled].Weight += f.Weight
			st.Fits[unfilled].Plausible = st.Fits[unfilled].Plausible || f.Plausible
		}
	}
	slices.SortStableFunc(st.Fits, func(a, b Fit) int { return cmp.Compare(b.Weight, a.Weight) })
	st.Fits = append(st.Fits[:1], slices.DeleteFunc(st.Fits[1:], func(f Fit) bool { return !f.stands() })...)
	var total float64
	for _, f := range st.Fits {
		total += f.Weight
	}
	for k := range st.Fits {
		st.Fits[k].Weight /= total
	}
	if best := &st.Fits[0]; best.WaitShare >= NoWaiting || stated.Servers > 0 || stated.Discipline.Unlimited() {
		st.AtLeast = 0
	} else if st.AtLeast == 0 {
		st.AtLeast = s.smallestUnfilled(i)
	}
	return st
}

// smallestUnfilled returns one more than the largest pool tried in which jobs would wait.
func (s *search) smallestUnfilled(i int) int {
	servers := s.least
	for _, t := range s.trials {
		if t.Discipline == discipline.FCFS && t.fits[i].WaitShare >= NoWaiting {
			servers = max(servers, t.Servers+1)
		}
	}
	return servers
}

// chanceAlike returns the posterior chance that the replicas share a structure.
func (s *search) chanceAlike() float64 {
	_, logOdds := s.posterior(func(t *trial) float64 { return t.total() })
	for i := range s.queues {
		_, alone := s.posterior(func(t *trial) float64 { return t.fits[i].Score })
		logOdds -= alone
	}
	return 1 / (1 + math.Exp(-logOdds)*(1-alike)/alike)
}

// posterior returns the trials' weights under a score, and the log of the evidence for them all.
func (s *search) posterior(score func(*trial) float64) (weights []float64, logEvidence float64) {
	top := math.Inf(-1)
	for k := range s.trials {
		top = max(top, score(&s.trials[k])/tempering)
	}
	var total, priors float64
	for k := range s.trials {
		prior := s.prior(s.trials[k].Structure)
		weights = append(weights, prior*math.Exp(score(&s.trials[k])/tempering-top))
		total, priors = total+weights[k], priors+prior
	}
	for k := range weights {
		weights[k] /= total
	}
	return weights, top + math.Log(total/priors)
}
