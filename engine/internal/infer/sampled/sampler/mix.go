package sampler

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A mix is the parameters of a network whose tasks have classes.
type mix struct {
	*partial.Classes
	tiers  []service.Tier
	places []place // by queue
	// shares holds, by era, the running total of the classes' chances, to any scale.
	shares [][]float64
	rows   model.Routes   // the current weights of Classes.Rows
	routes []model.Routes // by class, made of those rows and the chain's own
}

type place struct{ tier, replica int }

// newMix also gives each station the distributions of its tier.
func newMix(c *Chain) *mix {
	stated := c.network.Classes
	m := &mix{Classes: stated, places: make([]place, len(c.network.Queues)), rows: stated.Rows.Clone()}
	learners := c.learners
	for i, t := range stated.Tiers {
		var densities []*service.Distribution
		for _, own := range t.ServiceOf {
			densities = append(densities, &learners[own].Distribution)
		}
		for replica, q := range t.Queues {
			m.places[q] = place{i, replica}
			c.replay.stations[q].densities = densities
		}
		learners = learners[len(t.Services):]
	}
	for _, rowOf := range stated.RowOf {
		routes := slices.Clone(c.routes)
		for from, row := range rowOf {
			if row != partial.CommonRow {
				routes[from] = m.rows[row]
			}
		}
		m.routes = append(m.routes, routes)
	}
	for range len(stated.Eras) + 1 {
		m.shares = append(m.shares, slices.Clone(stated.Prior))
	}
	for i, j := range c.network.Jobs {
		if i == 0 || c.network.Jobs[i-1].Last {
			m.shares[m.Eras.At(j.Arrival)][j.Class]++
		}
	}
	m.drawSharesFromCounts(c.rng)
	return m
}

// startTiers puts the learners, as they now are, under their tiers' priors.
func (c *Chain) startTiers() {
	if c.mix == nil {
		return
	}
	c.mix.tiers = nil
	learners := c.learners
	for _, t := range c.mix.Tiers {
		c.mix.tiers = append(c.mix.tiers, service.NewTier(learners[:len(t.Services)], t.Weights, t.Pooled, t.Services[0].Prior))
		learners = learners[len(t.Services):]
	}
}

func (m *mix) factor(queue int) float64 {
	p := m.places[queue]
	return math.Exp(m.tiers[p.tier].Replicas[p.replica].LogFactor)
}

func (m *mix) drawClass(rng *rand.Rand, entry float64) uint16 {
	totals := m.shares[m.Eras.At(entry)]
	return uint16(sort.SearchFloat64s(totals, (1-rng.Float64())*totals[len(totals)-1]))
}

func (m *mix) forget() {
	for i := range m.tiers {
		m.tiers[i].Forget()
	}
}

// add counts a job's service time, which is over its station's factor.
func (m *mix) add(rng *rand.Rand, j *job, time float64) {
	p := m.places[j.queue]
	m.tiers[p.tier].Add(rng, p.replica, int(m.Tiers[p.tier].ServiceOf[j.class]), time)
}

// updateMix draws the parameters that only classes have.
func (c *Chain) updateMix() {
	m := c.mix
	for i := range m.tiers {
		m.tiers[i].UpdateFactors(c.rng, c.nextStep())
		m.tiers[i].DrawPriors(c.rng)
	}
	for _, counts := range m.shares {
		copy(counts, m.Prior)
	}
	resetCounts(m.rows)
	jobs := c.history.all()
	from := int32(model.Outside)
	for i := range jobs {
		j := &jobs[i]
		if from == model.Outside {
			m.shares[m.Eras.At(j.arrival)][j.class]++
		}
		m.countStep(j.class, from, j.queue)
		from = j.queue
		if j.last {
			m.countStep(j.class, from, model.Outside)
			from = model.Outside
		}
	}
	m.drawSharesFromCounts(c.rng)
	c.drawFromCounts(m.rows)
}

func (m *mix) countStep(class uint16, from, to int32) {
	if m.RowOf[class][from+1] != partial.CommonRow {
		routes := m.routes[class]
		routes.From(from)[routes.Find(from, to)].Weight++
	}
}

// drawSharesFromCounts replaces each era's counts with a draw from the Dirichlet distribution that they give.
func (m *mix) drawSharesFromCounts(rng *rand.Rand) {
	for _, shares := range m.shares {
		var total float64
		for class, count := range shares {
			if count > 0 {
				total += random.Gamma(rng, count)
			}
			shares[class] = total
		}
	}
}

// relabel offers each hidden task a class from the prior, and keeps its path and its times. Blocks draw
// classes anew, so only the slice sampler needs this.
func (c *Chain) relabel() {
	jobs := c.history.all()
	for i := int32(0); int(i) < len(jobs); i = nextTask(jobs, i) {
		if jobs[i].source != hidden {
			continue
		}
		task := jobs[i:nextTask(jobs, i)]
		class := c.mix.drawClass(c.rng, task[0].arrival)
		if c.logDensityAs(task, class)-c.logDensityAs(task, task[0].class) > -c.rng.ExpFloat64() {
			for k := range task {
				task[k].class = class
			}
		}
	}
}

// logDensityAs is that of a hidden task's path and service times, were it of the given class.
func (c *Chain) logDensityAs(task []job, class uint16) (sum float64) {
	routes := c.mix.routes[class]
	logChance := func(from, to int32) float64 {
		if k := routes.Find(from, to); k >= 0 {
			return math.Log(routes.From(from)[k].Weight)
		}
		return math.Inf(-1)
	}
	from := int32(model.Outside)
	for k := range task {
		j := &task[k]
		sum += logChance(from, j.queue) + c.replay.stations[j.queue].logDensity(j.service, class, false)
		from = j.queue
	}
	return sum + logChance(from, model.Outside)
}
