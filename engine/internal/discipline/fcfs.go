package discipline

import (
	"math"
	"math/rand/v2"
)

var fcfs = rules{
	name:       "fcfs",
	phrase:     "in order of arrival",
	inOrder:    true,
	canHold:    true,
	priorOdds:  0.4,
	newStation: func(servers int, _ *rand.Rand) Station { return &fcfsStation{servers: servers} },
	invert: func(t *Timeline) {
		for i := range t.Len() {
			t.invertFCFS(i)
		}
	},
	arrivalMoved:   func(t *Timeline, m move) { t.reinvertFCFS(m.low, m.high) },
	departureMoved: (*Timeline).departureMovedFCFS,
}

// fcfsStation serves jobs in order of arrival, at most servers at a time.
type fcfsStation struct {
	servers int
	serving delayStation
	waiting Line[waitingJob]
	rank    func(job int32) int32 // nil if all are equal
}

// NewRankedStation returns an FCFS station at which a free server takes the waiting job of the lowest
// rank. A job in service is never put back.
func NewRankedStation(servers int, rank func(job int32) int32) Station {
	return &fcfsStation{servers: servers, rank: rank}
}

type waitingJob struct {
	job     int32
	service float64
}

func (s *fcfsStation) Arrive(job int32, now, service float64) {
	switch {
	case s.serving.departures.Len() < s.servers:
		s.serving.Arrive(job, now, service)
	case s.rank == nil:
		s.waiting.Push(0, waitingJob{job, service})
	default:
		s.waiting.Push(s.rank(job), waitingJob{job, service})
	}
}

func (s *fcfsStation) Next() float64 { return s.serving.Next() }

func (s *fcfsStation) Depart() int32 {
	now, job := s.serving.departures.Pop()
	if s.waiting.Len() > 0 {
		next := s.waiting.Pop()
		s.serving.Arrive(next.job, now, next.service)
	}
	return job
}

// invertFCFS sets the service time of the i-th arrival, which starts at
// max(A[i], D[i-K]) for the sorted arrivals A and departures D. It is impossible
// if it is itself among those i-K departures, even where that gives a service of 0.
func (t *Timeline) invertFCFS(i int) int32 {
	arrival := t.arrivals.events[i]
	start := arrival.time
	if i >= t.servers {
		start = max(start, t.departures.events[i-t.servers].time)
	}
	t.Service[arrival.job] = t.Departure(arrival.job) - start
	if int(t.departures.rank[arrival.job]) <= i-t.servers {
		t.Service[arrival.job] = min(t.Service[arrival.job], -math.SmallestNonzeroFloat64)
	}
	return arrival.job
}

// reinvertFCFS updates the arrivals with ranks from low to high.
func (t *Timeline) reinvertFCFS(low, high int) {
	for i := low; i <= min(high, t.Len()-1); i++ {
		t.affected = append(t.affected, t.invertFCFS(i))
	}
}

func (t *Timeline) departureMovedFCFS(m move) {
	own := int(t.arrivals.rank[m.job])
	t.reinvertFCFS(own, own)
	t.reinvertFCFS(m.low+t.servers, m.high+t.servers)
}
