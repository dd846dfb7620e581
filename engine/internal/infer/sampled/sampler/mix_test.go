package sampler

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/longtest"
)

// A world with classes has three. Their shares change after the first segment, the first class chooses between
// the replicas by a row of its own, and the third has no distribution of its own at the back.

var classPrior = []float64{2, 1.5, 0.7}

func drawDirichlet(counts []float64, rng *rand.Rand) (shares []float64) {
	var total float64
	for _, count := range counts {
		shares = append(shares, random.Gamma(rng, count))
		total += shares[len(shares)-1]
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

func eitherReplica(rng *rand.Rand) []model.Route {
	first := rng.Float64()
	return []model.Route{{To: 0, Weight: first}, {To: 1, Weight: 1 - first}}
}

// drawTier fills in a tier and its learners from the prior.
func (w world) drawTier(learners []service.Learner, stated partial.Tier, rng *rand.Rand) service.Tier {
	spreadPrior := service.Belief{Centre: math.Log(0.2), Spread: 0.3}
	centre, logSpread, logCV := drawBelief(worldPrior.LogMean, rng), drawBelief(spreadPrior, rng), drawBelief(worldPrior.LogCV, rng)
	prior := worldPrior
	prior.LogMean = service.Belief{Centre: centre, Spread: math.Exp(logSpread), Heavy: true}
	prior.LogCV = service.Belief{Centre: logCV, Spread: 0.5}
	for i := range learners {
		learners[i] = service.NewLearner(drawDistribution(w.family, prior, rng), prior)
	}
	t := service.NewTier(learners, stated.Weights, stated.Pooled, worldPrior)
	t.Means.Centre, t.Means.LogSpread, t.Means.LogSpreadPrior, t.LogCV = centre, logSpread, spreadPrior, logCV
	t.Share()
	if t.Pooled {
		t.LogScatter = drawBelief(t.LogScatterPrior, rng)
	}
	// The factors' prior is that of independent ones, on the line where their weighted sum is 0.
	for belief := (service.Belief{Spread: math.Exp(t.LogScatter), Heavy: true}); len(t.Replicas) == 2; {
		first := drawBelief(belief, rng)
		second := -first * stated.Weights[0] / stated.Weights[1]
		if belief.LogDensity(second)-belief.LogDensity(0) > -rng.ExpFloat64() {
			t.Replicas[0].LogFactor, t.Replicas[1].LogFactor = first, second
			break
		}
	}
	return t
}

// drawWithClasses is [world.draw] for a world with classes.
func (w world) drawWithClasses(rng *rand.Rand) *Chain {
	p := &partial.Network{Routes: w.routes(rng), Classes: &partial.Classes{
		Prior: classPrior, Eras: partial.Eras{segmentLength}, Rows: model.Routes{eitherReplica(rng), eitherReplica(rng)},
		Tiers: []partial.Tier{
			{Queues: []int{0, 1}, Weights: []float64{3, 2}, Pooled: w.pooled, Services: make([]partial.Service, 3), ServiceOf: []int32{0, 1, 2}},
			{Queues: []int{2}, Weights: []float64{1}, Services: make([]partial.Service, 2), ServiceOf: []int32{1, 0, 0}},
		},
	}}
	var structures []discipline.Structure
	for class, kind := range []discipline.Kind{w.front, w.front, w.back} {
		structures = append(structures, kind.With(w.servers))
		p.Queues = append(p.Queues, partial.Queue{Structure: discipline.Structure{Discipline: kind, Servers: w.servers}, Response: 2})
		p.Classes.RowOf = append(p.Classes.RowOf, []int32{int32(min(class, 1)), partial.CommonRow, partial.CommonRow, partial.CommonRow})
	}
	entries, observed, _, hiddenTasks := w.drawEntries(p, rng)
	c := newEmptyChain(p, Options{}, rng)
	c.started = true
	copy(c.hiddenTasks, hiddenTasks)
	c.mix.tiers = []service.Tier{w.drawTier(c.learners[:3], p.Classes.Tiers[0], rng), w.drawTier(c.learners[3:], p.Classes.Tiers[1], rng)}
	c.publish()
	shares := [][]float64{drawDirichlet(classPrior, rng), drawDirichlet(classPrior, rng)}
	for era, own := range shares {
		c.mix.shares[era] = []float64{own[0], own[0] + own[1], 1}
	}

	truth := &simulate.Truth{Trace: &trace.Trace{Starts: []int32{0}}}
	classes := trace.Label{Name: trace.ClassLabel}
	n := simulate.NewNetwork(simulate.Apart(structures...), simulate.Hooks{
		Service: func(job, _ int32, _ float64) float64 { return truth.Service[job] },
		JobEnded: func(job, station int32, arrival, departure float64) {
			truth.Trace.Jobs[job] = trace.Job{Arrival: arrival, Departure: departure, Queue: station}
		},
	}, rng)
	for _, entry := range entries {
		class := 0
		for u := rng.Float64() - shares[min(int(entry/segmentLength), 1)][0]; u > 0 && class < 2; u -= shares[min(int(entry/segmentLength), 1)][class] {
			class++
		}
		script := &simulate.Visit{Queue: simulate.NoQueue}
		for q := p.Classes.Rows.Next(rng, int32(min(class, 1))-1); q != model.Outside; q = p.Routes.Next(rng, q) {
			visit := &simulate.Visit{Queue: q}
			visit.Then(simulate.Step{Job: int32(len(truth.Service))})
			script.Then(simulate.Step{Callee: visit})
			tier := &c.mix.tiers[q/2]
			time := tier.Classes[p.Classes.Tiers[q/2].ServiceOf[class]].Rand(rng) * math.Exp(tier.Replicas[q%2].LogFactor)
			truth.Service, truth.Trace.Jobs = append(truth.Service, time), append(truth.Trace.Jobs, trace.Job{})
		}
		truth.Trace.Starts, classes.Of = append(truth.Trace.Starts, int32(len(truth.Service))), append(classes.Of, int32(class))
		n.Enter(entry, script, 0)
	}
	n.Drain()
	truth.Trace.Labels = []trace.Label{classes}
	w.copyHistory(c, truth, observed, rng)
	return c
}

// describeMix adds to [describe] the numbers that classes bring.
func describeMix(c *Chain) (stats []float64) {
	m := c.mix
	var byClass [3][6]float64
	for v := range c.Visits {
		s := &byClass[v.Class]
		d := c.replay.stations[v.Queue].densities[v.Class]
		s[0] += math.Exp(-v.Service / (c.Factor(int(v.Queue)) * d.Mean()))
		s[1] += math.Exp(-v.Service)
		if v.First {
			era := m.Eras.At(v.Entry)
			s[2+era]++
			s[4] += m.routes[v.Class][0][v.Queue].Weight
			s[5] += m.shares[era][0] / m.shares[era][2]
		}
	}
	for _, s := range byClass {
		stats = append(stats, s[:]...)
	}
	for _, t := range m.tiers {
		factor := math.Tanh(t.Replicas[0].LogFactor / math.Exp(t.LogScatter))
		stats = append(stats, t.Means.Centre, t.Means.LogSpread, t.LogCV, t.LogScatter, factor, factor*factor)
		for i := range t.Classes {
			mean, cv := math.Tanh(math.Log(t.Classes[i].Mean())-t.Means.Centre), math.Log(t.Classes[i].CV())-t.LogCV
			stats = append(stats, mean, mean*mean, cv, cv*cv)
		}
	}
	for i, shares := range m.shares {
		stats = append(stats, shares[0]/shares[2], shares[1]/shares[2], math.Abs(m.rows[i][0].Weight-0.5))
	}
	return stats
}

var classWorlds = []world{
	{classed: true, front: discipline.FCFS, back: discipline.PS, servers: 2, family: service.Lognormal, tally: partial.Poisson, pooled: true},
	{classed: true, front: discipline.PS, back: discipline.FCFS, servers: 1, family: service.Exponential, loops: true, hideInside: true},
	{classed: true, front: discipline.RSS, back: discipline.Delay, servers: 1, family: service.Mixture, pooled: true},
}

func relabelThrice(c *Chain) {
	for range 3 {
		c.relabel()
	}
}

func TestEachMoveKeepsTheJointDistributionWithClasses(t *testing.T) {
	longtest.Skip(t)
	for _, w := range classWorlds {
		moves := append([]move{{"relabel", relabelThrice}, {"parameters", parameters(Options{})}, {"sweep", func(c *Chain) { c.Sweep(false) }}}, timeMoves[:2]...)
		for _, m := range moves {
			checkJoint(t, fmt.Sprintf("%s/%v then %v", m.name, w.front, w.back), w, m.make)
		}
	}
}

func TestTheJointTestFailsIfHiddenTasksIgnoreTheirEra(t *testing.T) {
	ignore := func(c *Chain) {
		shares := c.mix.shares[1]
		c.mix.shares[1] = c.mix.shares[0]
		c.blockSweep(blockShape{2, 1, 1000})
		c.mix.shares[1] = shares
	}
	if z, _, _ := worstShift(classWorlds[0], ignore, nil); z <= maxScore {
		t.Errorf("it passes: z = %.1f", z)
	}
}
