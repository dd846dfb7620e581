// Package detect finds queues that wait for something that they share and a trace does
// not show. A [Search] names them, assuming nothing about the distribution of service,
// and [Search.Size] fits the hidden queue.
package detect

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

const (
	// joinZ is the blocking between a queue and a found group at which it joins the group.
	joinZ = 3.5
	// leastOverlap is the variance of a pair's score, about a fifth of its jobs that
	// overlap, below which the pair says nothing.
	leastOverlap = 1
)

// A Search is the outcome of [Screen].
type Search struct {
	*excerpt
	Found  []Group // no two with a queue in common, the clearest first
	Groups []Group // all that were judged: those found, and then the best first
	// Stopped says that the pace ended the search, which then has no groups.
	Stopped bool

	stated     bool // one group is tested
	posterior  *posterior.Posterior
	pace       pace.Pace
	scorer     scorer
	links      [][]blocking // of each pair of stations
	pairs      int
	wholeTiers [][]int // those of three stations or more
}

// Screen searches a fit of complete data for groups of queues that share a hidden one.
// If group is not nil it tests those queues alone. It draws nothing
// at random.
func Screen(p *posterior.Posterior, group []int, work pace.Pace) *Search {
	s := &Search{excerpt: newExcerpt(p, group), stated: group != nil, posterior: p, pace: work}
	for i, station := range s.stations {
		if s.advance(0.2 * float64(i) / float64(len(s.stations))) {
			station.prepare()
		}
	}
	s.link()
	if s.pairs > 0 && !s.Stopped {
		s.search()
	}
	if s.Stopped {
		s.Found = nil
		s.Groups = nil
	}
	return s
}

// Testable returns the number of queues that were not omitted.
func (s *Search) Testable() int { return len(s.stations) }

// Compared returns the number of queues that are in a group that was judged.
func (s *Search) Compared() int {
	var members []int
	for _, g := range s.Groups {
		members = append(members, g.members...)
	}
	slices.Sort(members)
	return len(slices.Compact(members))
}

// Comparable reports whether any two testable queues are not caller and callee.
func (s *Search) Comparable() bool {
	for a := range s.stations {
		for b := range a {
			if s.apart(a, b) {
				return true
			}
		}
	}
	return false
}

func (s *Search) advance(done float64) bool {
	s.Stopped = s.Stopped || !s.pace.Reach(done)
	return !s.Stopped
}

// link scores every pair of stations.
func (s *Search) link() {
	n := len(s.stations)
	for a, station := range s.stations {
		s.links = append(s.links, make([]blocking, n))
		for b := range a {
			if !s.stated && !s.apart(a, b) || !s.advance(0.2+0.5*float64(a*a+2*b)/float64(n*n)) {
				continue
			}
			link := s.blockingOf(station, []int{b})
			link.add(s.blockingOf(s.stations[b], []int{a}))
			if link[byArrival].variance >= leastOverlap {
				s.links[a][b] = link
				s.links[b][a] = link
				s.pairs++
			}
		}
	}
}

func (s *Search) blockingOf(station *station, others []int) blocking {
	s.scorer.reset(station)
	for _, other := range others {
		if s.stations[other] != station && (len(others) == 1 || s.advance(0.7)) {
			s.scorer.add(station, s.stations[other])
		}
	}
	return s.scorer.blocking(station)
}

// try judges a group, unless it has been judged.
func (s *Search) try(members []int) Group {
	members = slices.Sorted(slices.Values(members))
	if i := slices.IndexFunc(s.Groups, func(g Group) bool { return slices.Equal(g.members, members) }); i >= 0 {
		return s.Groups[i]
	}
	var b blocking
	for _, m := range members {
		b.add(s.blockingOf(s.stations[m], members))
	}
	s.Groups = append(s.Groups, s.judge(members, b))
	return s.Groups[len(s.Groups)-1]
}

func (s *Search) search() {
	var free []int // the stations of no group found so far
	for i := range s.stations {
		free = append(free, i)
	}
	if s.stated {
		if g := s.try(free); g.Found() {
			s.Found = append(s.Found, g)
		}
		return
	}
	s.tryPairsAndTiers()
	for len(free) >= 2 && !s.Stopped {
		s.tryLarger(free)
		s.sort()
		i := slices.IndexFunc(s.Groups, func(g Group) bool { return within(g.members, free) })
		if i < 0 || !s.Groups[i].Found() {
			break
		}
		g := s.complete(s.narrow(s.Groups[i]), free)
		s.Found = append(s.Found, g)
		free = slices.DeleteFunc(free, func(m int) bool { return slices.Contains(g.members, m) })
		// Their stage no longer counts against that of the others.
		for _, m := range g.members {
			s.stations[m].explained = true
		}
		for i, other := range s.Groups {
			if within(other.members, free) {
				s.Groups[i] = s.judge(other.members, other.blocking)
			}
		}
	}
	s.sort()
}

func (s *Search) sort() {
	rank := func(g Group) int {
		if i := slices.IndexFunc(s.Found, func(f Group) bool { return slices.Equal(f.members, g.members) }); i >= 0 {
			return i
		}
		return len(s.Found)
	}
	slices.SortStableFunc(s.Groups, func(a, b Group) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.LogP, b.LogP)) })
}

func within(members, all []int) bool {
	return !slices.ContainsFunc(members, func(m int) bool { return !slices.Contains(all, m) })
}
