package predict

import (
	"cmp"
	"context"
	"runtime"
	"sync"
)

// The random streams of a seed. Each simulated draw has its own, from firstRunStream on.
const (
	basisStream = iota
	worldStream
	awayStream
	noiseStream
	firstRunStream
)

// A Pace runs simulations on every core, and gives its owner a turn between them.
type Pace struct {
	Context context.Context
	Turn    func()
}

// each calls run with every number from first up to end. Which core does so changes nothing.
func (p Pace) each(first, end int, run func(i int) error) error {
	cores := runtime.GOMAXPROCS(0)
	for ; first < end; first += cores {
		failures := make([]error, min(cores, end-first))
		var wave sync.WaitGroup
		for k := 1; k < len(failures); k++ {
			wave.Go(func() { failures[k] = run(first + k) })
		}
		failures[0] = run(first)
		wave.Wait()
		p.Turn()
		if err := cmp.Or(cmp.Or(failures...), p.Context.Err()); err != nil {
			return err
		}
	}
	return nil
}
