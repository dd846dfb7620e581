package partial

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// Tolerance returns the rounding error that simulated times up to the given size
// can gather.
func Tolerance(largest float64) float64 { return 1e-13 * largest }

// observedJobs copies a trace's jobs, and parts equal times by a step far below any
// clock's resolution. The sampler then never has to agree with itself on a tie.
func observedJobs(t *trace.Trace, queues int) []Job {
	var classes []int32
	if HasClasses(t) {
		classes = t.JobClasses()
	}
	first, last := t.Span()
	step := max(100*Tolerance(max(math.Abs(first), math.Abs(last))), 1e-12)
	jobs := make([]Job, len(t.Jobs))
	byQueue := make([][]*Job, queues)
	for i, j := range t.Jobs {
		jobs[i] = Job{Arrival: j.Arrival, Departure: j.Departure, Queue: j.Queue, Source: int32(i)}
		if classes != nil {
			jobs[i].Class = uint16(classes[i])
		}
		byQueue[j.Queue] = append(byQueue[j.Queue], &jobs[i])
	}
	arrival := func(j *Job) *float64 { return &j.Arrival }
	departure := func(j *Job) *float64 { return &j.Departure }

	entries := make([]*Job, t.Tasks())
	for i := range entries {
		entries[i] = &jobs[t.Starts[i]]
		jobs[t.Starts[i+1]-1].Last = true
	}
	part(entries, arrival, departure, step)
	for _, visits := range byQueue {
		part(visits, arrival, departure, step/16)
	}
	for i := range t.Tasks() {
		keepOrder(jobs[t.Starts[i]:t.Starts[i+1]], step)
	}
	for _, visits := range byQueue {
		part(visits, departure, arrival, step/16)
	}
	return inOrderOfEntry(jobs, t.Starts)
}

// part makes one of the jobs' times distinct, ordering equal ones by the other time.
func part(jobs []*Job, time, other func(*Job) *float64, step float64) {
	slices.SortStableFunc(jobs, func(a, b *Job) int {
		return cmp.Or(cmp.Compare(*time(a), *time(b)), cmp.Compare(*other(a), *other(b)))
	})
	for i := 1; i < len(jobs); i++ {
		if previous := *time(jobs[i-1]); *time(jobs[i]) <= previous { // never for NaN
			*time(jobs[i]) = previous + step
		}
	}
}

// keepOrder makes each of a task's known times follow the last known arrival.
func keepOrder(path []Job, step float64) {
	known := path[0].Arrival
	for i := range path {
		j := &path[i]
		if j.Arrival < known {
			j.Arrival = known
		}
		if !math.IsNaN(j.Arrival) {
			known = j.Arrival
		}
		if j.Departure < known+step {
			j.Departure = known + step
		}
	}
}

func inOrderOfEntry(jobs []Job, starts []int32) []Job {
	order := make([]int, len(starts)-1)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(jobs[starts[a]].Arrival, jobs[starts[b]].Arrival) })
	sorted := make([]Job, 0, len(jobs))
	for _, i := range order {
		sorted = append(sorted, jobs[starts[i]:starts[i+1]]...)
	}
	return sorted
}
