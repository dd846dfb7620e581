package discipline

import (
	"math"
	"math/rand/v2"
)

var rss = rules{
	name:           "rss",
	phrase:         "in random order",
	oneServer:      true,
	priorOdds:      0.03,
	newStation:     func(_ int, rng *rand.Rand) Station { return &rssStation{rng: rng, next: math.Inf(1)} },
	invert:         func(t *Timeline) { t.invertRSS(0, t.Len()-1) },
	arrivalMoved:   (*Timeline).arrivalMovedRSS,
	departureMoved: func(t *Timeline, m move) { t.reinvertRSS(m.low, m.high+1) },
}

// rssStation has one server, which takes a waiting job at random and never idles
// while one waits.
type rssStation struct {
	rng     *rand.Rand
	serving int32
	next    float64 // +Inf when idle
	waiting []waitingJob
}

func (s *rssStation) Arrive(job int32, now, service float64) {
	if math.IsInf(s.next, 1) {
		s.serving = job
		s.next = now + service
	} else {
		s.waiting = append(s.waiting, waitingJob{job, service})
	}
}

func (s *rssStation) Next() float64 { return s.next }

func (s *rssStation) Depart() int32 {
	job := s.serving
	last := len(s.waiting) - 1
	if last < 0 {
		s.next = math.Inf(1)
		return job
	}
	chosen := &s.waiting[s.rng.IntN(last+1)]
	s.serving = chosen.job
	s.next += chosen.service
	*chosen = s.waiting[last]
	s.waiting = s.waiting[:last]
	return job
}

// invertRSS sets the jobs whose departures have ranks from low to high. The j-th
// to depart starts at U = max(A[j], D[j-1]), for the sorted arrivals A and
// departures D. It is chosen among the arrivals before U less the j-1 that left,
// or else it arrives at U to an empty queue. Otherwise the server idled while a
// job waited, which is impossible.
func (t *Timeline) invertRSS(low, high int) {
	arrivals, departures := t.arrivals.events, t.departures.events
	arrived := low
	for j := low; j <= high; j++ {
		start := arrivals[j].time
		if j > 0 {
			start = max(start, departures[j-1].time)
		}
		for arrived < len(arrivals) && arrivals[arrived].time < start {
			arrived++
		}
		job := departures[j].job
		t.Service[job] = departures[j].time - start
		t.Crowd[job] = int32(max(1, arrived-j))
		if arrival := t.Arrival(job); arrival > start || arrival == start && arrived > j {
			t.Service[job] = min(start-arrival, -math.SmallestNonzeroFloat64)
		}
	}
}

func (t *Timeline) reinvertRSS(low, high int) {
	high = min(high, t.Len()-1)
	if low > high {
		return
	}
	t.invertRSS(low, high)
	for _, e := range t.departures.events[low : high+1] {
		t.affected = append(t.affected, e.job)
	}
}

// arrivalMovedRSS updates the job itself, the starts at the arrivals that changed
// rank, and the starts at departures between the old and the new arrival, whose
// crowds have changed.
func (t *Timeline) arrivalMovedRSS(m move) {
	own := int(t.departures.rank[m.job])
	first := t.departures.before(m.from, m.low)
	t.reinvertRSS(own, own)
	t.reinvertRSS(m.low, m.high)
	t.reinvertRSS(first+1, t.departures.before(math.Nextafter(m.to, math.Inf(1)), first))
}
