package arrange

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/sojourn/sojourn/engine/internal/infer/exact"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// sharedName names a pool that serves several of the trace's queues. A second, with fewer jobs, is sharedName-2.
	sharedName = "workers"
	// shareCost is the log likelihood that each queue after the first must gain by joining a pool.
	// A log that names its queues apart mostly means it.
	shareCost = 10
)

// mergeShared makes one queue of each set of queues that one pool of workers serves. Replicas are never merged.
func mergeShared(t *trace.Trace, stated Stated, work pace.Pace) *trace.Trace {
	replicas := map[string]int{}
	for _, q := range t.Queues {
		replicas[q.Tier]++
	}
	var open []int32
	for q, queue := range t.Queues {
		if replicas[queue.Tier] == 1 && queue.Name != trace.StaticQueue && !stated.Named(queue.Name) && !stated.Named(queue.Tier) {
			open = append(open, int32(q))
		}
	}
	pools := poolsAmong(t, open, stated, work)
	if pools == nil {
		return t
	}
	queues := slices.Clone(t.Queues)
	places := make([]int32, len(queues))
	for q := range places {
		places[q] = int32(q)
	}
	slices.SortStableFunc(pools, func(a, b []int32) int { return cmp.Compare(jobsAt(t, b), jobsAt(t, a)) })
	for _, pool := range pools {
		name := freeName(queues)
		for _, q := range pool {
			places[q] = int32(len(queues))
		}
		queues = append(queues, trace.Queue{Name: name, Tier: name})
	}
	merged := withLines(t, slices.Concat(pools...))
	return moved(merged, queues, func(task int) int32 { return places[t.Jobs[task].Queue] })
}

func jobsAt(t *trace.Trace, queues []int32) int {
	return len(t.Where(func(task int) bool { return slices.Contains(queues, t.Jobs[task].Queue) }))
}

// poolsAmong returns the sets of queues to merge. A user who names a pool that the trace lacks says that there is one:
// of all the open queues, unless the data show of which.
func poolsAmong(t *trace.Trace, open []int32, stated Stated, work pace.Pace) (pools [][]int32) {
	first := trace.Queue{Name: freeName(t.Queues)}
	named := stated.Named(first.Name)
	if len(open) < 2 || !named && (stated.All || stated.Closed) {
		return nil
	}
	// A closed network with one such pool has no other place for a queue.
	certain := stated.Closed && !stated.Named(freeName(append(slices.Clone(t.Queues), first)))
	if !certain && precise(t) && len(open) <= mostUnits {
		pools = newSharing(t, open, work).search(open)
	}
	switch {
	case pools != nil && !work.Stopped():
		return pools
	case named:
		return [][]int32{open}
	}
	return nil
}

func freeName(queues []trace.Queue) string {
	name := sharedName
	for n := 2; slices.ContainsFunc(queues, func(q trace.Queue) bool { return q.Name == name || q.Tier == name }); n++ {
		name = sharedName + "-" + strconv.Itoa(n)
	}
	return name
}

// withLines labels the tasks of some queues with their queue's name, and sees to it that no class is in
// two of them. A task with no class takes that name for it.
func withLines(t *trace.Trace, queues []int32) *trace.Trace {
	lines := trace.NewLabel(trace.LineLabel, t.Tasks())
	classes := t.CopyLabel(trace.ClassLabel)
	lineOf := make([]int32, len(t.Queues))
	for _, q := range queues {
		lineOf[q] = lines.Place(t.Queues[q].Name)
	}
	named := make([]int32, len(t.Queues)) // the class that has each queue's name, once it is needed
	for task, j := range t.Jobs {
		lines.Of[task] = lineOf[j.Queue]
		if classes.Has(task) {
			continue
		}
		if named[j.Queue] == 0 {
			named[j.Queue] = classes.Place(t.Queues[j.Queue].Name)
		}
		classes.Of[task] = named[j.Queue]
	}
	return splitClasses(t.WithLabel(lines).WithLabel(classes), lines.Value)
}

// A sharing scores sets of queues as pools, on one excerpt.
type sharing struct {
	trace *trace.Trace // with lines
	tasks []int32
	known map[string]exact.Verdict
	work  pace.Pace
}

func newSharing(t *trace.Trace, open []int32, work pace.Pace) *sharing {
	some := t.Select(excerpt(t, t.Where(func(task int) bool { return slices.Contains(open, t.Jobs[task].Queue) })))
	return &sharing{withLines(some, open), some.Where(func(int) bool { return true }), map[string]exact.Verdict{}, work}
}

// search returns the sets of two or more queues that are pools.
func (s *sharing) search(open []int32) (pools [][]int32) {
	var alone []int32
	for _, linked := range s.linked(open) {
		for len(linked) > 1 {
			pool := s.trim(linked)
			if !s.believed(pool) {
				break
			}
			pools = append(pools, pool)
			linked = slices.DeleteFunc(slices.Clone(linked), func(q int32) bool { return slices.Contains(pool, q) })
		}
		alone = append(alone, linked...)
	}
	// A queue with few jobs shows no link, yet the likelihood may tell where it belongs.
	for _, q := range alone {
		for i, pool := range pools {
			larger := append(slices.Clone(pool), q)
			if s.gain(larger) > s.gain(pool)+s.gain([]int32{q}) && s.believed(larger) {
				pools[i] = larger
				break
			}
		}
	}
	return pools
}

// linked sorts the queues into sets within which a crowd at one goes with slow responses at another.
func (s *sharing) linked(open []int32) [][]int32 {
	t := s.trace
	sets := slices.Collect(slices.Chunk(slices.Clone(open), 1))
	setOf := func(q int32) int {
		return slices.IndexFunc(sets, func(set []int32) bool { return slices.Contains(set, q) })
	}
	for _, crowded := range open {
		crowds := crowdsMet(t, s.tasks, func(task int32) bool { return t.Jobs[task].Queue == crowded })
		byQueue := trends(t, s.tasks, crowds, len(t.Queues), func(task int32) int32 { return t.Jobs[task].Queue })
		for _, q := range open {
			if a, b := setOf(crowded), setOf(q); a != b && byQueue[q].score() > hint {
				sets[a] = slices.Concat(sets[a], sets[b])
				sets = slices.Delete(sets, b, b+1)
			}
		}
	}
	return sets
}

// trim leaves out one queue after another, for as long as they are better explained apart.
func (s *sharing) trim(queues []int32) []int32 {
	for len(queues) > 2 && !s.work.Stopped() {
		best, most := queues, s.gain(queues)
		for i, q := range queues {
			rest := slices.Concat(queues[:i], queues[i+1:])
			if gain := s.gain(rest) + s.gain([]int32{q}); gain > most {
				best = rest
				most = gain
			}
		}
		if len(best) == len(queues) {
			break
		}
		queues = best
	}
	return queues
}

// believed reports whether some queues are one pool: it explains nearly every job, and better than their own do.
func (s *sharing) believed(queues []int32) bool {
	var apart float64
	for _, q := range queues {
		apart += s.gain([]int32{q})
	}
	v := s.verdict(queues)
	return !v.Discipline.Unlimited() && v.Impossible < cleanShare && s.gain(queues) > apart
}

func (s *sharing) gain(queues []int32) float64 {
	return s.verdict(queues).Gain - shareCost*float64(len(queues)-1)
}

func (s *sharing) verdict(queues []int32) exact.Verdict {
	key := fmt.Sprint(slices.SortedFunc(slices.Values(queues), cmp.Compare))
	if v, ok := s.known[key]; ok {
		return v
	}
	t := s.trace
	classes := t.Label(trace.ClassLabel)
	tasks := t.Where(func(task int) bool { return slices.Contains(queues, t.Jobs[task].Queue) })
	var v exact.Verdict
	switch {
	case tasks == nil:
	case len(queues) == 1:
		v = exact.NewProbe(t, tasks, classes.Of).Best(model.Queue{}, nil, s.work)
	default:
		_, v = newRanking(t, tasks, classes, t.Label(trace.LineLabel).Of, s.work).search()
	}
	s.known[key] = v
	return v
}
