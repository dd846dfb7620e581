package check

import (
	"math"
	"math/rand/v2"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/minheap"
)

// An outcome is one measured job. Its departure is cut off at the end of its scene,
// since what arrives later is not replayed.
type outcome struct{ arrival, departure float64 }

// replay appends the outcomes of the n-th replay, in order of arrival.
func (s *subject) replay(outcomes []outcome, n int, rng *rand.Rand) []outcome {
	q := &s.posterior.Model.Queues[s.queue]
	distribution, scale := q.Distribution(), math.Exp(s.doubt()*rng.NormFloat64())
	draw := func(now float64) float64 {
		// One distribution fitted to several levels is too wide for any of them.
		if level := s.levels.At(now); level >= 0 && s.byLevel[level] != nil {
			return scale * s.byLevel[level][rng.IntN(len(s.byLevel[level]))]
		}
		return scale * s.meanAt(now) * distribution.Rand(rng) / distribution.Mean()
	}
	for i := range s.scenes {
		c := &s.scenes[i]
		var hidden []float64
		if c.hidden != nil {
			hidden = c.hidden[n%len(c.hidden)]
		}
		outcomes = c.play(outcomes, q.Structure().NewStation(rng), hidden, draw)
	}
	return outcomes
}

// play runs the scene's arrivals, and the hidden ones, through an empty station.
func (c *scene) play(outcomes []outcome, station discipline.Station, hidden []float64, draw func(now float64) float64) []outcome {
	const unobserved = -1
	for _, owed := range c.backlog {
		station.Arrive(unobserved, c.from, owed)
	}
	var returning minheap.Heap[int32]
	slots := make([]int32, len(c.visits)) // in outcomes, from 1
	arrive := func(i int32, now float64) {
		if now >= c.measuredFrom {
			outcomes = append(outcomes, outcome{now, c.until})
			slots[i] = int32(len(outcomes))
		}
		station.Arrive(i, now, draw(now)+c.visits[i].held)
	}
	for next := 0; ; {
		for next < len(c.visits) && c.visits[next].returns {
			next++
		}
		recorded, unseen := math.Inf(1), math.Inf(1)
		if next < len(c.visits) {
			recorded = c.visits[next].arrival
		}
		if len(hidden) > 0 {
			unseen = hidden[0]
		}
		departure := station.Next()
		switch now := min(departure, recorded, unseen, returning.Min()); {
		case !(now < c.until):
			return outcomes
		case now == departure:
			i := station.Depart()
			if i == unobserved {
				continue
			}
			v := &c.visits[i]
			if slots[i] > 0 {
				outcomes[slots[i]-1].departure = now - v.held
			}
			if v.next >= 0 {
				returning.Push(now+max(c.visits[v.next].arrival-v.departure-v.held, 0), v.next)
			}
		case now == recorded:
			arrive(int32(next), now)
			next++
		case now == unseen:
			station.Arrive(unobserved, now, draw(now))
			hidden = hidden[1:]
		default:
			_, i := returning.Pop()
			arrive(i, now)
		}
	}
}
