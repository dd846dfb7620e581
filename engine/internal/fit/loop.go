package fit

import (
	"context"
	"runtime"

	"github.com/sojourn/sojourn/engine/internal/infer/sampled"
)

// A turn is one chain, with the batch that it made last.
type turn struct {
	index int
	chain *sampled.Chain
	batch *sampled.Batch
}

// Finish runs the chains in parallel, always those that have waited longest, until the run is done
// or ctx ends. It calls advanced after each batch. It does not wait for batches that are under way
// by then: they end by themselves, and change nothing.
func (r *Run) Finish(ctx context.Context, advanced func()) error {
	if r.Done() {
		return nil
	}
	plan := r.Plan()
	var waiting []turn
	for i := range plan.Chains {
		waiting = append(waiting, turn{index: i})
	}
	finished := make(chan turn, plan.Chains)
	running := 0
	for !r.Done() && ctx.Err() == nil {
		for ; len(waiting) > 0 && running < runtime.GOMAXPROCS(0); running++ {
			go waiting[0].take(plan, finished)
			waiting = waiting[1:]
		}
		select {
		case <-ctx.Done():
		case t := <-finished:
			running--
			if t.batch == nil { // the chain has made all of its sweeps
				continue
			}
			if err := r.Add(t.batch); err != nil {
				return err
			}
			waiting = append(waiting, t)
			advanced()
		}
	}
	return nil
}

func (t turn) take(plan *sampled.Plan, finished chan<- turn) {
	if t.chain == nil {
		t.chain = sampled.NewChain(plan, t.index)
	}
	t.batch = t.chain.Next()
	finished <- t
}
