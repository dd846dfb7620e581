package discipline

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/minheap"
)

var ps = rules{
	name:           "ps",
	phrase:         "shared by all requests",
	shares:         true,
	priorOdds:      0.15,
	newStation:     func(servers int, _ *rand.Rand) Station { return &psStation{servers: servers} },
	invert:         func(t *Timeline) { t.invertPS(0, 0, t.Len()-1) },
	arrivalMoved:   (*Timeline).movedPS,
	departureMoved: (*Timeline).movedPS,
}

// psStation shares its servers equally: with N jobs present, each is served at
// the speed min(1, K/N). Virtual time V is the integral of that speed, so a job
// leaves when V has grown by its service time.
type psStation struct {
	servers        int
	clock, virtual float64
	finishes       minheap.Heap[int32] // by virtual time
}

// Speed returns how fast each of the jobs present is served, where they share the servers.
func Speed(servers, present int) float64 {
	if present <= servers {
		return 1
	}
	return float64(servers) / float64(present)
}

func (s *psStation) Arrive(job int32, now, service float64) {
	s.virtual += (now - s.clock) * Speed(s.servers, s.finishes.Len())
	if s.finishes.Len() == 0 {
		s.virtual = 0 // keeps its precision
	}
	s.clock = now
	s.finishes.Push(s.virtual+service, job)
}

func (s *psStation) Next() float64 {
	return s.clock + max(0, s.finishes.Min()-s.virtual)/Speed(s.servers, s.finishes.Len())
}

func (s *psStation) Depart() (job int32) {
	s.clock = s.Next()
	s.virtual, job = s.finishes.Pop()
	return job
}

// invertPS sets the jobs whose departures have ranks from low to high to
// V(departure) - V(arrival). None of them arrived before the given rank.
func (t *Timeline) invertPS(firstArrival, low, high int) {
	if low > high {
		return
	}
	arrivals, departures := t.arrivals.events, t.departures.events
	clock := arrivals[firstArrival].time
	virtual := 0.0
	i, j := firstArrival, t.departures.before(clock, low)
	for j <= high {
		// At equal times the departure comes first, as when a job loops back to its
		// queue, unless it is that of a job that takes no time.
		if i < len(arrivals) && (arrivals[i].time < departures[j].time || int(t.arrivals.rank[departures[j].job]) >= i) {
			e := arrivals[i]
			virtual += (e.time - clock) * Speed(t.servers, i-j)
			if i == j {
				virtual = 0 // keeps its precision
			}
			if rank := int(t.departures.rank[e.job]); low <= rank && rank <= high {
				t.Service[e.job] = -virtual
			}
			clock = e.time
			i++
			continue
		}
		e := departures[j]
		virtual += (e.time - clock) * Speed(t.servers, i-j)
		if j >= low {
			t.Service[e.job] += virtual
			t.Crowd[e.job] = int32(i - j)
		}
		clock = e.time
		j++
	}
	t.Work += i - firstArrival
}

// movedPS updates every job that was present between the old time and the new.
func (t *Timeline) movedPS(m move) {
	low := t.departures.before(m.from, int(t.departures.rank[m.job]))
	arrived := t.arrivals.before(math.Nextafter(m.to, math.Inf(1)), int(t.arrivals.rank[m.job]))
	firstArrival := arrived
	high := low - 1
	// Of the jobs that arrived by to, all but the low that left before from overlap.
	for missing := arrived - low; missing > 0; {
		high++
		e := t.departures.events[high]
		rank := int(t.arrivals.rank[e.job])
		if rank < arrived {
			t.affected = append(t.affected, e.job)
			firstArrival = min(firstArrival, rank)
			missing--
		}
	}
	t.invertPS(firstArrival, low, high)
}
