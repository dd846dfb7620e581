package check

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/random"
)

// A contrast compares the service of the jobs for which something is high with the rest's.
// It is zero where there is nothing to compare.
type contrast struct {
	score float64 // standard normal if there is no difference
	ratio float64 // of the means
}

func (c contrast) exceeds(score, ratio float64) bool { return c.score >= score && c.ratio >= ratio }

func (c contrast) reversed() contrast { return contrast{-c.score, 1 / c.ratio} }

// contrast splits the jobs at about the upper third of a value that each has.
func (s *subject) contrast(values []float64) contrast {
	if len(s.relative) == 0 {
		return contrast{}
	}
	var some []float64
	for i := 0; i < len(values); i += 1 + len(values)/200 {
		some = append(some, values[i])
	}
	slices.Sort(some)
	edge := some[2*len(some)/3]
	var jobs, sums, scores [2]float64
	var squares float64
	for i, x := range s.relative {
		side := 0
		if values[i] > edge || values[i] == edge && edge == some[len(some)-1] && edge > some[0] {
			side = 1
		}
		score := x / (1 + x) // bounded, so that a few long jobs decide nothing
		jobs[side]++
		sums[side] += x
		scores[side] += score
		squares += score * score
	}
	n := jobs[0] + jobs[1]
	variance := squares/n - (scores[0]+scores[1])*(scores[0]+scores[1])/(n*n)
	if min(jobs[0], jobs[1]) < minBeyond || variance < 1e-9 || sums[0] == 0 {
		return contrast{}
	}
	return contrast{
		score: (scores[1]/jobs[1] - scores[0]/jobs[0]) / math.Sqrt(variance*n/(jobs[0]*jobs[1])),
		ratio: sums[1] / jobs[1] / (sums[0] / jobs[0]),
	}
}

// mostTiedQueue returns the queue whose crowding goes most with this one's service. It
// tries the replicas first, and then the nearest in the order of the model.
func (s *subject) mostTiedQueue() (queue int, strongest contrast) {
	const maxTried = 16
	if s.sampled() {
		return 0, contrast{}
	}
	queues := s.posterior.Model.Queues
	var others []int
	for q := range queues {
		if q != s.queue {
			others = append(others, q)
		}
	}
	distance := func(q int) int {
		if queues[q].Tier == queues[s.queue].Tier {
			return 0
		}
		return max(q-s.queue, s.queue-q)
	}
	slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(distance(a), distance(b)) })
	for _, q := range others[:min(len(others), maxTried)] {
		if c := s.contrast(s.presentAt(q)); c.score > strongest.score {
			queue = q
			strongest = c
		}
	}
	return queue, strongest
}

// presentAt returns, for each visit, the jobs of other tasks at a queue: at its own as it
// arrives, and at another as its service starts.
func (s *subject) presentAt(queue int) (counts []float64) {
	for _, c := range s.scenes {
		var arrivals, departures []float64
		for _, j := range c.jobs[queue] {
			arrivals, departures = append(arrivals, j.arrival), append(departures, j.departure)
		}
		slices.Sort(departures)
		for _, v := range c.visits {
			now := v.start
			if queue == s.queue {
				now = v.arrival
			}
			arrived, _ := slices.BinarySearch(arrivals, now)
			left, _ := slices.BinarySearch(departures, now)
			counts = append(counts, float64(arrived-left-s.ownAt(queue, v, now)))
		}
	}
	return counts
}

// ownAt counts the jobs that a visit's own task has at a queue. A long path is searched
// only near the visit.
func (s *subject) ownAt(queue int, v visit, now float64) (own int) {
	const reach = 32
	t := s.posterior.Trace
	for _, j := range t.Jobs[max(t.Starts[v.task], v.index-reach):min(t.Starts[v.task+1], v.index+reach)] {
		if int(j.Queue) == queue && j.Arrival < now && now <= j.Departure {
			own++
		}
	}
	return own
}

// timeToArrive returns, for each visit, how long the next n take to arrive.
func (s *subject) timeToArrive(n int) (times []float64) {
	for _, c := range s.scenes {
		for i, v := range c.visits {
			times = append(times, c.visits[min(i+n, len(c.visits)-1)].arrival-v.arrival)
		}
	}
	return times
}

// recentService returns, for each visit, the service of the few before it.
func (s *subject) recentService() []float64 {
	sums := make([]float64, len(s.relative))
	for i := range sums {
		for _, x := range s.relative[max(i-runLength, 0):i] {
			sums[i] += x
		}
	}
	return sums
}

// fittedSample returns sorted draws of the fitted distribution, over its mean.
func (s *subject) fittedSample() []float64 {
	distribution := s.posterior.Model.Queues[s.queue].Distribution()
	rng := random.New(0, firstStream)
	draws := make([]float64, 4000)
	for i := range draws {
		draws[i] = distribution.Rand(rng) / distribution.Mean()
	}
	slices.Sort(draws)
	return draws
}
