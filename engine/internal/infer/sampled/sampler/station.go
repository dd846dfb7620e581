package sampler

import (
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/service"
)

// A station is one queue's facts, and its state in a replay.
type station struct {
	occupancy
	kind      discipline.Kind
	servers   int32
	perServer float64   // 1/servers
	releases  []float64 // its part of the replay's
	onlyFirst bool      // no queue leads to it
	// A job's service is factor times a draw from the density of its class.
	densities         []*service.Distribution
	factor, perFactor float64
	rate              float64 // of exponential service that is the same for all; otherwise 0
	floor             float64
	logFactors        []float64 // by crowd, for the usual ones

	// deadlines is, for RSS, the pinned departures in order, between -Inf and +Inf.
	deadlines    []float64
	nextDeadline int // where the last search ended

	// changedUntil is the last time, old or new, of an event here that changed.
	changedUntil float64
}

// unservedPenalty is minus the log density given to an unserved job. It is high
// enough that a chain sheds such jobs wherever it can.
const unservedPenalty = 30

func (s *station) logFactor(crowd int32) float64 {
	if int(crowd) < len(s.logFactors) {
		return s.logFactors[crowd]
	}
	return discipline.LogFactor(int(s.servers), crowd)
}

// shortest is the least service time that is scored. Densities may vanish or
// diverge at zero, which rounding can reach.
const shortest = 1e-30

// resolved returns a service time raised to what could be told from zero.
func (s *station) resolved(service float64, pinned bool) float64 {
	if pinned && service < s.floor {
		return s.floor
	}
	if service < shortest {
		return shortest
	}
	return service
}

func (s *station) meanService(class uint16) float64 { return s.factor * s.densities[class].Mean() }

// logDensity leaves out the log of the station's factor, which is the same in every history.
func (s *station) logDensity(service float64, class uint16, pinned bool) float64 {
	if service < 0 {
		return -unservedPenalty
	}
	return s.densities[class].LogDensity(s.resolved(service, pinned) * s.perFactor)
}
