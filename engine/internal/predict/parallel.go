package predict

import (
	"cmp"
	"runtime"
	"sync"

	"github.com/sojourn/sojourn/engine/internal/pace"
)

// The random streams of a seed. Each simulated draw has its own, from firstRunStream on.
const (
	basisStream = iota
	worldStream
	awayStream
	noiseStream
	firstRunStream
)

// inParallel calls run with every number from first up to end, on every core, and gives the pace
// a turn after each wave. Which core takes a number changes nothing.
func inParallel(work pace.Pace, first, end int, run func(i int) error) error {
	cores := runtime.GOMAXPROCS(0)
	for ; first < end; first += cores {
		failures := make([]error, min(cores, end-first))
		var wave sync.WaitGroup
		for k := 1; k < len(failures); k++ {
			wave.Go(func() { failures[k] = run(first + k) })
		}
		failures[0] = run(first)
		wave.Wait()
		work.Creep()
		if err := cmp.Or(cmp.Or(failures...), work.Err()); err != nil {
			return err
		}
	}
	return nil
}
