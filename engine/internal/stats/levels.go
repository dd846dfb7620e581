package stats

import (
	"math"
	"slices"
)

const (
	// Cuts are first sought between blocks of at least minBlock times.
	minBlock, maxBlocks = 20, 100
	// Under 1 in 1000 series with no change have a stretch with this squared z score.
	minScore = 25
	// minRatio keeps the small drifts of any real system from counting.
	minRatio = 1.25
	maxCuts  = 6
	// Times are clipped to these quantiles, so that a few long ones are no change.
	lowQuantile, highQuantile = 0.1, 0.9
)

// A Level is the times from First up to End, which share one mean.
type Level struct {
	First, End int
	Mean       float64
}

// FindLevels returns the levels of a series in order, or nil if it has only one.
//
// It is circular binary segmentation (Olshen and others, 2004): the stretch that differs
// most from the rest is cut out if chance cannot explain it, and so on in each piece.
func FindLevels(times []float64) []Level {
	if len(times) < 2*minBlock {
		return nil
	}
	s := newSeries(times)
	if s.variance == 0 {
		return nil
	}
	edges := []int{0, len(times)}
	for i := 0; i+1 < len(edges) && len(edges) < maxCuts+2; {
		cuts := s.cuts(edges[i], edges[i+1])
		edges = slices.Insert(edges, i+1, cuts...)
		if cuts == nil {
			i++
		}
	}
	var levels []Level
	for i, end := range edges[1:] {
		levels = append(levels, s.level(edges[i], end))
		if n := len(levels); n > 1 && !differ(levels[n-2], levels[n-1]) {
			levels = append(levels[:n-2], s.level(levels[n-2].First, end))
		}
	}
	if len(levels) == 1 {
		return nil
	}
	return levels
}

// LevelPenalty returns what the levels of a series cost in log likelihood: each cut has a
// place among n and a mean.
func LevelPenalty(levels []Level) float64 {
	if levels == nil {
		return 0
	}
	return float64(len(levels)-1) * (3 + 1.5*math.Log(float64(levels[len(levels)-1].End)))
}

func differ(a, b Level) bool { return max(a.Mean, b.Mean) >= minRatio*min(a.Mean, b.Mean) }

// A series holds running sums: of the times, and of a bounded function of them.
type series struct {
	sums, scores []float64
	block        int
	variance     float64 // of a score, with what its neighbours add by correlation
}

func newSeries(times []float64) *series {
	const enough = 500
	var some []float64
	for i := 0; i < len(times); i += 1 + len(times)/enough {
		some = append(some, times[i])
	}
	slices.Sort(some)
	at := func(quantile float64) float64 { return some[int(quantile*float64(len(some)))] }
	low := at(lowQuantile)
	middle := at(0.5) + math.SmallestNonzeroFloat64
	high := at(highQuantile)

	n := len(times)
	s := &series{sums: make([]float64, n+1), scores: make([]float64, n+1), block: max(minBlock, n/maxBlocks)}
	var previous float64
	for i, x := range times {
		clipped := min(max(x, low), high)
		score := clipped / (clipped + middle)
		s.sums[i+1] = s.sums[i] + x
		s.scores[i+1] = s.scores[i] + score
		if i > 0 {
			s.variance += (score - previous) * (score - previous) / float64(2*(n-1))
		}
		previous = score
	}
	s.variance = max(s.variance, s.blockVariance())
	return s
}

// blockVariance is from the median step between blocks, which real changes do not move.
func (s *series) blockVariance() float64 {
	const fewest, medianOfChiSquared = 16, 0.455
	var steps []float64
	for i := 2 * s.block; i < len(s.scores); i += s.block {
		step := s.scores[i] - 2*s.scores[i-s.block] + s.scores[i-2*s.block]
		steps = append(steps, step*step/float64(2*s.block))
	}
	if len(steps) < fewest {
		return 0
	}
	slices.Sort(steps)
	return steps[len(steps)/2] / medianOfChiSquared
}

func (s *series) level(first, end int) Level {
	return Level{first, end, (s.sums[end] - s.sums[first]) / float64(end-first)}
}

// cuts returns the edges, other than first and end, of the stretch between those that
// stands out most. It is nil if none does.
func (s *series) cuts(first, end int) (cuts []int) {
	n := float64(end - first)
	total := s.scores[end] - s.scores[first]
	best := 0.0
	from := 0
	to := 0
	try := func(i, j int) {
		const least = minBlock / 2
		if j-i < minBlock || i != first && i < first+least || j != end && j > end-least || i == first && j == end {
			return
		}
		inside := float64(j - i)
		excess := s.scores[j] - s.scores[i] - total*inside/n
		if score := excess * excess / (s.variance * inside * (1 - inside/n)); score > best {
			best = score
			from = i
			to = j
		}
	}
	for i := first; i < end; i += s.block {
		for j := i + s.block; j < end; j += s.block {
			try(i, j)
		}
		try(i, end)
	}
	if best < minScore {
		return nil
	}
	for i, last := from-s.block, from+s.block; i <= last; i++ {
		try(max(i, first), to)
	}
	for j, last := to-s.block, to+s.block; j <= last; j++ {
		try(from, min(j, end))
	}
	inside := s.level(from, to)
	rest := Level{Mean: (s.sums[end] - s.sums[first] - s.sums[to] + s.sums[from]) / (n - float64(to-from))}
	if !differ(inside, rest) {
		return nil
	}
	return slices.DeleteFunc([]int{from, to}, func(cut int) bool { return cut == first || cut == end })
}
