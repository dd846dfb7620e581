// Package infer holds what the paths below it share. Each path has a judge, which scores
// structures for package identify, and a fitter, which returns a posterior.
package infer

import (
	"cmp"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// Options are a fit's settings, with defaults filled in.
type Options struct {
	Chains    int
	Sweeps    int // 0 leaves it to the path
	Seed      uint64
	EM        bool // maximise the service parameters instead of drawing them
	SliceOnly bool // chains use the paper's sampler alone
}

// defaultDraws is the draws per chain where each is independent, or nearly so.
const defaultDraws = 500

// Draws returns how many draws per chain a path makes that needs no test of convergence.
func (o Options) Draws(queues int) int {
	return cmp.Or(o.Sweeps, min(defaultDraws, limit.Draws/o.Chains/queues))
}

// Update gives a learner new parameters for the times that it holds.
func (o Options) Update(l *service.Learner, rng *rand.Rand) {
	if o.EM {
		l.Maximize()
	} else {
		l.Draw(rng)
	}
}

// NewPools ties together the learners of pooled queues.
func NewPools(m *model.Model, learner func(queue int) *service.Learner) (pools []service.Pool) {
	for _, queues := range m.Pools() {
		var members []*service.Learner
		for _, q := range queues {
			members = append(members, learner(q))
		}
		pools = append(pools, service.NewPool(members))
	}
	return pools
}
