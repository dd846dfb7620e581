package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
)

const (
	minWeight = 0.01
	// Each candidate costs time and memory for every job, so a long record gets few.
	candidateJobs                = 2_000_000
	minCandidates, maxCandidates = 3, 20
)

// A candidate is one explanation of a queue's jobs.
type candidate struct {
	// Queue has the stated facts, the others settled, and the fitted distribution.
	Queue model.Queue
	// Weight is the posterior probability.
	Weight float64
	// AtLeast is the peak of jobs in service if the number of servers was free and
	// no job waited. Queue is then a delay, or has that many servers if its
	// discipline was stated. Otherwise AtLeast is 0.
	AtLeast int
	// Service is each job's service time, repaired to lie within its response.
	Service []float64
	// Sample is the positive service times to learn parameters from, never empty.
	// It lacks impossible jobs, and the odd time too short for the distribution.
	Sample []float64
	// Impossible counts the jobs that the queue cannot have produced.
	Impossible int
}

// candidatesOf returns the explanations of a sorted timeline of one or more jobs, best
// first. Their weights add up to 1; those under 1% are left out. Resolution is the
// step of the times, or 0 if unknown. Spans is by job, or nil if no task makes a call.
// The timeline's Service and Crowd are overwritten.
func candidatesOf(t *discipline.Timeline, spans []span, stated model.Queue, resolution float64) []candidate {
	all := newRecord(t, resolution)
	all.spans = spans
	var candidates []candidate
	for _, e := range weigh(all, stated) {
		inverted := all.invert(e.Structure)
		c := candidate{Queue: stated, Weight: e.weight, Service: all.repair(inverted)}
		c.Queue.SetStructure(e.Structure)
		if e.unfilled {
			c.AtLeast = all.peakOf(e.Holds)
		}
		sample, impossible := all.sample(inverted)
		distribution, shortest := all.ChooseDistribution(sample, stated.Family)
		sample, shrink := all.CleanSample(sample, shortest)
		c.Sample, c.Impossible = sample, impossible
		c.Queue.SetDistribution(distribution.Stretched(shrink, 1, 0))
		candidates = append(candidates, c)
	}
	return candidates
}

// weigh returns the structures that the stated facts allow and the data supports, best first.
func weigh(all *record, stated model.Queue) []explanation {
	if s, ok := statedStructure(stated, all); ok {
		return []explanation{{Structure: s, weight: 1}}
	}
	s := search{evidence: newEvidence(all), scores: map[discipline.Structure]float64{}}
	found := s.explore(stated, all)
	best := slices.MaxFunc(found, func(a, b explanation) int { return cmp.Compare(a.score, b.score) }).score
	for i := range found {
		found[i].weight = math.Exp(found[i].score - best)
	}
	found = normalize(s.mergeEqualSplits(found))
	slices.SortStableFunc(found, func(a, b explanation) int { return cmp.Compare(b.weight, a.weight) })
	kept, most := 1, min(max(candidateJobs/len(all.jobs), minCandidates), maxCandidates)
	for kept < min(len(found), most) && found[kept].weight >= minWeight {
		kept++
	}
	return normalize(found[:kept])
}

func normalize(found []explanation) []explanation {
	var total float64
	for _, e := range found {
		total += e.weight
	}
	for i := range found {
		found[i].weight /= total
	}
	return found
}
