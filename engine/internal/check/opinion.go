package check

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/minheap"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// An opinion compares crowds within so many parts of each excerpt, and counts from some share of a queue's time.
type opinion struct {
	parts      int
	leastShare float64
}

// A slow drift in service raises the crowd too, so the first opinion looks within parts. But a pool that is full
// for a whole part shows nothing there, so the second looks across them, for more than a drift would explain.
var opinions = [...]opinion{{4, 0.05}, {1, 0.1}}

// secondOpinion returns, by queue, the share of its time that is booked as service and yet goes with the crowd. It is
// 0 unless that is clear and material, and always on a sample.
//
// It assumes no model. With no queueing left in them, service times do not depend on how many others a job found. So the two
// are rank-correlated, within each class and stretch of time. The share is what the mean exceeds that of the least crowded quarter by.
func secondOpinion(p *posterior.Posterior, excerpts []stretch, levels []Levels) []float64 {
	shares := make([]float64, len(p.Model.Queues))
	if !p.Path.Complete() {
		return shares
	}
	for q := range shares {
		for _, o := range opinions {
			if share := unexplained(groupsAt(p, q, excerpts, levels[q], o.parts)); share >= o.leastShare {
				shares[q] = max(shares[q], share)
			}
		}
	}
	return shares
}

// unexplained returns 0 unless services clearly rise with the crowd.
func unexplained(groups [][]sighting) float64 {
	var covariance, variance, excess, stayed float64
	for _, group := range groups {
		c, v := rankCovariance(group)
		covariance += c
		variance += v
		excess += excessOverCalm(group)
		for _, s := range group {
			stayed += s.stay
		}
	}
	if covariance <= clearScore*math.Sqrt(variance) {
		return 0
	}
	return excess / stayed
}

// A sighting is a finished job, and the crowd that it found.
type sighting struct{ crowd, service, stay float64 }

// groupsAt sorts a queue's jobs by class, level of service and stretch of time.
func groupsAt(p *posterior.Posterior, queue int, excerpts []stretch, levels Levels, parts int) (groups [][]sighting) {
	type key struct{ part, level, class int }
	classes := p.Trace.Label(trace.ClassLabel)
	outcomes := p.Trace.Label(trace.OutcomeLabel)
	for _, e := range excerpts {
		places := map[key]int{}
		var present minheap.Heap[struct{}]
		jobs := e.jobs[queue]
		for i, j := range jobs {
			for present.Min() <= j.arrival {
				present.Pop()
			}
			s := sighting{float64(present.Len()), p.Needed(int(j.index)), j.departure - j.arrival}
			present.Push(j.departure, struct{}{})
			if j.arrival < e.from || s.service <= 0 || outcomes.Is(int(j.task), trace.Timeout) || p.FreakAt(int(j.index)) != nil {
				continue
			}
			k := key{part: i * parts / len(jobs), level: levels.At(j.arrival)}
			if classes != nil {
				k.class = int(classes.Of[j.task])
			}
			if _, known := places[k]; !known {
				places[k] = len(groups)
				groups = append(groups, nil)
			}
			groups[places[k]] = append(groups[places[k]], s)
		}
	}
	return groups
}

// rankCovariance returns the sum of the products of centred ranks, and its variance if they are unrelated.
func rankCovariance(group []sighting) (covariance, variance float64) {
	if len(group) < 2 {
		return 0, 0
	}
	crowds := centredRanks(group, func(s sighting) float64 { return s.crowd })
	services := centredRanks(group, func(s sighting) float64 { return s.service })
	var xx, yy float64
	for i := range group {
		covariance += crowds[i] * services[i]
		xx += crowds[i] * crowds[i]
		yy += services[i] * services[i]
	}
	return covariance, xx * yy / float64(len(group)-1)
}

// centredRanks run from -1/2 to 1/2, and equal values share theirs.
func centredRanks(group []sighting, of func(sighting) float64) []float64 {
	sorted := make([]float64, len(group))
	for i, s := range group {
		sorted[i] = of(s)
	}
	slices.Sort(sorted)
	ranks := make([]float64, len(group))
	for i, s := range group {
		first, _ := slices.BinarySearch(sorted, of(s))
		end, _ := slices.BinarySearch(sorted, math.Nextafter(of(s), math.Inf(1)))
		ranks[i] = float64(first+end)/float64(2*len(group)) - 0.5
	}
	return ranks
}

// excessOverCalm returns the service of a group beyond what its least crowded quarter would have it need. It sorts the group.
func excessOverCalm(group []sighting) float64 {
	slices.SortStableFunc(group, func(a, b sighting) int { return cmp.Compare(a.crowd, b.crowd) })
	var all, calm, calmJobs float64
	for _, s := range group {
		all += s.service
		if s.crowd <= group[len(group)/4].crowd {
			calm += s.service
			calmJobs++
		}
	}
	return all - calm/calmJobs*float64(len(group))
}
