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
	waiting []waitingJob
}

type waitingJob struct {
	job     int32
	service float64
}

func (s *fcfsStation) Arrive(job int32, now, service float64) {
	if s.serving.departures.Len() < s.servers {
		s.serving.Arrive(job, now, service)
	} else {
		s.waiting = append(s.waiting, waitingJob{job, service})
	}
}

func (s *fcfsStation) Next() float64 { return s.serving.Next() }

func (s *fcfsStation) Depart() int32 {
	now, job := s.serving.departures.Pop()
	if len(s.waiting) > 0 {
		s.serving.Arrive(s.waiting[0].job, now, s.waiting[0].service)
		s.waiting = s.waiting[1:]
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
