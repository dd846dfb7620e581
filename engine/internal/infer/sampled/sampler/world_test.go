package sampler

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A world is a small joint distribution of parameters, history and observations.
// It has two replicas in front of a third queue, which may send tasks back.
type world struct {
	front, back discipline.Kind
	servers     int // at every queue but an RSS one
	family      service.Family
	tally       partial.Tally

	loops       bool
	hideInside  bool // some times inside observed tasks are unobserved
	learnRoutes bool
	learnLoad   bool
	pooled      bool
	classed     bool
}

const (
	worldSegments = 3
	segmentLength = 4.0
	observedShare = 0.35
	countSlack    = 0.8
)

var worldPrior = service.Prior{
	LogMean:  service.Belief{Centre: math.Log(0.9), Spread: 0.3},
	LogCV:    service.Belief{Centre: math.Log(0.6), Spread: 0.3},
	SlowOdds: service.Belief{Centre: -0.5, Spread: 0.5},
	LogRatio: service.Belief{Centre: 1, Spread: 0.5},
}

func drawBelief(b service.Belief, rng *rand.Rand) float64 {
	z := rng.NormFloat64()
	if b.Heavy {
		z /= math.Sqrt(random.Gamma(rng, 2) / 2)
	}
	return b.Centre + b.Spread*z
}

func drawDistribution(family service.Family, prior service.Prior, rng *rand.Rand) service.Distribution {
	draw := func(b service.Belief) float64 { return math.Exp(drawBelief(b, rng)) }
	mean := draw(prior.LogMean)
	if family != service.Mixture {
		return service.New(family, mean, draw(prior.LogCV))
	}
	ratio := 0.0
	for ratio < 1 {
		ratio = draw(prior.LogRatio)
	}
	slow := 1 - 1/(1+draw(prior.SlowOdds))
	fast := mean / (1 - slow + slow*ratio)
	return service.NewMixture([2]service.Part{
		{Weight: 1 - slow, Mean: fast, CV: draw(prior.LogCV)}, {Weight: slow, Mean: fast * ratio, CV: draw(prior.LogCV)},
	})
}

func (w world) routes(rng *rand.Rand) model.Routes {
	routes := model.Routes{{{To: 0, Weight: 0.6}, {To: 1, Weight: 0.4}}, {{To: 2, Weight: 1}}, {{To: 2, Weight: 1}}, {{To: model.Outside, Weight: 1}}}
	if w.loops {
		routes[3] = []model.Route{{To: 0, Weight: 0.15}, {To: 2, Weight: 0.2}, {To: model.Outside, Weight: 0.65}}
	}
	if w.learnRoutes {
		routes[0][0].Weight = rng.Float64()
		routes[0][1].Weight = 1 - routes[0][0].Weight
	}
	return routes
}

// draw returns a chain whose whole state is an exact draw from the joint
// distribution, made by package simulate and not by the sampler.
func (w world) draw(rng *rand.Rand) *Chain {
	if w.classed {
		return w.drawWithClasses(rng)
	}
	m := &model.Model{Routes: w.routes(rng)}
	p := &partial.Network{Routes: m.Routes, LearnRoutes: w.learnRoutes}
	pool := service.Pool{CentrePrior: worldPrior.LogMean, LogSpreadPrior: service.Belief{Centre: math.Log(0.15), Spread: 0.3}}
	pool.Centre, pool.LogSpread = drawBelief(pool.CentrePrior, rng), drawBelief(pool.LogSpreadPrior, rng)
	for q, kind := range []discipline.Kind{w.front, w.front, w.back} {
		queue, prior := model.Queue{Discipline: kind, Servers: w.servers}, worldPrior
		if kind == discipline.RSS {
			queue.Servers = 1
		}
		prior.LogMean.Centre += math.Log(float64(queue.Servers))
		if w.pooled && q < 2 {
			prior.LogMean = service.Belief{Centre: pool.Centre, Spread: math.Exp(pool.LogSpread), Heavy: true}
		}
		queue.SetDistribution(drawDistribution(w.family, prior, rng))
		m.Queues = append(m.Queues, queue)
		p.Queues = append(p.Queues, partial.Queue{Structure: discipline.Structure{Discipline: kind, Servers: queue.Servers}, Service: partial.Service{Family: w.family, Prior: prior}, Response: 2})
	}
	entries, observed, logRates, hiddenTasks := w.drawEntries(p, rng)
	truth := simulate.Run(m, entries, rng)

	c := newEmptyChain(p, Options{}, rng)
	c.started = true
	copy(c.hiddenTasks, hiddenTasks)
	for i := range c.load {
		c.setLogRate(&c.load[i], logRates[i])
	}
	for q := range m.Queues {
		c.learners[q] = service.NewLearner(m.Queues[q].Distribution(), p.Queues[q].Prior)
	}
	if w.pooled {
		pool.Members = []*service.Learner{&c.learners[0], &c.learners[1]}
		c.pools = []service.Pool{pool}
	}
	c.publish()
	w.copyHistory(c, truth, observed, rng)
	return c
}

// drawEntries sets the network's segments and load.
func (w world) drawEntries(p *partial.Network, rng *rand.Rand) (entries []float64, observed []bool, logRates []float64, hiddenTasks []int) {
	logRate := 0.0
	if w.learnLoad {
		p.Load = &partial.Load{Level: service.Belief{Spread: 0.3}, Step: 0.15}
		logRate = drawBelief(p.Load.Level, rng)
	}
	for k := range worldSegments {
		s := partial.Segment{Start: float64(k) * segmentLength, End: float64(k+1) * segmentLength, Tally: w.tally}
		n, before, rate := 0, len(entries), math.Exp(logRate)
		for t := s.Start + rng.ExpFloat64()/rate; t < s.End && len(entries) < 200; t += rng.ExpFloat64() / rate {
			entries, observed = append(entries, t), append(observed, rng.Float64() < observedShare)
			if !observed[len(observed)-1] {
				n++
			}
		}
		// Windows are cut by Hidden and Observed, which must not depend on the state.
		s.Hidden, s.Observed = (1-observedShare)*segmentLength, 1
		switch w.tally {
		case partial.Exact:
			s.Hidden = float64(n)
		case partial.Counted:
			s.Count, s.Slack = float64(n)+countSlack*rng.NormFloat64(), countSlack
		case partial.Poisson:
		}
		logRates, hiddenTasks = append(logRates, logRate), append(hiddenTasks, n)
		if w.learnLoad {
			bin := partial.LoadBin{First: k, End: k + 1, Observed: float64(len(entries) - before - n), Expected: observedShare * segmentLength}
			p.Load.Bins = append(p.Load.Bins, bin)
			logRate += drawBelief(service.Belief{Spread: p.Load.Step, Heavy: true}, rng)
		}
		p.Segments = append(p.Segments, s)
	}
	return entries, observed, logRates, hiddenTasks
}

func (w world) copyHistory(c *Chain, truth *simulate.Truth, observed []bool, rng *rand.Rand) {
	h := &c.history
	for task := range truth.Trace.Tasks() {
		path := truth.Trace.Path(task)
		for step, j := range path {
			source, last := truth.Trace.Starts[task]+int32(step), step == len(path)-1
			copied := job{arrival: j.Arrival, departure: j.Departure, service: truth.Service[source], queue: j.Queue, source: hidden, weight: 1, last: last}
			if classes := truth.Trace.Label(trace.ClassLabel); w.classed {
				copied.class = uint16(classes.Of[task])
			}
			if observed[task] {
				copied.source, copied.pinned = source, last || !w.hideInside || rng.Float64() < 0.3
			}
			*h.slot(h.done) = copied
			h.done++
		}
	}
	c.openLedgers() // for the crowds
	c.closeLedgers()
	c.tally()
	c.listDeadlines()
}

// describe returns numbers that a wrong move would shift: bounded or tame functions
// of the parameters, of the history, and of how well the two agree.
func describe(c *Chain) []float64 {
	const perQueue = 10
	stats := make([]float64, 3*perQueue, 3*perQueue+6)
	var entries, early float64
	for v := range c.Visits {
		station := &c.replay.stations[v.Queue]
		s, mean := stats[v.Queue*perQueue:], station.meanService(uint16(v.Class))
		k := 0
		if v.Source >= 0 {
			k = 3
		}
		s[k]++
		s[k+1] += math.Exp(-v.Service / mean)
		s[k+2] += 1 - math.Exp(-v.Wait)
		s[6] += math.Tanh(station.densities[v.Class].LogDensity(max(v.Service, shortest)/station.factor) + 1)
		if v.First {
			entries += math.Sin(v.Entry)
			early += math.Exp(-v.Entry / segmentLength)
		}
	}
	for q := range 3 {
		logMean := math.Tanh(math.Log(c.learners[q].Mean()/float64(c.network.Queues[q].Servers)) - worldPrior.LogMean.Centre)
		copy(stats[q*perQueue+7:], []float64{logMean, logMean * logMean, math.Log(c.learners[q].CV())})
	}
	stats = append(stats, entries, early, math.Abs(c.routes[0][0].Weight-0.5))
	for _, b := range c.load {
		stats = append(stats, math.Tanh(b.logRate), math.Abs(math.Tanh(b.logRate-c.load[0].logRate)))
	}
	for _, p := range c.pools {
		stats = append(stats, math.Abs(p.Centre-worldPrior.LogMean.Centre), p.LogSpread)
	}
	if c.mix != nil {
		stats = append(stats, describeMix(c)...)
	}
	return slices.Clip(stats)
}
