package identify

// An Effort says how many structures a search tries.
type Effort struct {
	// gridRatio is that of the pool sizes that are tried first, from the largest down.
	gridRatio float64
	// After a size that scores hopeless under the best, only those up to alwaysTried are tried.
	hopeless    float64
	alwaysTried int
	// The search closes in on so many summits of the grid, with at most refinements more sizes.
	summits, refinements int
	// neighbours bounds the sizes that are then tried on each side of a discipline's best.
	neighbours int
	// A discipline whose prior odds are under leastOdds is tried only if it is stated.
	leastOdds float64
	// leastWait is the share of waiting under which a pool is not worth closing in on.
	leastWait float64
	// tempering divides the scores, which flattens the posterior for their Monte Carlo error.
	tempering float64
}

// Thorough is the effort for scores that are exact and cheap, and rest on so many jobs.
func Thorough(jobs int) Effort {
	return Effort{
		gridRatio: 1.2,
		// Steady service makes the true size a narrow spike. On the grid it can look lower than a broad
		// hill of small pools, or lie beyond a valley. So the search gives up late, and has several summits.
		hopeless:    negligible + 0.5*float64(jobs),
		alwaysTried: 4,
		summits:     9,
		refinements: 200,
		neighbours:  16,
		tempering:   1,
	}
}

// Sparing is the effort for scores that are estimated by simulation, each at some cost.
func Sparing() Effort {
	return Effort{gridRatio: 1.6, hopeless: 20, summits: 1, refinements: 4, leastOdds: 0.1, leastWait: NoWaiting, tempering: 1.5}
}

// Noisy is [Sparing] for scores whose Monte Carlo error may be ten or more.
func Noisy() Effort {
	e := Sparing()
	e.hopeless = 100
	e.tempering = 4
	return e
}

// NoWaiting is the share of waiting that simulation cannot tell from none.
const NoWaiting = 0.005

// SameWhenSimulated is [Judge.SameSplit] for a judge that simulates: it can tell only that neither fit has any waiting.
func SameWhenSimulated(a, b *Fit) bool { return max(a.WaitShare, b.WaitShare) < NoWaiting }
