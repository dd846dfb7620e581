package study

import (
	"cmp"
	"context"
	"runtime"

	"github.com/sojourn/sojourn/engine/internal/random"
)

// runTrials returns the outcomes of trials 0 to n-1, which run on all processors. A trial
// must take its randomness from [seedFor], so that the order in which they run is of no
// account. An outcome that ctx may have cut short is never returned.
func runTrials[T any](ctx context.Context, n int, progress func(float64), trial func(i int) (T, error)) ([]T, error) {
	outcomes := make([]T, n)
	finished := make(chan error)
	var started, done int
	var failure error
	for {
		for ; started < n && started-done < runtime.GOMAXPROCS(0) && failure == nil && ctx.Err() == nil; started++ {
			go func(i int) {
				var err error
				outcomes[i], err = trial(i)
				finished <- err
			}(started)
		}
		if done == started {
			break
		}
		failure = cmp.Or(failure, <-finished)
		done++
		if progress != nil {
			progress(float64(done) / float64(n))
		}
	}
	if err := cmp.Or(ctx.Err(), failure); err != nil {
		return nil, err
	}
	return outcomes, nil
}

// seedFor returns the seed of the part of a study that a path of numbers names, such as
// a case and a repetition. More repetitions then leave the earlier ones as they were.
func seedFor(seed uint64, path ...int) uint64 {
	for _, step := range path {
		seed = random.New(seed, step).Uint64()
	}
	return seed
}
