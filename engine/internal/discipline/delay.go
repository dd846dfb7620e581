package discipline

import (
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/minheap"
)

var delay = rules{
	name:           "delay",
	unlimited:      true,
	newStation:     func(int, *rand.Rand) Station { return &delayStation{} },
	invert:         (*Timeline).invertDelay,
	arrivalMoved:   (*Timeline).movedDelay,
	departureMoved: (*Timeline).movedDelay,
}

// delayStation serves every job at once and at full speed.
type delayStation struct {
	departures minheap.Heap[int32]
}

func (s *delayStation) Arrive(job int32, now, service float64) { s.departures.Push(now+service, job) }

func (s *delayStation) Next() float64 { return s.departures.Min() }

func (s *delayStation) Depart() int32 {
	_, job := s.departures.Pop()
	return job
}

func (t *Timeline) invertDelay() {
	for job := range int32(t.Len()) {
		t.Service[job] = t.Departure(job) - t.Arrival(job)
	}
}

func (t *Timeline) movedDelay(m move) {
	t.Service[m.job] = t.Departure(m.job) - t.Arrival(m.job)
	t.affected = append(t.affected, m.job)
}
