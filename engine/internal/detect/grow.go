package detect

import (
	"cmp"
	"math"
	"slices"
)

func (s *Search) tryPairsAndTiers() {
	byTier := make([][]int, len(s.tiers))
	for a, station := range s.stations {
		byTier[s.tiers[station.queue]] = append(byTier[s.tiers[station.queue]], a)
		for b := range a {
			if s.links[a][b] != (blocking{}) {
				s.Groups = append(s.Groups, Group{members: []int{b, a}})
			}
		}
	}
	s.wholeTiers = slices.DeleteFunc(byTier, func(tier []int) bool { return len(tier) < 3 })
	// A table that names no tiers may still be one.
	if all := s.fitting(nil, s.byStage(nil)); s.wholeTiers == nil && len(all) >= 3 && len(all) == len(s.stations) {
		s.wholeTiers = append(s.wholeTiers, slices.Sorted(slices.Values(all)))
	}
	for i, g := range s.Groups {
		s.Groups[i] = s.judge(g.members, s.links[g.members[0]][g.members[1]])
	}
	for _, tier := range s.wholeTiers {
		s.try(tier)
	}
}

// byStage returns the given stations, or else all, with the clearest stage first.
func (s *Search) byStage(stations []int) []int {
	sorted := slices.Clone(stations)
	for i := 0; stations == nil && i < len(s.stations); i++ {
		sorted = append(sorted, i)
	}
	slices.SortStableFunc(sorted, func(a, b int) int { return cmp.Compare(s.stations[b].stage.z(), s.stations[a].stage.z()) })
	return sorted
}

// fits reports whether a station may join a group.
func (s *Search) fits(members []int, station int) bool {
	return !slices.ContainsFunc(members, func(m int) bool { return m == station || !s.apart(m, station) })
}

// fitting adds to a group each of the stations that may join it.
func (s *Search) fitting(members, stations []int) []int {
	for _, station := range stations {
		if s.fits(members, station) {
			members = append(members, station)
		}
	}
	return members
}

// tryLarger judges the most promising groups of three or more among some stations.
func (s *Search) tryLarger(free []int) {
	staged := slices.DeleteFunc(s.byStage(free), func(m int) bool { return !s.stations[m].hasStage() || s.stations[m].stage.z() < 2 })
	promising := [][]int{s.fitting(nil, staged)}
	for order := range orders {
		promising = append(promising, s.grow(free, order))
	}
	for _, members := range promising {
		if len(members) > 2 {
			s.try(members)
		}
	}
}

// linkTo adds up the links between a station and a group.
func (s *Search) linkTo(members []int, station int) (b blocking) {
	for _, m := range members {
		b.add(s.links[m][station])
	}
	return b
}

// grow starts from the best pair, adds the station that is best linked to the group for as
// long as one may join, and returns the best group on the way. It treats links as
// independent, which is good enough for choosing.
func (s *Search) grow(free []int, order int) (best []int) {
	var members []int
	var total score
	for _, a := range free {
		for _, b := range free {
			if link := s.links[a][b][order]; link.z() > total.z() {
				members = []int{a, b}
				total = link
			}
		}
	}
	for bestZ := math.Inf(-1); members != nil; {
		if total.z() > bestZ {
			best = slices.Clone(members)
			bestZ = total.z()
		}
		next := -1
		link := score{}
		for _, station := range free {
			if l := s.linkTo(members, station)[order]; l.z() > link.z() && s.fits(members, station) {
				next = station
				link = l
			}
		}
		if next < 0 {
			break
		}
		members = append(members, next)
		total.add(link)
	}
	return best
}

// narrow returns the part of a found group that blocks itself clearly and the rest not at
// all, if there is one. Two hidden queues give all their members a stage.
func (s *Search) narrow(g Group) Group {
	order := byArrival
	if g.Held {
		order = byStart
	}
	part := s.grow(g.members, order)
	if len(part) == 0 || len(part) == len(g.members) {
		return g
	}
	var inside, across score
	for i, m := range part {
		inside.add(s.linkTo(part[:i], m)[order])
	}
	for _, m := range g.members {
		if !slices.Contains(part, m) {
			across.add(s.linkTo(part, m)[order])
		}
	}
	gap := (inside.sum/inside.variance - across.sum/across.variance) / math.Sqrt(1/inside.variance+1/across.variance)
	if gap > clearZ && across.z() < clearZ {
		if narrower := s.try(part); narrower.Found() {
			return narrower
		}
	}
	return g
}

// complete adds to a found group the stations that are clearly linked to it. A queue with
// little traffic can share the hidden one and still lower the group's z.
func (s *Search) complete(g Group, free []int) Group {
	members := slices.Clone(g.members)
	for _, station := range free {
		if link := s.linkTo(g.members, station); s.fits(members, station) && max(link[byArrival].z(), link[byStart].z()) > joinZ {
			members = append(members, station)
		}
	}
	if whole := s.try(members); whole.Found() {
		return whole
	}
	return g
}
