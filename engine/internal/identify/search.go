package identify

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
)

// negligible is a gap in log posterior beyond which a structure has no weight to speak of.
const negligible = 8

// A trial is one structure, fitted to each replica.
type trial struct {
	discipline.Structure
	fits  []Fit
	total float64 // of their scores
}

// A search scores the structures that some replicas could have, each at most once.
type search struct {
	judge    Judge
	effort   Effort
	pace     pace.Pace
	stated   model.Queue
	replicas []int

	pools    []pool
	unfilled *trial            // stands for every pool too large for a job to wait; nil if the size is stated
	sizes    map[pool][]*trial // by rising size
	least    int               // servers, for a pool that starts jobs in order
}

func (s *search) explore() {
	s.sizes = map[pool][]*trial{}
	if only, ok := Only(s.stated, s.replicas[0], s.judge); ok {
		s.pools = []pool{poolOf(only)}
		s.try(s.pools[0], only.Servers)
		return
	}
	s.pools = allowedPools(s.stated, s.replicas[0], s.judge)
	s.least, _ = s.sizeRange(false)
	if s.stated.Servers > 0 {
		for _, p := range s.pools {
			if !p.kind.InOrder() || s.stated.Servers >= s.least || len(s.pools) == 1 {
				s.try(p, s.stated.Servers)
			}
		}
		return
	}
	s.unfilled = s.score(discipline.NoWaiting)
	for _, p := range s.pools {
		s.descend(p)
	}
	refinements := s.effort.refinements
	for _, summit := range s.summits() {
		refinements -= s.closeIn(summit, refinements)
	}
	for _, p := range s.pools {
		s.tryNeighbours(p)
	}
}

// sizeRange returns the sizes that are worth trying for any of the replicas.
func (s *search) sizeRange(holds bool) (least, most int) {
	least = limit.Servers
	for _, q := range s.replicas {
		if !s.pace.Continue() {
			break
		}
		own, ample := s.judge.Sizes(q, holds)
		least = min(least, own)
		most = max(most, ample)
	}
	return least, min(most, limit.Servers)
}

// score asks the judge. Once the pace has stopped, every structure is hopeless, which soon ends the search.
func (s *search) score(structure discipline.Structure) *trial {
	t := &trial{Structure: structure, total: math.Inf(-1)}
	if s.pace.Creep() {
		t.fits = s.judge.Score(s.replicas, structure)
		t.total = 0
		for _, f := range t.fits {
			t.total += f.Score
		}
	}
	return t
}

// place returns where a size is, or would be, among those tried.
func (s *search) place(p pool, servers int) (i int, tried bool) {
	return slices.BinarySearchFunc(s.sizes[p], servers, func(t *trial, servers int) int { return t.Servers - servers })
}

func (s *search) try(p pool, servers int) *trial {
	i, tried := s.place(p, servers)
	if !tried {
		s.sizes[p] = slices.Insert(s.sizes[p], i, s.score(p.with(servers)))
	}
	return s.sizes[p][i]
}

// around returns the next sizes tried below and above a trial's, or else those beside it.
func (s *search) around(t *trial) (below, above int) {
	sizes := s.sizes[poolOf(t.Structure)]
	i, _ := s.place(poolOf(t.Structure), t.Servers)
	below = t.Servers - 1
	if i > 0 {
		below = sizes[i-1].Servers
	}
	above = t.Servers + 1
	if i+1 < len(sizes) {
		above = sizes[i+1].Servers
	}
	return below, above
}

// trials returns all that were tried, the plainer first. Of two sizes the larger is plainer, as it claims less waiting.
func (s *search) trials() (all []*trial) {
	if s.unfilled != nil {
		all = append(all, s.unfilled)
	}
	for _, p := range s.pools {
		for _, t := range slices.Backward(s.sizes[p]) {
			all = append(all, t)
		}
	}
	return all
}

func byTotal(a, b *trial) int { return cmp.Compare(a.total, b.total) }

// descend tries a geometric grid of sizes, from one that seldom fills down to the least.
func (s *search) descend(p pool) {
	least, most := s.sizeRange(p.holds)
	if most == 0 {
		return
	}
	switch {
	case p.kind.OneServer():
		least, most = 1, 1
	case !p.kind.InOrder():
		least = 1
	}
	best := math.Inf(-1)
	for servers := max(most, least); servers >= least && !s.pace.Stopped(); {
		total := s.try(p, servers).total
		best = max(best, total)
		next := max(int(math.Round(float64(servers)/s.effort.gridRatio)), least)
		if total < best-s.effort.hopeless {
			next = min(next, s.effort.alwaysTried)
		}
		servers = min(next, servers-1)
	}
}

// summits returns the sizes that score no less than those around them: each pool's highest first, and then each one's next.
func (s *search) summits() (summits []*trial) {
	if s.pace.Stopped() {
		return nil
	}
	best := slices.MaxFunc(s.trials(), byTotal).total
	ranks := map[*trial]int{}
	for _, p := range s.pools {
		var own []*trial
		sizes := s.sizes[p]
		for i, t := range sizes {
			if t.total >= max(sizes[max(i-1, 0)].total, sizes[min(i+1, len(sizes)-1)].total, best-s.effort.hopeless) {
				own = append(own, t)
			}
		}
		slices.SortStableFunc(own, func(a, b *trial) int { return byTotal(b, a) })
		for rank, t := range own {
			ranks[t] = rank
		}
		summits = append(summits, own...)
	}
	slices.SortStableFunc(summits, func(a, b *trial) int { return cmp.Or(ranks[a]-ranks[b], byTotal(b, a)) })
	return summits[:min(len(summits), s.effort.summits)]
}

// closeIn halves the wider gap beside a summit, and moves the summit if that finds a higher one,
// until no gap is left. It returns how many sizes it tried.
func (s *search) closeIn(summit *trial, most int) (tried int) {
	for ; tried < most && !s.pace.Stopped() && summit.fits[0].WaitShare >= s.effort.leastWait; tried++ {
		below, above := s.around(summit)
		next := (summit.Servers + above) / 2
		if summit.Servers-below >= above-summit.Servers {
			next = (summit.Servers + below + 1) / 2
		}
		if next == summit.Servers {
			break
		}
		if t := s.try(poolOf(summit.Structure), next); t.total > summit.total {
			summit = t
		}
	}
	return tried
}

// tryNeighbours scores the sizes on each side of a pool's best, for as long as they have any weight.
func (s *search) tryNeighbours(p pool) {
	sizes := s.sizes[p]
	if sizes == nil {
		return
	}
	smallest, largest := sizes[0].Servers, sizes[len(sizes)-1].Servers
	best := slices.MaxFunc(sizes, byTotal)
	floor := max(best.total, s.unfilled.total) - negligible
	for _, side := range [...]int{-1, 1} {
		for i := 1; i <= s.effort.neighbours; i++ {
			servers := best.Servers + side*i
			if servers < smallest || servers > largest || s.try(p, servers).total < floor {
				break
			}
		}
	}
}
