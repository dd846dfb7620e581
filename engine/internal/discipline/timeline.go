package discipline

import (
	"math"
	"slices"
)

// A Timeline is the arrivals and departures of one queue, with the service times
// that they imply. Add the jobs, Sort, and Invert under any discipline; after
// that a move of one time costs only as much as the jobs that it affects.
type Timeline struct {
	// Service is each job's service time. It is negative for a job that the
	// discipline cannot have produced.
	Service []float64
	// Crowd is, for PS, the jobs present as each job left, and for RSS, the
	// jobs among which it was chosen, itself included. Otherwise it is 0.
	Crowd []int32
	// Work counts the events that PS inversions have passed, which is most of their cost.
	Work int

	rules                *rules
	servers              int
	arrivals, departures order
	affected             []int32 // by the last move
}

// usuallyAffected is more jobs than a move affects, outside an extreme busy period.
const usuallyAffected = 256

// Reset removes all jobs, and makes room for the given number.
func (t *Timeline) Reset(capacity int) {
	t.Service = slices.Grow(t.Service[:0], capacity)
	t.Crowd = slices.Grow(t.Crowd[:0], capacity)
	t.affected = slices.Grow(t.affected[:0], min(capacity, usuallyAffected))
	for _, o := range [...]*order{&t.arrivals, &t.departures} {
		o.events = slices.Grow(o.events[:0], capacity)
		o.rank = slices.Grow(o.rank[:0], capacity)
	}
}

// Add appends a job that departs no earlier than it arrives, and returns its number.
func (t *Timeline) Add(arrival, departure float64) int32 {
	job := int32(len(t.Service))
	t.Service = append(t.Service, 0)
	t.Crowd = append(t.Crowd, 0)
	t.arrivals.events = append(t.arrivals.events, event{arrival, job})
	t.arrivals.rank = append(t.arrivals.rank, job)
	t.departures.events = append(t.departures.events, event{departure, job})
	t.departures.rank = append(t.departures.rank, job)
	return job
}

// Sort must follow the last Add. Equal arrivals are ordered by departure, and
// equal departures by arrival.
func (t *Timeline) Sort() {
	t.arrivals.sort(&t.departures)
	t.departures.sort(&t.arrivals)
}

// Len returns the number of jobs.
func (t *Timeline) Len() int { return len(t.Service) }

// Arrival returns the time at which a job arrived.
func (t *Timeline) Arrival(job int32) float64 { return t.arrivals.time(job) }

// Departure returns the time at which a job departed.
func (t *Timeline) Departure(job int32) float64 { return t.departures.time(job) }

// Arrived returns the job that arrived i-th, from 0.
func (t *Timeline) Arrived(i int) int32 { return t.arrivals.events[i].job }

// Departed returns the job that departed i-th, from 0.
func (t *Timeline) Departed(i int) int32 { return t.departures.events[i].job }

// Invert fills Service and Crowd under a structure that does not hold, in O(n).
func (t *Timeline) Invert(s Structure) {
	t.rules = table[s.Discipline]
	t.servers = s.Servers
	clear(t.Crowd)
	t.rules.invert(t)
}

// A move is a change of one of a job's times.
type move struct {
	job       int32
	low, high int     // the ranks between its old and its new place
	from, to  float64 // the old and the new time, the earlier first
}

// MoveArrival changes a job's arrival, which must stay before its departure, and
// updates Service and Crowd. It returns the jobs whose values may have changed,
// some perhaps twice, in a slice that the next move reuses. It needs [Kind.CanMove].
func (t *Timeline) MoveArrival(job int32, time float64) []int32 {
	old := t.Arrival(job)
	low, high := t.arrivals.move(job, time)
	t.affected = t.affected[:0]
	t.rules.arrivalMoved(t, move{job, low, high, min(old, time), max(old, time)})
	return t.affected
}

// MoveDeparture is the same for a departure, which must stay after the arrival.
func (t *Timeline) MoveDeparture(job int32, time float64) []int32 {
	old := t.Departure(job)
	low, high := t.departures.move(job, time)
	t.affected = t.affected[:0]
	t.rules.departureMoved(t, move{job, low, high, min(old, time), max(old, time)})
	return t.affected
}

// LogFactor returns the log of a job's factor in the density, besides f(s).
func (t *Timeline) LogFactor(job int32) float64 { return LogFactor(t.servers, t.Crowd[job]) }

// LogDensity returns the log of the joint density of all departures given the
// arrivals, for the log service density logF. It is -Inf if any job is impossible.
func (t *Timeline) LogDensity(logF func(s float64) float64) float64 {
	var sum float64
	for job, s := range t.Service {
		if s < 0 {
			return math.Inf(-1)
		}
		sum += logF(s) + t.LogFactor(int32(job))
	}
	return sum
}
