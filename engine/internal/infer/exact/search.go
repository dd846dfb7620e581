package exact

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
)

const (
	// negligible is a gap in log posterior beyond which a structure has no weight to speak of.
	negligible = 8
	// gridGrowth is the ratio of the pool sizes that are tried first.
	gridGrowth = 1.25
	// hopeless is a loss of log likelihood per job after which no smaller pool is
	// tried, but for the common sizes up to alwaysTried.
	hopeless, alwaysTried = 0.5, 4
	// maxSummits is more than 1 since steady service makes the true size a narrow
	// spike, which on the grid can look lower than a broad hill of small pools.
	maxSummits = 3
	// maxNeighbours bounds the pool sizes tried on each side of the best.
	maxNeighbours = 16
)

// An explanation is a structure with its standing among the others.
type explanation struct {
	discipline.Structure
	unfilled bool    // it stands for every pool that is too large for a job to have waited
	score    float64 // log posterior, less a constant
	weight   float64
}

func statedStructure(q model.Queue, all *record) (discipline.Structure, bool) {
	kinds := allowedKinds(q, all)
	first := kinds[0]
	first.Servers = q.Servers
	switch {
	case q.Discipline.Unlimited() || q.Discipline.OneServer():
		return q.Discipline.With(1), true
	case q.Discipline == discipline.Auto:
		return first, q.Servers >= max(all.peak, all.peakOf(kinds[len(kinds)-1].Holds))
	}
	return first, q.Servers > 0 && len(kinds) == 1
}

// allowedKinds returns the kinds of pool that the stated facts allow, the plainer first.
func allowedKinds(q model.Queue, all *record) []discipline.Structure {
	kinds := []discipline.Structure{{Discipline: q.Discipline}}
	if q.Discipline == discipline.Auto {
		kinds = []discipline.Structure{{Discipline: discipline.FCFS}, {Discipline: discipline.PS}}
	}
	held := discipline.Structure{Discipline: kinds[0].Discipline, Holds: true}
	switch {
	case !held.Discipline.CanHold() || q.Holding == model.Frees || !all.canHold():
		return kinds
	case q.Holding == model.Holds:
		return []discipline.Structure{held}
	}
	return append(kinds, held)
}

func sized(s discipline.Structure, servers int) discipline.Structure {
	s.Servers = servers
	return s
}

// A search scores structures, each at most once.
type search struct {
	*evidence
	scores map[discipline.Structure]float64 // log posterior odds against a pool that never filled
}

// explore returns every structure tried, the plainer first.
func (s *search) explore(stated model.Queue, all *record) (found []explanation) {
	kinds := allowedKinds(stated, all)
	unfilled := sized(kinds[0], all.peakOf(kinds[0].Holds))
	if stated.Discipline == discipline.Auto {
		unfilled = discipline.NoWaiting
		if stated.Servers <= 1 && s.logged.peak > 1 {
			s.score(discipline.RSS.With(1))
		}
	}
	if stated.Servers == 0 {
		found = append(found, explanation{Structure: unfilled, unfilled: true})
	}
	for _, kind := range kinds {
		if stated.Servers > 0 {
			s.score(sized(kind, stated.Servers))
		} else {
			s.searchServers(kind)
		}
	}
	for _, tried := range slices.SortedFunc(maps.Keys(s.scores), byPlainness) {
		found = append(found, explanation{Structure: tried, score: s.scores[tried]})
	}
	return found
}

func byPlainness(a, b discipline.Structure) int {
	if a.Holds != b.Holds {
		if a.Holds {
			return 1
		}
		return -1
	}
	return cmp.Or(int(a.Discipline)-int(b.Discipline), a.Servers-b.Servers)
}

// searchServers scores a geometric grid of the pools that would have filled, closes
// in on its best summits, and scores the neighbours of the highest while they
// matter. This takes O(log peak) inversions.
func (s *search) searchServers(kind discipline.Structure) {
	most := min(s.logged.peakOf(kind.Holds)-1, limit.Servers)
	if most < 1 {
		return
	}
	// The prior is left out, as its slope would hide a faint rise of the likelihood.
	height := func(servers int) float64 {
		if servers < 1 || servers > most {
			return math.Inf(-1)
		}
		return s.score(sized(kind, servers)) + math.Log(float64(servers))
	}
	var grid []int
	for servers := most; servers >= 1; servers = min(servers-1, int(math.Ceil(float64(servers)/gridGrowth))) {
		if grid = append(grid, servers); height(servers) < -negligible-hopeless*float64(len(s.logged.jobs)) {
			servers = min(servers, alwaysTried+1)
		}
	}
	var summits []int
	for i, servers := range grid {
		if height(servers) >= max(height(grid[max(i-1, 0)]), height(grid[min(i+1, len(grid)-1)])) {
			summits = append(summits, servers)
		}
	}
	slices.SortStableFunc(summits, func(a, b int) int { return cmp.Compare(height(b), height(a)) })
	best := most
	for _, servers := range summits[:min(len(summits), maxSummits)] {
		if top := climb(servers, height); height(top) > height(best) {
			best = top
		}
	}
	for _, side := range [...]int{-1, 1} {
		for i := 1; i <= maxNeighbours; i++ {
			if height(best+side*i) < max(height(best), 0)-negligible {
				break
			}
		}
	}
}

// climb returns a local maximum of height near a point of the grid.
func climb(at int, height func(int) float64) int {
	for stride := max(1, at/8); stride > 0; {
		switch {
		case height(at-stride) > height(at):
			at -= stride
		case height(at+stride) > height(at):
			at += stride
		default:
			stride /= 2
		}
	}
	return at
}

// score gives a pool of K servers the prior 1/K, as befits a size of unknown scale.
func (s *search) score(of discipline.Structure) float64 {
	score, ok := s.scores[of]
	if !ok {
		odds := of.Discipline.PriorOdds()
		if of.Holds {
			odds /= 2
		}
		score = s.logRatio(of) + math.Log(odds/float64(of.Servers))
		s.scores[of] = score
	}
	return score
}

// mergeEqualSplits gives the weight of each explanation to the plainest that has
// the same service times.
func (s *search) mergeEqualSplits(found []explanation) (merged []explanation) {
	var splits [][]float64
	for _, e := range found {
		if e.weight < math.Exp(-negligible) {
			continue
		}
		split := s.logged.repair(s.logged.invert(e.Structure))
		same := slices.IndexFunc(splits, func(other []float64) bool {
			return slices.EqualFunc(split, other, func(a, b float64) bool { return math.Abs(a-b) <= s.logged.Zero() })
		})
		if same >= 0 {
			merged[same].weight += e.weight
		} else {
			merged, splits = append(merged, e), append(splits, split)
		}
	}
	return merged
}
