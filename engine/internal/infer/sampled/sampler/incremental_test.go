package sampler

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/sampled/partial"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/service"
)

func everyPairOfDisciplines(t *testing.T, test func(*testing.T, world)) {
	known := slices.DeleteFunc(discipline.All(), func(k discipline.Kind) bool { return !Knows(k) })
	for _, front := range known {
		for _, back := range known {
			for servers := 1; servers <= 2; servers++ {
				w := world{front: front, back: back, servers: servers, family: service.Gamma, tally: partial.Poisson, loops: true, hideInside: true}
				t.Run(fmt.Sprintf("%v then %v, %d servers", front, back, servers), func(t *testing.T) { test(t, w) })
			}
		}
	}
}

// fullInversion recomputes every queue from the history's times alone.
func fullInversion(c *Chain) (logDensity float64, services []float64) {
	timelines, slots := make([]discipline.Timeline, len(c.learners)), []int32{}
	for _, j := range c.history.all() {
		slots = append(slots, timelines[j.queue].Add(j.arrival, j.departure))
	}
	for q := range timelines {
		timelines[q].Sort()
		timelines[q].Invert(c.network.Queues[q].Structure)
		logDensity += timelines[q].LogDensity(c.learners[q].LogDensity)
	}
	for i, j := range c.history.all() {
		services = append(services, timelines[j.queue].Service[slots[i]])
	}
	return logDensity, services
}

func TestIncrementalDensityEqualsFullRecomputation(t *testing.T) {
	possible, impossible := 0, 0
	everyPairOfDisciplines(t, func(t *testing.T, w world) {
		rng := random.New(2, 0)
		for range 20 {
			c := w.draw(rng)
			jobs := c.history.all()
			c.openLedgers()
			start, _ := fullInversion(c)
			var b balance
			for range 2 * len(jobs) {
				i := int32(rng.IntN(len(jobs)))
				j, high := &jobs[i], jobs[i].departure+2
				if !j.last {
					high = jobs[i+1].departure
				}
				// There and back again, so that impossible states are also left.
				for _, to := range []float64{j.arrival + (high-j.arrival)*rng.Float64(), j.departure} {
					c.moveDeparture(i, to, &b)
					if j.departure = to; !j.last {
						jobs[i+1].arrival = to
					}
					want, _ := fullInversion(c)
					if got := start + b.value(); got != want && !(math.Abs(got-want) < 1e-6) {
						t.Fatalf("incremental log density %v, recomputed %v", got, want)
					}
					if math.IsInf(want, -1) {
						impossible++
					} else {
						possible++
					}
				}
			}
		}
	})
	if possible < 1000 || impossible < 1000 {
		t.Errorf("only %d possible and %d impossible states were compared", possible, impossible)
	}
}

// A block stops simulating where it believes that the histories have rejoined.
func TestHistoryStaysConsistentUnderAllMoves(t *testing.T) {
	everyPairOfDisciplines(t, func(t *testing.T, w world) {
		rng := random.New(3, 0)
		for range 20 {
			c := w.draw(rng)
			pinned := pinnedDepartures(c)
			for range 15 {
				m := timeMoves[rng.IntN(len(timeMoves))]
				m.make(c)
				c.tally()
				_, services := fullInversion(c)
				for i, j := range c.history.all() {
					if j.service < 0 || math.Abs(j.service-services[i]) > 1e-9 {
						t.Fatalf("after a %s move job %d has service %v, and its times imply %v", m.name, i, j.service, services[i])
					}
				}
				if !slices.Equal(pinned, pinnedDepartures(c)) {
					t.Fatalf("a %s move changed an observed time", m.name)
				}
			}
		}
	})
}

func pinnedDepartures(c *Chain) (times []float64) {
	for _, j := range c.history.all() {
		if j.pinned {
			times = append(times, j.departure)
		}
	}
	return times
}
