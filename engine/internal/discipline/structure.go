package discipline

import (
	"math/rand/v2"
)

// A Structure is the part of a queue's model that turns service times into departures.
type Structure struct {
	Discipline Kind
	Servers    int  // 0 if the discipline is unlimited
	Holds      bool // a job keeps its server while its task calls other queues
}

// NoWaiting is the structure under which each job's service is its whole stay.
var NoWaiting = Structure{Discipline: Delay}

// With returns the structure that has so many servers, as far as the discipline has a choice.
func (k Kind) With(servers int) Structure {
	switch {
	case k.Unlimited():
		servers = 0
	case k.OneServer():
		servers = 1
	}
	return Structure{Discipline: k, Servers: servers}
}

// Utilization returns the load per server, for an offered load in servers. It is 0 where there is no limit.
func (s Structure) Utilization(offered float64) float64 {
	if s.Discipline.Unlimited() {
		return 0
	}
	return offered / float64(s.Servers)
}

// A Station is one queue in a simulation. Calls come in order of time.
type Station interface {
	// Arrive admits a job that needs the given service.
	Arrive(job int32, now, service float64)
	// Next returns the time of the next departure if no job arrives first, or +Inf.
	Next() float64
	// Depart removes and returns the job that leaves at Next.
	Depart() int32
}

// NewStation returns an empty station. It draws from rng only to choose among waiting jobs.
// A station knows nothing of calls, so holding is left to the network around it.
func (s Structure) NewStation(rng *rand.Rand) Station {
	return table[s.Discipline].newStation(s.Servers, rng)
}
