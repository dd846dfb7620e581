package predict

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
)

// unfilledRange bounds the prior on a pool that never filled. Its size is log-uniform from
// the most that were seen at work up to this many times that.
const unfilledRange = 32

// A unit is a slot with everything drawn.
type unit struct {
	discipline.Structure // its Servers has no meaning for a delay
	version              *posterior.Version
	tier, slot           int
	least                int // for a pool that never filled, the fewest servers that it can have; otherwise 0
	mean, cv             float64
	meanError            float64 // for recorded times: the true mean over theirs

	share float64 // of its tier's visits
	away  float64 // the mean time that a visit spends in calls, near capacity
	// pool is the servers that its visits can reach: all of the tier's if they go to the least busy.
	pool int

	// These are set if there are classes. Mean and cv are then of all together.
	pace  float64   // the factor on their work
	reach []float64 // by class, in a routed tier: the share of its visits that come here
	// through holds, by rank, the share of its work that is served before it, and then 1. It is nil with no priority.
	through []float64
}

// A world is one draw of the network and of the recorded rates.
type world struct {
	*layout
	units []unit    // by slot
	rates []float64 // by level: the factor on its measured rate

	// These are set if there are classes.
	shares   []float64 // by class
	works    [][]work  // by tier and then class
	scripted []float64 // by source of a routed tier: its share of the visits, before any are moved
}

// drawWorld takes the same numbers from rng whatever the changes, so that two scenarios
// differ by their changes alone.
func (l *layout) drawWorld(rng *rand.Rand) *world {
	w := &world{layout: l, units: make([]unit, len(l.slots))}
	fitted := make([]unit, len(l.sources))
	for t := range l.tiers {
		l.drawTier(t, fitted, rng)
	}
	for _, level := range l.arrivals.levels {
		w.rates = append(w.rates, jitter(level.rateError, rng))
	}
	if l.classes != nil {
		w.drawClasses(fitted, rng)
	}
	w.place(fitted)
	return w
}

// place makes the units from their sources, with the changes.
func (w *world) place(fitted []unit) {
	for i := range w.slots {
		s := &w.slots[i]
		u := &w.units[i]
		*u = fitted[s.source]
		u.slot = i
		u.mean /= s.speed
		u.pace /= s.speed
		if s.copied {
			u.share = 1 / float64(len(w.tiers[u.tier].sources))
		}
		if u.Discipline.Unlimited() && s.servers > 0 {
			u.Discipline = discipline.FCFS
		}
		u.resize(s)
	}
	if w.classes == nil {
		w.divide()
		return
	}
	// The least busy get their shares by their means, and the replicas of a routed tier their means by their shares.
	w.blend()
	w.divide()
	if slices.ContainsFunc(w.tiers, func(t tier) bool { return t.routed }) {
		w.blend()
	}
}

func (u *unit) resize(s *slot) {
	u.Servers = s.resize(u.Servers)
	if s.servers > 0 {
		u.least = 0
	} else if u.least > 0 {
		u.least = s.resize(u.least)
	}
	if u.Discipline.OneServer() && u.Servers > 1 {
		u.Discipline = discipline.FCFS // which has the same mean wait
	}
}

// drawTier gives replicas alike structures, since they are set up alike.
func (l *layout) drawTier(t int, fitted []unit, rng *rand.Rand) {
	tier := &l.tiers[t]
	structure := rng.Float64()
	size := rng.Float64()
	even := rng.Float64() < tier.even
	// Doubt about how many jobs a task brings loads the tier as doubt about their length does.
	traffic := jitter(tier.jobsError, rng)
	var shares float64
	for _, q := range tier.sources {
		s := &l.sources[q]
		u := &fitted[q]
		v := s.versionAt(structure)
		share := random.Gamma(rng, s.visits+sharePrior)
		drawn := v.Draws[rng.IntN(len(v.Draws))]
		meanError := jitter(s.recordedCV/math.Sqrt(max(s.recordedJobs, 1)), rng)
		if s.times != nil {
			drawn = posterior.Parameters{Mean: meanError * s.recordedMean, CV: s.recordedCV}
		}
		if even {
			share = 1
		}
		*u = unit{
			Structure: v.Queue.Structure(), version: v, tier: t, least: v.AtLeast,
			mean: drawn.Mean * traffic, cv: drawn.CV, meanError: meanError, share: share,
		}
		shares += share
		if u.least > 0 {
			u.Servers = int(float64(u.least) * math.Pow(unfilledRange, size))
			if u.Discipline.Unlimited() {
				u.Discipline = discipline.FCFS
			}
		}
	}
	for _, q := range tier.sources {
		fitted[q].share /= shares
	}
}

func (s *source) versionAt(quantile float64) *posterior.Version {
	for i := range s.versions {
		quantile -= s.versions[i].Weight
		if quantile < 0 {
			return &s.versions[i]
		}
	}
	return s.likely
}

func jitter(logError float64, rng *rand.Rand) float64 { return math.Exp(logError * rng.NormFloat64()) }

// divide makes each tier's shares add up to 1. Near capacity, the least busy get work as fast
// as they finish it.
func (w *world) divide() {
	shares := make([]float64, len(w.tiers))
	pools := make([]int, len(w.tiers))
	for i := range w.units {
		u := &w.units[i]
		switch recorded := w.tiers[u.tier].balance; {
		case w.balances[u.tier] == model.LeastBusy:
			u.share = float64(u.Servers) / w.busyPerVisit(u)
		case recorded != w.balances[u.tier] && (recorded == model.LeastBusy || w.balances[u.tier] == model.RoundRobin):
			u.share = 1
		}
		shares[u.tier] += u.share
		pools[u.tier] += u.Servers
	}
	for i := range w.units {
		u := &w.units[i]
		u.share /= shares[u.tier]
		u.pool = u.Servers
		if w.balances[u.tier] == model.LeastBusy {
			u.pool = pools[u.tier]
		}
	}
}
