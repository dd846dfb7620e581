package state

import (
	"sync"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/link"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// A Preset is a sandbox to start from.
type Preset struct{ Name, Link string }

// Presets lists them, with the one that a newcomer gets first.
var Presets = sync.OnceValue(func() []Preset {
	type ways = engine.ModelWays
	type routes = map[string]ways
	queue := func(name, discipline string, servers engine.ModelServers, mean float64) network.Queue {
		return network.Queue{Name: name, Discipline: discipline, Servers: servers, Service: network.Exponential, Mean: mean}
	}
	preset := func(name string, r routes, queues ...network.Queue) Preset {
		return Preset{name, link.ToSandbox(network.Sandbox(network.New(queues, r)))}
	}
	const start, end = network.Start, network.End
	return []Preset{
		preset("Two tiers", routes{start: {"web1": 0.5, "web2": 0.5}, "web1": {"db": 1}, "web2": {"db": 1}, "db": {end: 1}},
			queue("web1", "fcfs", 1, 0.12), queue("web2", "fcfs", 1, 0.12), queue("db", "fcfs", 1, 0.1)),
		preset("One server", routes{start: {"server": 1}, "server": {end: 1}}, queue("server", "fcfs", 1, 0.1)),
		preset("A pool with retries", routes{start: {"cpu": 1}, "cpu": {"pool": 1}, "pool": {"cpu": 0.2, end: 0.8}},
			queue("cpu", network.PS, 1, 0.05), queue("pool", "fcfs", 3, 0.22)),
	}
})
