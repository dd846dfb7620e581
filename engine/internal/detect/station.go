package detect

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/minheap"
)

// A job is a visit to one queue, split as if nothing were hidden.
type job struct{ arrival, departure, service float64 }

// A station is one queue's jobs, and its state through time.
type station struct {
	discipline.Structure       // it holds its servers only during logged calls
	queue                int   // in the model
	jobs                 []job // in order of arrival
	mean                 float64
	// overtaken says that more than the odd job left out of turn.
	overtaken bool
	explained bool // it is in a group that was found

	moments []moment
	trials  []trial // stretch after stretch, each in order of time
	tables  []table
	stage   score // see stageScore
}

// A moment is a station's state from one arrival, start or departure until the next.
type moment struct {
	time    float64
	virtual float64 // the service that a job present throughout would have had under PS
	present int
	// Of the job that has been in service for longest.
	arrived, started float64
}

// start returns when a job's service began.
func (s *station) start(j *job) float64 {
	if s.Discipline.Shares() {
		return j.arrival
	}
	return max(j.departure-j.service, j.arrival)
}

// waited reports whether a job had to wait for a server.
func (s *station) waited(j *job) bool { return s.start(j)-j.arrival > s.mean/100 }

// speed returns how fast each job in service is served, with so many present.
func (s *station) speed(present int) float64 {
	if !s.Discipline.Shares() {
		return 1
	}
	return discipline.Speed(s.Servers, present)
}

// follow fills in the moments.
func (s *station) follow() {
	byStart := slices.Clone(s.jobs)
	slices.SortFunc(byStart, func(a, b job) int { return cmp.Compare(s.start(&a), s.start(&b)) })
	var departures minheap.Heap[struct{}]
	m := moment{time: s.jobs[0].arrival}
	s.moments = append(make([]moment, 0, 2*len(s.jobs)+1), moment{time: math.Inf(-1)})
	for next, oldest := 0, 0; next < len(s.jobs) || departures.Len() > 0; {
		now := departures.Min()
		if next < len(s.jobs) {
			now = min(now, s.jobs[next].arrival)
		}
		m.virtual += (now - m.time) * s.speed(m.present)
		m.time = now
		for ; next < len(s.jobs) && s.jobs[next].arrival <= now; next++ {
			departures.Push(s.jobs[next].departure, struct{}{})
		}
		for departures.Min() <= now {
			departures.Pop()
		}
		for oldest < len(byStart)-1 && byStart[oldest].departure <= now {
			oldest++
		}
		m.present = departures.Len()
		m.arrived = byStart[oldest].arrival
		m.started = min(s.start(&byStart[oldest]), now)
		s.moments = append(s.moments, m)
	}
}

// momentAt returns the index of the moment that includes a time.
func (s *station) momentAt(time float64) int {
	return sort.Search(len(s.moments), func(i int) bool { return s.moments[i].time > time }) - 1
}

// reaches returns when a job had had the given service, which is less than it needed.
func (s *station) reaches(j *job, service float64) float64 {
	if !s.Discipline.Shares() {
		return s.start(j) + service
	}
	later := s.moments[s.momentAt(j.arrival):]
	virtual := later[0].virtual + service
	m := &later[sort.Search(len(later), func(i int) bool { return later[i].virtual > virtual })-1]
	return m.time + (virtual-m.virtual)/s.speed(m.present)
}
