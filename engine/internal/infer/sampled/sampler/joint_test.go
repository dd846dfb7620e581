package sampler

import (
	"fmt"
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/internal/longtest"
)

// These are joint-distribution tests (Geweke, 2004). A state drawn from the joint
// distribution of parameters, hidden and observed data must still have that
// distribution after any correct move. Each replicate starts from a new exact
// draw, so the changes in a statistic are independent and have mean zero.

const (
	replicates = 2500
	// With about 4000 statistics in all, a correct sampler exceeds this z once in
	// 150 choices of seed.
	maxScore = 4.8
)

type move struct {
	name string
	make func(*Chain)
}

func blocks(tasks float64, repeats, reach int) func(*Chain) {
	return func(c *Chain) { c.blockSweep(blockShape{tasks, repeats, reach}) }
}

var timeMoves = []move{
	{"slice", (*Chain).sliceSweep},
	{"block", blocks(2, 1, 1000)},
	{"repeated block of short reach", blocks(1.5, 2, 1)},
}

func parameters(options Options) func(*Chain) {
	return func(c *Chain) {
		c.options = options
		c.updateParameters()
	}
}

// worstShift returns the largest z score of the change that three of a move make
// in any statistic, and the share of replicates that they changed.
func worstShift(w world, apply func(*Chain), prepare func(*Chain)) (worst float64, which int, moved float64) {
	rng := random.New(1, 0)
	var sums, squares []float64
	for range replicates {
		c := w.draw(rng)
		if prepare != nil {
			prepare(c)
		}
		before := describe(c)
		for range 3 {
			apply(c)
			c.tally()
		}
		if sums == nil {
			sums, squares = make([]float64, len(before)), make([]float64, len(before))
		}
		changed := 0.0
		for i, after := range describe(c) {
			if change := after - before[i]; !(math.Abs(change) < 1e-7) {
				sums[i], squares[i], changed = sums[i]+change, squares[i]+change*change, 1
			}
		}
		moved += changed / replicates
	}
	for i := range sums {
		if z := math.Abs(sums[i]) / math.Sqrt(squares[i]); squares[i] != 0 && !(z <= worst) {
			worst, which = z, i
		}
	}
	return worst, which, moved
}

func checkJoint(t *testing.T, name string, w world, apply func(*Chain)) {
	t.Run(name, func(t *testing.T) {
		t.Parallel()
		z, which, moved := worstShift(w, apply, nil)
		if !(z <= maxScore) {
			t.Errorf("statistic %d shifted by z = %.1f", which, z)
		}
		if moved < 0.8 {
			t.Errorf("the move changed only %.0f%% of the states", 100*moved)
		}
	})
}

func uniform(kind discipline.Kind, servers int) world {
	return world{front: kind, back: kind, servers: servers, family: service.Exponential}
}

func TestEachMoveKeepsTheJointDistributionOfEachDiscipline(t *testing.T) {
	longtest.Skip(t)
	for _, w := range []world{
		uniform(discipline.FCFS, 1), uniform(discipline.FCFS, 2), uniform(discipline.RSS, 1),
		uniform(discipline.PS, 1), uniform(discipline.PS, 2), uniform(discipline.Delay, 1),
	} {
		for _, m := range timeMoves {
			name := fmt.Sprintf("%s/%v%d", m.name, w.front, w.servers)
			checkJoint(t, name, w, m.make)
			hard := w
			hard.family, hard.loops, hard.hideInside = service.Gamma, true, true
			checkJoint(t, name+"/gamma, loops, hidden inside", hard, m.make)
		}
	}
}

func TestEachMoveKeepsTheJointDistributionOfMixedNetworks(t *testing.T) {
	for _, w := range []world{
		{front: discipline.PS, back: discipline.FCFS, servers: 2, family: service.Lognormal, loops: true},
		{front: discipline.FCFS, back: discipline.RSS, servers: 1, family: service.Mixture, hideInside: true},
		{front: discipline.RSS, back: discipline.PS, servers: 1, family: service.Lognormal, tally: partial.Poisson},
		{front: discipline.Delay, back: discipline.PS, servers: 1, family: service.Mixture, tally: partial.Counted},
	} {
		for _, m := range timeMoves {
			checkJoint(t, fmt.Sprintf("%s/%v then %v", m.name, w.front, w.back), w, m.make)
		}
	}
}

func TestParameterMovesKeepTheJointDistribution(t *testing.T) {
	for family := service.Exponential; family <= service.Mixture; family++ {
		w := uniform(discipline.PS, 1)
		w.family = family
		checkJoint(t, "gibbs/"+family.String(), w, parameters(Options{SliceOnly: true}))
	}
	w := uniform(discipline.FCFS, 1)
	w.tally, w.learnLoad, w.learnRoutes, w.pooled = partial.Poisson, true, true, true
	checkJoint(t, "load, routes and pool", w, parameters(Options{}))
}

func TestWholeSweepsKeepTheJointDistribution(t *testing.T) {
	longtest.Skip(t)
	for _, kind := range []discipline.Kind{discipline.FCFS, discipline.RSS, discipline.PS} {
		w := uniform(kind, 1)
		w.tally, w.learnLoad, w.learnRoutes, w.pooled = partial.Poisson, true, true, true
		checkJoint(t, kind.String(), w, func(c *Chain) { c.Sweep(false) })
	}
}

func TestTheJointTestFailsWithoutTheFactor(t *testing.T) {
	dropFactor := func(c *Chain) {
		for q := range c.replay.stations {
			clear(c.replay.stations[q].logFactors)
		}
	}
	for _, c := range []struct {
		kind discipline.Kind
		move move
	}{{discipline.RSS, timeMoves[0]}, {discipline.PS, timeMoves[0]}, {discipline.PS, timeMoves[1]}} {
		if z, _, _ := worstShift(uniform(c.kind, 1), c.move.make, dropFactor); z <= maxScore {
			t.Errorf("%s on %v passes without its factor: z = %.1f", c.move.name, c.kind, z)
		} else {
			t.Logf("%s on %v without its factor: z = %.1f", c.move.name, c.kind, z)
		}
	}
}
