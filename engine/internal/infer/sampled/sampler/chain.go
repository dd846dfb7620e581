// Package sampler draws hidden times and parameters from their posterior.
//
// A [Chain] knows one sweep; its caller owns warm-up, progress and interruption.
package sampler

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// Options choose how a chain moves.
type Options struct {
	SliceOnly bool // the paper's sampler alone
	EM        bool // maximise the service parameters instead of drawing them
}

// A Chain is one Markov chain over the hidden part of a history and the parameters.
type Chain struct {
	network *partial.Network
	options Options
	rng     *rand.Rand

	// The state.
	history     history
	learners    []service.Learner // for each of the network's Services
	mix         *mix              // nil if tasks are all alike
	pools       []service.Pool
	routes      model.Routes
	load        []loadBin
	hiddenRates []float64 // by segment
	hiddenTasks []int     // by segment

	// What the last tally found.
	totals   []total
	unserved []stay // but for the impossible ones

	// Initialisation and tuning.
	settled     int  // sweeps of initialisation
	sweeps      int  // since then
	mending     bool // only windows near an unserved job are redrawn
	started     bool
	reshaping   int // sweeps left in which hidden jobs take the shape of a first fit
	tuner       tuner
	leastSlices int // passes per sweep, whatever the tuner finds

	// The block move.
	replay replay
	hasRSS bool
	// Checkpoints: at the window's start, and at its end under the last proposal and
	// under the last accepted one.
	checkpoints              [3]checkpoint
	base, proposed, accepted int
	baseEntered              int32 // the first job that had not entered at base
	entries                  []float64
	tailWork                 int // in this window; see outcome
	recounts                 []recount

	// The slice move.
	ledgers      []ledger
	ledgerSlots  []int32 // each job's number in its queue's ledger, or noSlot
	timesChanged bool    // since the ledgers were filled
}

// Knows reports whether the sampler has a kernel for a discipline.
func Knows(k discipline.Kind) bool {
	return k == discipline.FCFS || k == discipline.RSS || k == discipline.PS || k == discipline.Delay
}

// New returns a chain, for queues that the sampler [Knows], that has yet to be initialised by [Chain.Start].
func New(p *partial.Network, options Options, rng *rand.Rand) *Chain {
	c := newEmptyChain(p, options, rng)
	c.seed()
	return c
}

func newEmptyChain(p *partial.Network, options Options, rng *rand.Rand) *Chain {
	jobs := p.ExpectedJobs()
	c := &Chain{
		network: p, options: options, rng: rng,
		history:     newHistory(int(1.15*jobs+10*math.Sqrt(jobs)) + 64),
		learners:    make([]service.Learner, len(p.Services())),
		routes:      p.Routes.Clone(),
		hiddenRates: make([]float64, len(p.Segments)),
		hiddenTasks: make([]int, len(p.Segments)),
		totals:      make([]total, len(p.Queues)),
		tuner:       newTuner(p.ExpectedTasks()),
		proposed:    1, accepted: 2,
		timesChanged: true,
	}
	c.replay = newReplay(p, rng)
	if p.Classes != nil {
		c.mix = newMix(c)
	} else {
		for q := range p.Queues {
			c.replay.stations[q].densities = []*service.Distribution{&c.learners[q].Distribution}
		}
	}
	for i := range c.checkpoints {
		c.checkpoints[i].releases = make([]float64, len(c.replay.releases))
	}
	c.hasRSS = slices.ContainsFunc(p.Queues, func(q partial.Queue) bool { return q.Discipline == discipline.RSS })
	// Blocks redraw a time inside an observed task with no regard to the task's exit.
	if slices.ContainsFunc(p.Jobs, func(j partial.Job) bool { return math.IsNaN(j.Departure) }) {
		c.leastSlices = 2
	} else if p.HasUnevenLine() {
		// A quick job that waited pins the departure of the long one before it more tightly than a block can hit.
		c.leastSlices = 1
	}
	c.startLoad()
	return c
}

// Start does one step of initialisation, which costs about as much as a few
// sweeps, and reports whether the chain is ready.
func (c *Chain) Start() bool {
	if !c.started {
		c.settle()
	} else if c.reshaping > 0 {
		c.reshape()
	}
	return c.started && c.reshaping == 0
}

// Sweep updates all hidden times and then the parameters. While tune is set the
// moves adapt, so such sweeps are not draws from the posterior.
func (c *Chain) Sweep(tune bool) {
	slicePasses := 1
	if !c.options.SliceOnly || len(c.unserved) > 0 {
		c.tuner.begin(tune)
		c.blockSweep(&c.tuner)
		slicePasses = c.leastSlices
		if c.tuner.slicing && c.sweeps%2 == 0 {
			slicePasses = max(slicePasses, 1)
		}
	}
	if c.options.SliceOnly && c.mix != nil {
		c.relabel()
	}
	for range slicePasses {
		c.sliceSweep()
	}
	// One reflection of the parameters for all the passes: a second would undo it.
	c.tally()
	c.updateParameters()
	c.sweeps++
}
