package detect

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// MaxQueues is the most queues that are searched: the busiest.
	MaxQueues = 100
	// LeastJobs is the fewest with which a queue is searched.
	LeastJobs = 5
	// A longer trace is searched in so many evenly spread windows.
	maxJobs, maxJobsPerQueue, windows = 60_000, 10_000, 6
	// leastSteps is the fewest steps of the clock that a queue's mean service may take.
	leastSteps = 3
)

// An Omission is a reason for which a queue cannot be tested.
type Omission uint8

// The omissions.
const (
	TooFewJobs Omission = iota + 1
	CoarseClock
	IncludesCalls // its jobs include the time of other logged jobs, which ties it to their queues
	NotAmongBusiest
)

// An excerpt is the part of a complete trace that is searched.
type excerpt struct {
	stations []*station
	tiers    []int // by queue
	// called holds the pairs of tiers that tasks visit both of. Their jobs are tied by
	// the task: a large request is slow at both.
	called map[[2]int]bool
	// Omitted is by queue, and 0 for one that was tested or not asked for.
	Omitted []Omission
	Share   float64 // of the tasks
}

// newExcerpt takes the jobs of the given queues, or of all if there are none.
func newExcerpt(p *posterior.Posterior, queues []int) *excerpt {
	t := p.Trace
	e := &excerpt{Omitted: make([]Omission, len(t.Queues))}
	wanted := make([]bool, len(t.Queues))
	tiers := map[string]int{}
	searched := 0
	for q := range wanted {
		wanted[q] = queues == nil || slices.Contains(queues, q)
		tier := p.Model.Queues[q].Tier
		if _, seen := tiers[tier]; !seen {
			tiers[tier] = len(tiers)
		}
		e.tiers = append(e.tiers, tiers[tier])
	}
	for _, j := range t.Jobs {
		if wanted[j.Queue] {
			searched++
		}
	}
	e.Share = min(1, float64(min(maxJobs, maxJobsPerQueue*cmp.Or(len(queues), len(t.Queues))))/float64(searched))
	jobs := make([][]job, len(t.Queues))
	including := make([]int, len(t.Queues))
	impossible := make([]int, len(t.Queues))
	tasks := spread(t.Tasks(), e.Share)
	for _, task := range tasks {
		path := t.Path(task)
		for i, j := range path {
			if !wanted[j.Queue] {
				continue
			}
			if service := p.Split(int(t.Starts[task]) + i).Service; service > 0 && j.Departure > j.Arrival {
				jobs[j.Queue] = append(jobs[j.Queue], job{j.Arrival, j.Departure, service})
			} else {
				impossible[j.Queue]++
			}
			if t.Calls == nil && i+1 < len(path) && j.Departure-path[i+1].Arrival > (j.Departure-j.Arrival)/20 {
				including[j.Queue]++
			}
		}
	}
	for q := range jobs {
		if wanted[q] {
			e.addStation(p, q, jobs[q], including[q], impossible[q])
		}
	}
	e.keepBusiest()
	e.findCalls(t, tasks)
	return e
}

// spread returns a share of the numbers below n, in a few evenly spread runs.
func spread(n int, share float64) (taken []int) {
	for w := range windows {
		first, end := w*n/windows, (w+1)*n/windows
		left := int((1 - share) * float64(end-first) / 2)
		for i := first + left; i < end-left; i++ {
			taken = append(taken, i)
		}
	}
	return taken
}

func (e *excerpt) addStation(p *posterior.Posterior, queue int, jobs []job, including, impossible int) {
	q := &p.Model.Queues[queue]
	s := &station{queue: queue, Structure: q.Structure(), jobs: jobs}
	s.overtaken = impossible > len(jobs)/100
	for _, j := range jobs {
		s.mean += j.service / float64(len(jobs))
	}
	step := p.Trace.Resolution
	if p.Path == posterior.Imputed {
		step = 1
	}
	switch {
	case len(jobs) < LeastJobs:
		e.Omitted[queue] = TooFewJobs
	case s.mean < leastSteps*step:
		e.Omitted[queue] = CoarseClock
	case including > len(jobs)/20:
		e.Omitted[queue] = IncludesCalls
	default:
		slices.SortFunc(jobs, func(a, b job) int {
			return cmp.Or(cmp.Compare(a.arrival, b.arrival), cmp.Compare(a.departure, b.departure))
		})
		e.stations = append(e.stations, s)
	}
}

func (e *excerpt) keepBusiest() {
	if len(e.stations) <= MaxQueues {
		return
	}
	slices.SortStableFunc(e.stations, func(a, b *station) int { return len(b.jobs) - len(a.jobs) })
	for _, s := range e.stations[MaxQueues:] {
		e.Omitted[s.queue] = NotAmongBusiest
	}
	e.stations = e.stations[:MaxQueues]
	slices.SortFunc(e.stations, func(a, b *station) int { return a.queue - b.queue })
}

// findCalls fills in called. The odd task that visits two tiers, as a retry does, ties nothing.
func (e *excerpt) findCalls(t *trace.Trace, tasks []int) {
	visits := map[[2]int]int{}
	var tiers []int
	for _, task := range tasks {
		tiers = tiers[:0]
		for _, j := range t.Path(task) {
			tiers = append(tiers, e.tiers[j.Queue])
		}
		slices.Sort(tiers)
		tiers = slices.Compact(tiers)
		for _, a := range tiers {
			for _, b := range tiers {
				visits[[2]int{a, b}]++
			}
		}
	}
	e.called = map[[2]int]bool{}
	for pair, both := range visits {
		a, b := pair[0], pair[1]
		e.called[pair] = a != b && both > min(visits[[2]int{a, a}], visits[[2]int{b, b}])/20
	}
}

// apart reports whether two stations are independent if nothing is hidden.
func (e *excerpt) apart(a, b int) bool {
	return !e.called[[2]int{e.tiers[e.stations[a].queue], e.tiers[e.stations[b].queue]}]
}
