package engine

import (
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled"
)

// A Chain is one of a [Run]'s chains.
type Chain struct {
	chain *sampled.Chain
}

// NewChain returns the chain with the given number, from 0, of a [Run.Plan].
func NewChain(plan []byte, index int) (*Chain, error) {
	p, err := sampled.Decode[sampled.Plan](plan)
	if err != nil {
		return nil, err
	}
	if index < 0 || index >= p.Chains {
		return nil, fault.NewOption(fault.BadValue, "chains", "the run has chains 0 to %d, and no chain %d", p.Chains-1, index)
	}
	return &Chain{sampled.NewChain(p, index)}, nil
}

// Next runs a batch of sweeps, which takes some tens of milliseconds, and returns
// it for [Run.Add]. It returns nil once [FitOptions.Sweeps] are done.
func (c *Chain) Next() []byte {
	b := c.chain.Next()
	if b == nil {
		return nil
	}
	return sampled.Encode(b)
}
