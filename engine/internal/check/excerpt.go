package check

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
)

const (
	// replayJobs bounds the jobs in one replay of all queues. Hidden jobs are not
	// measured, and count for half.
	replayJobs  = 20_000
	maxExcerpts = 4
	// A queue with more jobs than this waiting as an excerpt begins is not replayed in it.
	maxBacklog = 2000
)

// A stretch is an excerpt of the trace, with each queue's jobs in it by arrival.
type stretch struct {
	from, until float64 // infinite for a whole trace
	jobs        [][]job
}

type job struct {
	arrival, departure float64
	index, task        int32
}

// excerpt returns the whole trace if it is short, and otherwise a few stretches spread
// from its start to its end. It leaves out the queues with an unobserved time.
func excerpt(p *posterior.Posterior) []stretch {
	t := p.Trace
	stretches := []stretch{{from: math.Inf(-1), until: math.Inf(1)}}
	if share := replayJobs / (float64(len(t.Jobs)) + hiddenJobs(p)/2); share < 1 {
		stretches = nil
		length := int(share * float64(t.Tasks()) / maxExcerpts)
		for i := range maxExcerpts {
			first := i * (t.Tasks() - 1 - length) / (maxExcerpts - 1)
			stretches = append(stretches, stretch{from: t.Entry(first), until: t.Entry(first + length)})
		}
	}
	for i := range stretches {
		stretches[i].jobs = make([][]job, len(p.Model.Queues))
	}
	untimed := make([]bool, len(p.Model.Queues))
	for task := range t.Tasks() {
		for index := t.Starts[task]; index < t.Starts[task+1]; index++ {
			j := t.Jobs[index]
			untimed[j.Queue] = untimed[j.Queue] || math.IsNaN(j.Departure-j.Arrival)
			for i := range stretches {
				if s := &stretches[i]; j.Arrival < s.until && release(p, index) >= s.from && len(s.jobs[j.Queue]) < 2*replayJobs {
					s.jobs[j.Queue] = append(s.jobs[j.Queue], job{j.Arrival, j.Departure, index, int32(task)})
				}
			}
		}
	}
	for _, s := range stretches {
		for q, jobs := range s.jobs {
			slices.SortFunc(jobs, func(a, b job) int {
				return cmp.Or(cmp.Compare(a.arrival, b.arrival), cmp.Compare(a.departure, b.departure), int(a.index-b.index))
			})
			if untimed[q] || len(jobs) == 2*replayJobs || len(jobs) > maxBacklog && jobs[maxBacklog].arrival < s.from {
				s.jobs[q] = nil
			}
		}
	}
	return stretches
}

// release returns when a job gave up its server.
func release(p *posterior.Posterior, index int32) float64 {
	j := &p.Trace.Jobs[index]
	if holds(p, int(j.Queue)) {
		return max(j.Departure, p.Trace.Calls[index].Release)
	}
	return j.Departure
}

func hiddenJobs(p *posterior.Posterior) float64 {
	return float64(p.Hidden) * float64(len(p.Trace.Jobs)) / float64(p.Trace.Tasks())
}

// feedDraws returns how often to draw the hidden arrivals. A draw covers the whole
// trace, so on a long one the replays share a few.
func feedDraws(p *posterior.Posterior) int {
	const budget = 600_000
	if p.Path.Complete() {
		return 0
	}
	return int(min(max(budget/(hiddenJobs(p)+1), 1), replays))
}
