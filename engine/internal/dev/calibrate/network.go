package main

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A network is a shape of routes. The last queue is the back tier.
type network struct {
	name      string
	queues    []string
	routes    func(*rand.Rand) model.Routes
	estimated bool // the fit is not told the routes
	pooled    bool // the front queues share a prior
	classed   bool // tasks are of three classes, and it is the work of each that is scored
}

const exit = model.Outside

func to(queue int32) []model.Route { return []model.Route{{To: queue, Weight: 1}} }

func either(queue int32, chance float64, other int32) []model.Route {
	return []model.Route{{To: queue, Weight: chance}, {To: other, Weight: 1 - chance}}
}

func fixed(routes ...[]model.Route) func(*rand.Rand) model.Routes {
	return func(*rand.Rand) model.Routes { return routes }
}

var (
	single = network{name: "single", queues: []string{"server"}, routes: fixed(to(0), to(exit))}
	tandem = network{name: "tandem", queues: []string{"front", "back"}, routes: fixed(to(0), to(1), to(exit))}
	branch = network{name: "branch", queues: tandem.queues, routes: fixed(to(0), either(1, 0.7, exit), to(exit))}
	loop   = network{name: "loop", queues: tandem.queues, routes: fixed(to(0), to(1), either(0, 0.3, exit))}

	unknownRoutes = network{
		name: "unknown-routes", queues: []string{"front1", "front2", "back"}, estimated: true,
		routes: func(rng *rand.Rand) model.Routes {
			return model.Routes{either(0, uniform(rng, 0.3, 0.7), 1), either(2, uniform(rng, 0.5, 0.9), exit), to(2), to(exit)}
		},
	}
	pooled = network{
		name: "pooled", queues: []string{"front1", "front2", "front3", "back"}, pooled: true,
		routes: fixed([]model.Route{{To: 0, Weight: 0.45}, {To: 1, Weight: 0.45}, {To: 2, Weight: 0.1}}, to(3), to(3), to(3), to(exit)),
	}
)

// replicaScatter is the SD of pooled replicas' log means.
const replicaScatter = 0.15

// drawModel returns a case's model with parameters drawn, and the same without them.
func drawModel(c scenario, rng *rand.Rand) (truth, stated *model.Model) {
	truth = &model.Model{Routes: c.network.routes(rng)}
	stated = &model.Model{}
	if !c.network.estimated {
		stated.Routes = truth.Routes
	}
	visits, _ := truth.Routes.Visits()
	drawMean := func(queue int) float64 {
		return logUniform(rng, 0.25, 0.8) * float64(c.station.servers) / (entryRate * visits[queue])
	}
	poolMean := drawMean(0)
	for i, name := range c.network.queues {
		q := model.Queue{Name: name, Tier: name, Discipline: c.station.kind, Servers: c.station.servers, Family: c.family}
		mean := drawMean(i)
		if c.network.pooled && i < len(c.network.queues)-1 {
			q.Tier = "front"
			q.Pooled = true
			mean = poolMean * math.Exp(replicaScatter*rng.NormFloat64())
		}
		stated.Queues = append(stated.Queues, q)
		if c.scheme.unstated {
			stated.Queues[i] = model.Queue{Name: name}
		}
		q.SetDistribution(drawDistribution(c.family, mean, rng))
		truth.Queues = append(truth.Queues, q)
	}
	if c.network.classed {
		addClasses(truth, rng)
	}
	return truth, stated
}

func drawDistribution(family service.Family, mean float64, rng *rand.Rand) service.Distribution {
	if family != service.Mixture {
		return service.New(family, mean, logUniform(rng, 0.3, 1.5))
	}
	slow := uniform(rng, 0.1, 0.4)
	ratio := logUniform(rng, 3, 10)
	fastMean := mean / (1 - slow + slow*ratio)
	return service.NewMixture([2]service.Part{
		{Weight: 1 - slow, Mean: fastMean, CV: logUniform(rng, 0.25, 0.8)},
		{Weight: slow, Mean: ratio * fastMean, CV: logUniform(rng, 0.25, 0.8)},
	})
}

func uniform(rng *rand.Rand, low, high float64) float64 { return low + (high-low)*rng.Float64() }

func logUniform(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}
