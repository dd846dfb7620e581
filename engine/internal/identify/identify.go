// Package identify finds the structure of a queue: its discipline, its servers, and whether
// it holds them during calls.
//
// There is one search and one prior. Each way of fitting brings a [Judge], which says how well
// a structure explains the data, and how many structures it can afford to be asked about.
package identify

import (
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A Judge scores structures for the queues of one trace.
type Judge interface {
	// Effort says how thorough a search it can afford.
	Effort() Effort
	// Knows reports whether it can score a discipline.
	Knows(discipline.Kind) bool
	// CallShare returns the time for which a queue's requests were away in calls, over their
	// time at the queue. It is 0 if the judge cannot score servers that are held meanwhile.
	CallShare(queue int) float64
	// Peak returns the most servers that could have been busy at once, or 0 if the data do not show it.
	Peak(queue int, holds bool) int
	// Sizes returns the fewest servers that the order of departures allows if jobs start in
	// order, and the most with which a job would still have waited now and then.
	Sizes(queue int, holds bool) (least, most int)
	// Score returns a fit for each of the queues. Once its pace has stopped, they mean nothing.
	Score(queues []int, s discipline.Structure) []Fit
	// SameSplit reports whether two fits split a queue's jobs alike. The first is the plainer, and both have weights.
	SameSplit(queue int, a, b *Fit) bool
}

// A Fit is the best that one structure can do for one queue.
type Fit struct {
	discipline.Structure
	Score float64 // the log evidence, less any constant of the queue's

	// A judge sets these if its fitter needs them.
	Service   service.Distribution // of the stated family, or else of the best
	LogSD     float64              // the posterior SD of the log of its mean
	WaitShare float64              // of the observed jobs' response times

	// The search sets these.
	Weight float64 // its posterior probability
	// Plausible is set if the data alone do not tell it from the best, whatever the prior.
	Plausible bool
	// AtLeast is set if it stands for every pool of so many servers or more, in which no job waits.
	AtLeast int
}

// Search returns, for each of some replicas, the fits that the data leave standing: the likeliest
// first, with weights that add up to 1. The replicas have the same stated facts, and are tried
// together. It returns nil if the pace stops it.
func Search(stated model.Queue, replicas []int, judge Judge, p pace.Pace) [][]Fit {
	s := search{judge: judge, effort: judge.Effort(), pace: p, stated: stated, replicas: replicas}
	s.explore()
	if p.Stopped() {
		return nil
	}
	return s.weigh()
}

// SearchTiers searches some queues of a model, each with the others of its tier that have the same
// stated facts. The result is by queue of the model, and nil for those that were not searched.
func SearchTiers(m *model.Model, queues []int, judge Judge, p pace.Pace) [][]Fit {
	found := make([][]Fit, len(m.Queues))
	groups := groupReplicas(m, queues)
	for i, replicas := range groups {
		for k, fits := range Search(m.Queues[replicas[0]], replicas, judge, p.Nth(i, len(groups))) {
			found[replicas[k]] = fits
		}
	}
	return found
}

func groupReplicas(m *model.Model, queues []int) (groups [][]int) {
	type facts struct {
		tier      string
		structure discipline.Structure
	}
	places := map[facts]int{}
	for _, q := range queues {
		key := facts{m.Queues[q].Tier, m.Queues[q].Structure()}
		if _, known := places[key]; !known {
			places[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[places[key]] = append(groups[places[key]], q)
	}
	return groups
}
