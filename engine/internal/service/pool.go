package service

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/random"
)

// A Pool is a hierarchical prior on the mean service times of replicas: each log
// mean is the pool's centre plus its spread times a heavy-tailed variable. A
// rarely seen replica is drawn towards its siblings, and a slow one stands out.
type Pool struct {
	Members           []*Learner
	Centre, LogSpread float64

	CentrePrior, LogSpreadPrior Belief
}

// replicaSpread is the prior on the log of a pool's spread: means are expected to differ by 3% to 70%.
var replicaSpread = Belief{Centre: math.Log(0.15), Spread: 0.75}

// NewPool returns a pool of replicas. Its centre has the prior that the first member's mean had.
func NewPool(members []*Learner) Pool {
	p := Pool{
		Members:        members,
		CentrePrior:    members[0].Prior.LogMean,
		LogSpreadPrior: replicaSpread,
	}
	for _, member := range members {
		p.Centre += math.Log(member.mean) / float64(len(members))
	}
	p.LogSpread = p.LogSpreadPrior.Centre
	p.Share()
	return p
}

// Draw is the Gibbs step for the centre and the spread, given the members' means.
func (p *Pool) Draw(rng *rand.Rand) {
	p.Centre = random.Slice(rng, p.Centre, 2*math.Exp(p.LogSpread), func(x float64) float64 {
		return p.CentrePrior.LogDensity(x) + p.logLikelihood(x, p.LogSpread)
	})
	p.LogSpread = random.Slice(rng, p.LogSpread, 1, func(x float64) float64 {
		return p.LogSpreadPrior.LogDensity(x) + p.logLikelihood(p.Centre, x)
	})
	p.Share()
}

// Share makes the pool each member's prior on its mean.
func (p *Pool) Share() {
	for _, member := range p.Members {
		member.Prior.LogMean = poolBelief(p.Centre, p.LogSpread)
	}
}

func poolBelief(centre, logSpread float64) Belief {
	return Belief{Centre: centre, Spread: math.Exp(logSpread), Heavy: true}
}

func (p *Pool) logLikelihood(centre, logSpread float64) (sum float64) {
	belief := poolBelief(centre, logSpread)
	for _, member := range p.Members {
		sum += belief.LogDensity(math.Log(member.mean))
	}
	return sum
}
