package main

import (
	"fmt"
	"math"
	"time"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/sampler"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/simulate"
)

const (
	smallTasks, growth = 3000, 10
	tuningSweeps       = 64
	timedRounds        = 7
	// roundSweeps is for the large trace. The small one makes growth times as many,
	// so that both are timed for equally long.
	roundSweeps = 3
)

// sweepCosts measures a sweep's time, memory and allocations at two sizes.
func (b *bench) sweepCosts(report func(row)) error {
	for _, name := range []string{"auto", "slice"} {
		options := sampler.Options{SliceOnly: name == "slice"}
		small, err := newProbe(smallTasks, options)
		if err != nil {
			return err
		}
		large, err := newProbe(growth*smallTasks, options)
		if err != nil {
			return err
		}
		// Taking turns spreads any drift in the machine's speed over both.
		for range timedRounds {
			small.round(growth * roundSweeps)
			large.round(roundSweeps)
		}
		scaled := fmt.Sprintf(" at %d times the tasks", growth)
		suffix := ", sampler " + name
		sweeps := small.sweeps + large.sweeps
		allocations := small.allocations + large.allocations
		report(row{
			"Time per sweep" + scaled + suffix, fmt.Sprintf("%.1f ms against %.2f ms", 1e3*large.seconds, 1e3*small.seconds),
			large.seconds / small.seconds, "×", atMost(12),
		})
		report(row{
			"Memory" + scaled + suffix, fmt.Sprintf("%.2f MB against %.2f MB", large.bytes/1e6, small.bytes/1e6),
			large.bytes / small.bytes, "×", atMost(12),
		})
		report(row{
			"Memory per job per chain" + suffix, fmt.Sprintf("%.0f B at %.0f jobs, %.0f B at %.0f", small.bytes/small.jobs, small.jobs, large.bytes/large.jobs, large.jobs),
			max(small.bytes/small.jobs, large.bytes/large.jobs), " B", atMost(200),
		})
		report(row{
			"Allocations per sweep" + suffix, fmt.Sprintf("%d in %d sweeps", allocations, sweeps),
			float64(allocations) / float64(sweeps), "", atMost(0),
		})
	}
	return nil
}

// A probe is a chain past its warm-up, and what has been measured of it.
type probe struct {
	chain               *sampler.Chain
	bytes, jobs         float64
	seconds             float64 // per sweep, in the fastest round
	sweeps, allocations int
}

func newProbe(tasks int, options sampler.Options) (*probe, error) {
	p, err := everyDiscipline(tasks)
	if err != nil {
		return nil, err
	}
	before := liveBytes()
	chain := sampler.New(p, options, random.New(seed, 0))
	for ready := false; !ready; {
		ready = chain.Start()
	}
	for range tuningSweeps {
		chain.Sweep(true)
	}
	measured := &probe{chain: chain, bytes: liveBytes() - before, seconds: math.Inf(1)}
	for range chain.Visits {
		measured.jobs++
	}
	return measured, nil
}

func (p *probe) round(sweeps int) {
	p.sweeps += sweeps
	p.allocations += allocationsIn(func() {
		start := time.Now()
		for range sweeps {
			p.chain.Sweep(false)
		}
		p.seconds = min(p.seconds, time.Since(start).Seconds()/float64(sweeps))
	})
}

// everyDiscipline returns the network for a quarter of the tasks that pass through
// a queue of each discipline in turn, at a utilisation of 0.6.
func everyDiscipline(tasks int) (*partial.Network, error) {
	m := &model.Model{Queues: []model.Queue{
		{Name: "gateway", Discipline: discipline.Delay, Servers: 1, Family: service.Lognormal, Mean: 0.6, CV: 0.5},
		{Name: "web", Discipline: discipline.PS, Servers: 1, Family: service.Exponential, Mean: 0.6},
		{Name: "pool", Discipline: discipline.FCFS, Servers: 2, Family: service.Gamma, Mean: 1.2, CV: 0.7},
		{Name: "lock", Discipline: discipline.RSS, Servers: 1, Family: service.Exponential, Mean: 0.6},
	}}
	for _, next := range []int32{0, 1, 2, 3, model.Outside} {
		m.Routes = append(m.Routes, []model.Route{{To: next, Weight: 1}})
	}
	rng := random.New(seed, 1)
	all := simulate.Run(m, simulate.Constant(tasks, 1, rng), rng).Trace
	return partial.Build(simulate.Observe(all, 0.25, rng), m)
}
