package identify

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
)

// Prior odds against a pool that never filled. They ask for real evidence before
// any waiting is claimed, and settle near-ties for the plainer discipline.
var priorOdds = [...]float64{discipline.FCFS: 0.12, discipline.PS: 0.04, discipline.RSS: 0.01, heldFCFS: 0.06}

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
	structure
	unfilled bool    // it stands for every pool that is too large for a job to have waited
	score    float64 // log posterior, less a constant
	weight   float64
}

// statedStructure returns the structure if the stated facts leave no choice that
// the data could make.
func statedStructure(q model.Queue, all *record) (structure, bool) {
	kinds := allowedKinds(q, all)
	switch q.Discipline {
	case discipline.Delay:
		return structure{kind: discipline.Delay}, true
	case discipline.RSS:
		return structure{discipline.RSS, 1}, true
	case discipline.Auto:
		return structure{discipline.FCFS, q.Servers}, q.Servers >= max(all.peak, all.peakOf(kinds[len(kinds)-1]))
	}
	return structure{kinds[0], q.Servers}, q.Servers > 0 && len(kinds) == 1
}

// allowedKinds returns the kinds of pool that the stated facts allow, the plainer first.
func allowedKinds(q model.Queue, all *record) []discipline.Kind {
	kinds := []discipline.Kind{q.Discipline}
	if q.Discipline == discipline.Auto {
		kinds = []discipline.Kind{discipline.FCFS, discipline.PS}
	}
	switch {
	case kinds[0] != discipline.FCFS || q.Holding == model.Frees || !all.canHold():
		return kinds
	case q.Holding == model.Holds:
		return []discipline.Kind{heldFCFS}
	}
	return append(kinds, heldFCFS)
}

// A search scores structures, each at most once.
type search struct {
	*evidence
	scores map[structure]float64 // log posterior odds against a pool that never filled
}

// explore returns every structure tried, the plainer first.
func (s *search) explore(stated model.Queue, all *record) (found []explanation) {
	kinds := allowedKinds(stated, all)
	unfilled := structure{kinds[0], all.peakOf(kinds[0])}
	if stated.Discipline == discipline.Auto {
		unfilled = structure{kind: discipline.Delay}
		if stated.Servers <= 1 && s.logged.peak > 1 {
			s.score(structure{discipline.RSS, 1})
		}
	}
	if stated.Servers == 0 {
		found = append(found, explanation{structure: unfilled, unfilled: true})
	}
	for _, kind := range kinds {
		if stated.Servers > 0 {
			s.score(structure{kind, stated.Servers})
		} else {
			s.searchServers(kind)
		}
	}
	for _, tried := range slices.SortedFunc(maps.Keys(s.scores), byPlainness) {
		found = append(found, explanation{structure: tried, score: s.scores[tried]})
	}
	return found
}

func byPlainness(a, b structure) int {
	if a.kind != b.kind {
		return int(a.kind) - int(b.kind)
	}
	return a.servers - b.servers
}

// searchServers scores a geometric grid of the pools that would have filled, closes
// in on its best summits, and scores the neighbours of the highest while they
// matter. This takes O(log peak) inversions.
func (s *search) searchServers(kind discipline.Kind) {
	most := min(s.logged.peakOf(kind)-1, limit.Servers)
	if most < 1 {
		return
	}
	// The prior is left out, as its slope would hide a faint rise of the likelihood.
	height := func(servers int) float64 {
		if servers < 1 || servers > most {
			return math.Inf(-1)
		}
		return s.score(structure{kind, servers}) + math.Log(float64(servers))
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
func (s *search) score(of structure) float64 {
	score, ok := s.scores[of]
	if !ok {
		score = s.logRatio(of) + math.Log(priorOdds[of.kind]/float64(of.servers))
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
		split := s.logged.repair(s.logged.invert(e.structure))
		same := slices.IndexFunc(splits, func(other []float64) bool {
			return slices.EqualFunc(split, other, func(a, b float64) bool { return math.Abs(a-b) <= s.logged.zero() })
		})
		if same >= 0 {
			merged[same].weight += e.weight
		} else {
			merged, splits = append(merged, e), append(splits, split)
		}
	}
	return merged
}
