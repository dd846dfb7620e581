package detect

import (
	"math"
	"slices"
)

const (
	// Level bounds the chance that a whole search finds something where nothing is hidden.
	Level = 0.04
	// clearLevel is the p under which a find is more than a hint.
	clearLevel = 0.01
	// These are the shares of Level for all pairs, for all tiers, and for the rest.
	pairShare, tierShare, otherShare = 0.55, 0.25, 0.2
	statistics                       = 3 // of a group, of which the greatest counts

	// stageWeight and blockingWeight join two independent z into one. They are in the
	// ratio that simulation gives for a pair, and their squares add up to 1.
	stageWeight, blockingWeight = 0.92, 0.3919
	// leastStageEffect is the smallest log hazard ratio that counts as a stage. The
	// network's delay, which every log has, gives far less.
	leastStageEffect = 0.4
	// clearZ is the blocking that shows, by itself, that a stage is shared.
	clearZ = 2.33
)

// A Group is queues that might share a hidden one, with the evidence.
type Group struct {
	Queues []int // in the model, in its order
	Z      float64
	// LogP is the log of Z's p-value, raised for the search. It may be above 0.
	LogP float64
	// Held says that a job seems to keep its server while it is at the hidden queue.
	Held bool
	// ByStage says that the evidence is mostly of an unlogged stage at each queue, and
	// less of its being the same one.
	ByStage bool

	members  []int // stations
	blocking blocking
}

// Found reports whether the evidence is beyond chance.
func (g *Group) Found() bool { return g.LogP < math.Log(Level) }

// Clear reports whether it is well beyond chance.
func (g *Group) Clear() bool { return g.LogP < math.Log(clearLevel) }

// judge weighs the evidence for a group of stations.
func (s *Search) judge(members []int, b blocking) Group {
	g := Group{members: members, blocking: b}
	var stage score
	for _, m := range members {
		g.Queues = append(g.Queues, s.stations[m].queue)
		stage.add(s.stations[m].stage)
	}
	blocked := max(b[byArrival].z(), b[byStart].z())
	// Held servers leave no stage to see, and make the order of starts the one that counts.
	g.Z = blocked
	g.Held = stage.variance > 1 && stage.z() < blocked/2 && b[byStart].z() > 0.6*blocked
	if joint := stageWeight*stage.z() + blockingWeight*b[byArrival].z(); joint > g.Z && b[byArrival].z() > s.blockingToShare(members, stage) {
		g.Z = joint
		g.ByStage = blocked < clearZ
	}
	g.LogP = logTail(g.Z) + math.Log(statistics) - s.logShare(members)
	return g
}

// hasStage reports whether the station's own jobs hint at an unlogged queue. A stage that
// lets jobs overtake is a plain delay, such as a slow client.
func (s *station) hasStage() bool {
	return !s.overtaken && s.stage.variance > 0.2 && s.stage.z() > 1 && s.stage.sum > leastStageEffect*s.stage.variance
}

// blockingToShare returns the blocking z above which a stage at each member is taken to be
// one that they share. Queues can have a stage each, as slow clients give them. So the
// members must be the only ones to have it, and the more the data says about the stage,
// the more it must say about blocking.
func (s *Search) blockingToShare(members []int, stage score) float64 {
	var others score
	for i, station := range s.stations {
		member := slices.Contains(members, i)
		switch {
		case member && !station.hasStage():
			return math.Inf(1)
		case member || station.explained || !s.apart(i, members[0]):
		case station.hasStage() && station.stage.z() > 3:
			return math.Inf(1)
		default:
			others.add(station.stage)
		}
	}
	least := 0.0
	switch {
	case others.z() > 2 && others.sum > leastStageEffect*others.variance:
		return math.Inf(1)
	case others.variance < stage.variance/4: // nothing to compare with
		least = 1.645
	}
	return min(max(0.3*stage.z()-1.6, least), clearZ)
}

// logShare returns the log of a group's share of Level. Over all the groups that a search
// could name the shares add up to 1 at most, so Bonferroni's bound holds however it chose.
func (s *Search) logShare(members []int) float64 {
	size := len(members)
	n := len(s.stations)
	switch {
	case s.stated:
		return 0
	case size == 2:
		return math.Log(pairShare / float64(s.pairs))
	case slices.ContainsFunc(s.wholeTiers, func(tier []int) bool { return slices.Equal(tier, members) }):
		return math.Log(tierShare / float64(len(s.wholeTiers)))
	}
	// Sizes from 3 up have shares of 1/2, 1/6, 1/12 and so on.
	share := math.Log(otherShare / float64((size-1)*(size-2)))
	for i := range size {
		share -= math.Log(float64(n-i) / float64(i+1))
	}
	return share
}

// logTail returns the log of the chance that a standard normal exceeds z.
func logTail(z float64) float64 {
	if z > 30 {
		return -z*z/2 - math.Log(z*math.Sqrt(2*math.Pi))
	}
	return math.Log(math.Erfc(z/math.Sqrt2) / 2)
}
