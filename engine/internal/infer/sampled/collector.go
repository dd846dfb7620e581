package sampled

import (
	"errors"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A Collector gathers the chains' batches, and decides when there are enough.
type Collector struct {
	Plan  *Plan
	Draws posterior.Draws

	// As of the last check.
	Rhat, ESS float64 // the worst
	checked   int
	estimates []posterior.Estimates
	converged bool

	setting      *setting
	snapshots    [][]Snapshot // by chain
	nextCheck    int
	limit        int
	done         bool
	cutShort     bool // it ends, or is to end, by a stop
	stoppedEarly bool // before any chain ran
}

// NewCollector returns the collector for a partly observed trace, and a model
// from [model.ForTrace], whose open facts it settles. If the pace stops that, the run is done with no draws.
func NewCollector(t *trace.Trace, m *model.Model, options infer.Options, work pace.Pace) (*Collector, error) {
	s, err := prepare(t, m, options, work)
	if err != nil {
		return nil, err
	}
	c := &Collector{
		Plan: newPlan(s.network, s.bins, options), setting: s,
		Draws:     posterior.NewDraws(len(m.Queues), options.Chains),
		estimates: make([]posterior.Estimates, len(m.Queues)), snapshots: make([][]Snapshot, options.Chains),
		limit: options.Sweeps,
	}
	c.Draws.Mix(s.others)
	if c.limit == 0 {
		c.limit = max(limit.Draws/options.Chains/len(m.Queues), 2*c.Plan.Tuning)
	}
	c.nextCheck = min(c.limit, max(2*c.Plan.Tuning, 1))
	c.done = work.Stopped()
	c.stoppedEarly = c.done
	return c, nil
}

// Done reports whether the run has ended.
func (c *Collector) Done() bool { return c.done }

// Sweeps returns the sweeps per chain that count so far, and how many are warm-up.
func (c *Collector) Sweeps() (sweeps, warmup int) {
	sweeps = c.checked
	if !c.done {
		sweeps = c.Draws.Common()
	}
	return sweeps, c.Plan.warmup(sweeps)
}

// Add takes a chain's next batch. Once the run is done it ignores batches.
func (c *Collector) Add(b *Batch) error {
	if b.Chain < 0 || b.Chain >= c.Draws.Chains() || len(b.Draws)%c.Draws.Width() != 0 {
		return errors.New("the batch is not from a chain of this run")
	}
	if c.done {
		return nil
	}
	c.Draws.Add(b.Chain, b.Draws...)
	c.snapshots[b.Chain] = append(c.snapshots[b.Chain], b.Snapshots...)
	for !c.done && c.Draws.Common() >= c.nextCheck {
		c.check(c.nextCheck, c.nextCheck == c.limit)
	}
	return nil
}

// StopAt ends the run after so many sweeps, with the draws that [Collector.Stop] would then keep.
func (c *Collector) StopAt(sweeps int) {
	c.cutShort = sweeps < c.limit
	c.limit = min(c.limit, sweeps)
	c.nextCheck = min(c.nextCheck, c.limit)
}

// Stop ends the run with the draws that every chain has made.
func (c *Collector) Stop() {
	if !c.done {
		c.cutShort = true
		c.check(c.Draws.Common(), true)
	}
}

// A budget bounds the draws that are sorted at one go, since a stop has to wait for that.
type budget struct{ total, leastPerQueue int }

var (
	whileRunning = budget{600_000, 10 * posterior.TargetESS}
	afterStop    = budget{150_000, posterior.TargetESS}
)

// step returns the thinning that keeps the draws after warm-up within a budget.
func (c *Collector) step(b budget, sweeps int) int {
	draws := (sweeps - c.Plan.warmup(sweeps)) * c.Draws.Chains()
	return 1 + draws/max(b.total/c.Draws.Queues(), b.leastPerQueue)
}

// check judges convergence of the parameters after the given sweeps.
func (c *Collector) check(sweeps int, last bool) {
	warmup := c.Plan.warmup(sweeps)
	step := 1
	if !last {
		step = c.step(whileRunning, sweeps)
	} else if c.cutShort {
		step = c.step(afterStop, sweeps)
	}
	c.checked = sweeps
	c.converged = sweeps >= 2*c.Plan.Tuning
	c.Rhat, c.ESS = c.Draws.Diagnose(c.estimates, posterior.MeanService, warmup, sweeps, step)
	if rhat, ess := c.Draws.Diagnose(c.estimates, posterior.CV, warmup, sweeps, step); ess > 0 {
		c.Rhat = max(c.Rhat, rhat)
		c.ESS = min(c.ESS, ess)
	}
	c.converged = c.converged && c.Rhat <= posterior.TargetRhat && c.ESS >= posterior.TargetESS
	c.done = last || c.converged && c.Plan.Sweeps == 0
	if c.done {
		c.Draws.Diagnose(c.estimates, posterior.MeanWait, warmup, sweeps, step)
		c.Draws.Diagnose(c.estimates, posterior.Utilization, warmup, sweeps, step)
	}
	// Checks cost time, so they come less often while the target is far off.
	growth := min(max(posterior.TargetESS/max(c.ESS, 1), 1.08), 2)
	if c.Plan.Sweeps > 0 {
		growth = 2
	}
	c.nextCheck = min(c.limit, int(float64(sweeps)*growth)+1)
	for chain := range c.snapshots {
		c.snapshots[chain] = slices.DeleteFunc(c.snapshots[chain], func(s Snapshot) bool {
			return s.Sweep < warmup || s.Sweep%c.Plan.stride(sweeps) != 0
		})
	}
}

// Fraction guesses how much of the run is done, from 0 to 1.
func (c *Collector) Fraction() float64 {
	sweeps := float64(c.Draws.Common())
	switch {
	case c.done:
		return 1
	case c.Plan.Sweeps > 0:
		return sweeps / float64(c.Plan.Sweeps)
	case c.ESS == 0:
		return 0.05 * sweeps / float64(c.nextCheck)
	}
	// R-hat less 1 falls as 1/sweeps. It tends to reach its target after ESS does.
	needed := float64(c.checked) * max(1.8*posterior.TargetESS/c.ESS, (c.Rhat-1)/(posterior.TargetRhat-1))
	return min(sweeps/needed, 0.98)
}

// interimDraws is how many draws an unfinished run's summaries use.
const interimDraws = 400

// Posterior returns what the draws so far say.
func (c *Collector) Posterior() *posterior.Posterior {
	sweeps, warmup := c.Sweeps()
	p := &posterior.Posterior{
		Path: posterior.Chains, Stopped: c.stoppedEarly, Rhat: c.Rhat, ESS: c.ESS, Narrowed: c.Plan.Network.Narrowed,
		Converged: c.done && c.converged, Sweeps: sweeps, Warmup: warmup, Draws: c.Draws,
		Estimates: slices.Clone(c.estimates), AtLeast: make([]int, len(c.estimates)),
		Bins: c.Plan.Bins, Course: posterior.NewCourse(c.Plan.Bins, len(c.estimates)), Hidden: c.Plan.Network.Hidden,
	}
	step := 1
	if !c.done {
		step = 1 + (sweeps-warmup)*c.Draws.Chains()/interimDraws
	} else if c.cutShort {
		step = c.step(afterStop, sweeps)
	}
	for q := range p.Estimates {
		c.Draws.Summarize(&p.Estimates[q], q, warmup, sweeps, step)
	}

	var kept []Snapshot
	for _, snapshots := range c.snapshots {
		for _, s := range snapshots {
			if warmup <= s.Sweep && s.Sweep < sweeps && s.Sweep%c.Plan.stride(sweeps) == 0 {
				kept = append(kept, s)
			}
		}
	}
	for i := range kept {
		p.Course.Add(&kept[i].Course, 1/float32(len(kept)))
		p.Impossible = max(p.Impossible, kept[i].Unserved)
	}
	s := c.setting
	p.Model = fittedModel(s.model, p.Estimates, kept)
	p.Splits = snapshotSplit(kept)
	p.Trace = s.trace
	p.Windows = s.windows
	p.Feeds = s.feeds
	p.Candidates = make([][]posterior.Candidate, len(p.Estimates))
	for q, e := range p.Estimates {
		if !s.assumed[q] {
			p.Candidates[q] = []posterior.Candidate{{
				Structure: p.Model.Queues[q].Structure(), Weight: 1,
				MeanService: e[posterior.MeanService].Mean, MeanWait: e[posterior.MeanWait].Mean,
			}}
		}
	}
	p.Course.Scale(s.stands)
	s.others.Blend(p)
	if s.network.Classes != nil && s.trace.Classes() != nil && kept != nil {
		p.Mix = s.mix(kept)
	}
	return p
}
