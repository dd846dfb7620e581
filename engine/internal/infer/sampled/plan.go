// Package sampled fits a trace in which tasks or times are hidden. A particle filter judges
// structures, and then chains of the sampler run under the likeliest. This package owns
// their warm-up and batches, the test of convergence and the draws that are kept.
//
// What a fit returns depends on the seed and not on timing. Chains may run ahead
// of each other, but convergence is judged at fixed numbers of sweeps.
package sampled

import (
	"math/bits"

	"github.com/sojourn/sojourn/engine/internal/infer"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

// A Plan is all that a chain needs.
type Plan struct {
	infer.Options
	Network *partial.Network
	Bins    posterior.Bins
	Tuning  int // leading sweeps in which moves adapt
	Density int // snapshots that a chain takes while its sweeps double; a power of 2
}

const (
	// snapshotBudget bounds the numbers held in all the snapshots that are kept.
	snapshotBudget = 50_000_000
	maxDensity     = 64
)

func newPlan(p *partial.Network, bins posterior.Bins, options infer.Options) *Plan {
	hidden, observed := p.ExpectedTasks()
	// A chain forgets its start in a few times tasks/observed sweeps.
	plan := &Plan{Options: options, Network: p, Bins: bins, Tuning: max(64, int(8*(hidden+observed)/observed))}
	if options.Sweeps > 0 {
		plan.Tuning = min(plan.Tuning, options.Sweeps/2)
	}
	perSnapshot := 2*len(p.Jobs) + 3*len(p.Queues)*bins.Count
	if p.Classes != nil {
		perSnapshot += 5 * len(p.Queues) * len(p.Classes.Prior)
	}
	affordable := max(snapshotBudget/(2*options.Chains*perSnapshot), 2)
	plan.Density = min(maxDensity, 1<<(bits.Len(uint(affordable))-1))
	return plan
}

// warmup returns how many of a chain's first sweeps are left out. It grows with
// the run, so that a slow start drops out in the end.
func (p *Plan) warmup(sweeps int) int {
	if sweeps < 2*p.Tuning {
		return sweeps / 2
	}
	return max(p.Tuning, sweeps/8)
}

// stride returns the distance between the snapshots kept of a run of this length.
// It is a power of 2 that never falls, so a later stride keeps a subset.
func (p *Plan) stride(sweeps int) int {
	return 1 << max(bits.Len(uint(sweeps/p.Density))-1, 0)
}
