package predict

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

const (
	// Assurance is the probability with which a target must be met.
	Assurance = 0.9
	// maxAdded bounds the search.
	maxAdded = 1 << 14
	// guideWorlds are enough to rank additions.
	guideWorlds = 100
	// maxRemovals bounds the simulations that look for a server that the answer can do without.
	maxRemovals = 8
)

// A Sizing is a set of added servers, and what they achieve.
type Sizing struct {
	Met         bool
	Added       []int // by queue
	Response    stats.Summary
	Probability float64
}

// A sizer looks for servers that bring one metric under a target.
type sizer struct {
	*Scenario
	work    pace.Pace
	metric  int
	seconds float64
}

// Size finds few added servers that meet a target. The formulas put additions in order of their
// gain, which gives the least mean wait for each number. Simulation finds how many are needed, and
// then drops any that the metric can do without.
func (s *Scenario) Size(metric int, seconds float64, work pace.Pace) (*Sizing, error) {
	z := sizer{s, work, metric, seconds}
	best, err := z.try(make([]int, len(s.slots)))
	if err != nil || best.Met {
		return best, err
	}
	unlimited, err := z.try(slices.Repeat([]int{math.MaxInt32 / 2 / len(s.slots)}, len(s.slots)))
	if err != nil {
		return nil, err
	}
	unlimited.Added = best.Added
	if !unlimited.Met {
		return unlimited, nil
	}
	order := newGuide(s)
	tooFew := 0
	enough := 1
	for ; ; tooFew, enough = enough, 2*enough {
		best, err = z.try(order.first(enough))
		if err != nil || best.Met {
			break
		}
		if enough == maxAdded {
			unlimited.Met = false
			return unlimited, nil
		}
	}
	for err == nil && enough-tooFew > 1 {
		var middle *Sizing
		middle, err = z.try(order.first((tooFew + enough) / 2))
		if err == nil && middle.Met {
			best = middle
			enough = (tooFew + enough) / 2
		} else {
			tooFew = (tooFew + enough) / 2
		}
	}
	if err != nil {
		return nil, err
	}
	return z.prune(best, order.units[:enough])
}

// prune tries to do without a server at each queue, the latest additions first. Without the
// very last, the target is known to be missed.
func (z *sizer) prune(best *Sizing, order []int) (*Sizing, error) {
	needed := map[int]bool{order[len(order)-1]: true}
	tries := 0
	for _, unit := range slices.Backward(order) {
		if needed[unit] || tries == maxRemovals {
			continue
		}
		fewer := slices.Clone(best.Added)
		fewer[unit]--
		tries++
		without, err := z.try(fewer)
		if err != nil {
			return nil, err
		}
		needed[unit] = !without.Met
		if without.Met {
			best = without
		}
	}
	return best, nil
}

func (z *sizer) try(added []int) (*Sizing, error) {
	changed := *z.Scenario
	l := *z.layout
	changed.layout = &l
	changed.byClass = false
	l.slots = slices.Clone(l.slots)
	for i, n := range added {
		if servers, _ := l.likelyServers(&l.slots[i]); n > 0 {
			l.slots[i].least = servers + n
		}
	}
	changed.drawWorlds()
	s := &Sizing{Added: added}
	stable := 1 - changed.Unstable()
	if stable < Assurance {
		return s, nil
	}
	response, err := changed.Respond(Look, z.work, nil)
	if err != nil {
		return nil, err
	}
	for _, draw := range response.draws {
		if draw[z.metric] <= z.seconds {
			s.Probability++
		}
	}
	s.Probability *= stable / float64(len(response.draws))
	s.Met = s.Probability >= Assurance
	s.Response = response.Metrics[z.metric]
	return s, nil
}

// A guide lists additions, each at the unit where the formulas say that a server gains most.
type guide struct {
	*Scenario
	worlds []*world
	sizes  []int     // by unit: what it has been brought up to
	gains  []float64 // by unit: of one more. Others' additions can only lower it
	units  []int
}

func newGuide(s *Scenario) *guide {
	g := &guide{Scenario: s, sizes: make([]int, len(s.slots)), gains: make([]float64, len(s.slots))}
	for _, w := range s.worlds[:guideWorlds] {
		own := *w
		own.units = slices.Clone(w.units)
		g.worlds = append(g.worlds, &own)
	}
	for i := range s.slots {
		g.sizes[i], _ = s.likelyServers(&s.slots[i])
		g.gains[i] = math.Inf(1)
	}
	return g
}

// first returns, by unit, how many of the first n additions go to it.
func (g *guide) first(n int) []int {
	for len(g.units) < n {
		best := slices.Index(g.gains, slices.Max(g.gains))
		g.gains[best] = g.gain(best)
		if g.gains[best] == slices.Max(g.gains) {
			g.units = append(g.units, best)
			g.sizes[best]++
			for _, w := range g.worlds {
				w.units[best].Servers = max(w.units[best].Servers, g.sizes[best])
				w.divide()
			}
		}
	}
	added := make([]int, len(g.slots))
	for _, unit := range g.units[:n] {
		added[unit]++
	}
	return added
}

func (g *guide) gain(i int) (gain float64) {
	for _, w := range g.worlds {
		before := w.units[i]
		if before.Discipline.Unlimited() || before.Servers > g.sizes[i] {
			continue
		}
		after := before
		after.Servers = g.sizes[i] + 1
		after.pool = before.pool + g.sizes[i] + 1 - before.Servers
		reach := 1.0
		if g.balances[before.tier] == model.LeastBusy { // it then draws work from the whole tier
			after.share *= float64(after.Servers*before.pool) / float64(before.Servers*after.pool)
			reach = 1 / before.share
		}
		gain += reach * (g.strain(w, &before) - g.strain(w, &after)*before.share/after.share)
	}
	return gain
}

// strain is a unit's wait at the peak. Past capacity it goes on rising, so that there is a way down.
func (g *guide) strain(w *world, u *unit) float64 {
	const nearly, steepness = 0.98, 50
	rate := g.traffic.peakAt(w, u)
	load := rate * w.demand(u)
	if load > nearly {
		rate *= nearly / load
	}
	return w.wait(u, g.traffic.dispersion, rate, math.Inf(1)) * (1 + steepness*max(load-nearly, 0))
}
