package main

import (
	"strings"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A scenario is one case: all its queues have the same station and family.
type scenario struct {
	station station
	family  service.Family
	scheme  scheme
	network network
}

func (c scenario) name() string {
	return strings.Join([]string{c.station.name, c.family.String(), c.scheme.name, c.network.name}, "/")
}

type station struct {
	name    string
	kind    discipline.Kind
	servers int // for a delay, the jobs present at a utilisation of 1
}

var (
	fcfs1 = station{"fcfs1", discipline.FCFS, 1}
	fcfs3 = station{"fcfs3", discipline.FCFS, 3}
	rss   = station{"rss", discipline.RSS, 1}
	ps1   = station{"ps1", discipline.PS, 1}
	ps3   = station{"ps3", discipline.PS, 3}
	delay = station{"delay", discipline.Delay, 3}

	stations = []station{fcfs1, fcfs3, rss, ps1, ps3, delay}
	families = []service.Family{service.Exponential, service.Gamma, service.Lognormal, service.Mixture}
)

// A scheme is a way of being observed.
type scheme struct {
	name string
	// At most one of these three is set. Each makes the trace a sample.
	counter       bool
	intervalTasks float64 // counts, in intervals in which this many tasks are expected
	rateOnly      bool    // the load then varies over time

	endsOnly bool // the times between a task's jobs are left out
	seconds  bool // an access log, whose stamps are whole seconds

	// unstated leaves every fact about the queues to the fit. Intervals then span the
	// structures that the data allow, and so may cover more often than they say.
	unstated bool
}

func (s scheme) sampled() bool { return s.counter || s.intervalTasks > 0 || s.rateOnly }

var (
	complete    = scheme{name: "complete"}
	counter     = scheme{name: "counter", counter: true}
	shortCounts = scheme{name: "short-counts", intervalTasks: 10}
	longCounts  = scheme{name: "long-counts", intervalTasks: 100}
	rateOnly    = scheme{name: "rate", rateOnly: true}
	endsOnly    = scheme{name: "ends", endsOnly: true}
	seconds     = scheme{name: "seconds", seconds: true}

	completeUnstated = scheme{name: "complete-unstated", unstated: true}
	rateUnstated     = scheme{name: "rate-unstated", rateOnly: true, unstated: true}
	secondsUnstated  = scheme{name: "seconds-unstated", seconds: true, unstated: true}

	schemes = []scheme{complete, counter, shortCounts, longCounts, rateOnly, endsOnly}
)

// design returns the cases. Stations and schemes are crossed, and the family turns
// with both, so that every pair of a station, a family and a scheme occurs.
func design() (cases []scenario) {
	for i, station := range stations {
		for j, scheme := range schemes {
			c := scenario{station, families[(i+j)%len(families)], scheme, tandem}
			if scheme.endsOnly {
				// Entries and exits cannot tell two queues in tandem from the same two swapped.
				c.network = branch
			}
			cases = append(cases, c)
		}
	}
	cases = append(cases,
		scenario{fcfs1, service.Exponential, counter, loop},
		scenario{ps1, service.Gamma, shortCounts, loop},
		scenario{fcfs3, service.Exponential, counter, unknownRoutes},
		scenario{ps1, service.Exponential, counter, pooled},
		scenario{fcfs1, service.Gamma, complete, pooled},
	)
	for j, scheme := range []scheme{seconds, secondsUnstated, rateUnstated} {
		for i, station := range []station{fcfs1, fcfs3, ps1, delay} {
			cases = append(cases, scenario{station, families[(i+j)%len(families)], scheme, single})
		}
	}
	return append(cases,
		scenario{fcfs3, service.Lognormal, complete, withClasses(single)},
		scenario{ps1, service.Gamma, complete, withClasses(tandem)},
		scenario{fcfs3, service.Gamma, completeUnstated, withClasses(single)},
		scenario{fcfs3, service.Lognormal, seconds, withClasses(single)},
		scenario{fcfs3, service.Gamma, counter, withClasses(single)},
		scenario{fcfs1, service.Lognormal, rateOnly, withClasses(single)},
		scenario{ps3, service.Lognormal, shortCounts, withClasses(tandem)},
		scenario{fcfs3, service.Gamma, counter, withClasses(pooled)},
		scenario{fcfs3, service.Lognormal, rateUnstated, withClasses(single)},
	)
}
