package arrange

import (
	"cmp"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/infer/exact"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// mostUnits bounds the named queues or classes that are ranked. Rarer classes go together.
	mostUnits = 10
	// levelCost is the log likelihood that each level after the first must gain. With it, the prior odds
	// of any priority against the order of arrival are under 1 in 100, for up to mostUnits.
	levelCost = 8
	// cleanShare bounds the impossible jobs of a pool that is believed. Near ties make a few.
	cleanShare = 0.03
	// A further share of slack impossible jobs costs more than any order gains by having fewer levels.
	slack = 0.003
	// Where a share of oftenWaited jobs waited, a priority would have let many overtake.
	oftenWaited = 0.2
)

var inOrder = model.Queue{Discipline: discipline.FCFS}

// Prioritize returns the model with the priority of each lone FCFS pool that has one. Its queues are the trace's.
func Prioritize(t *trace.Trace, stated *model.Model, work pace.Pace) *model.Model {
	classes := t.Classes()
	if classes == nil || len(t.Jobs) != t.Tasks() || !precise(t) {
		return stated
	}
	m := stated.Clone()
	replicas := map[string]int{}
	for _, q := range m.Queues {
		replicas[q.Tier]++
	}
	lines := t.Label(trace.LineLabel)
	for q := range m.Queues {
		queue := &m.Queues[q]
		canRank := queue.Discipline == discipline.Auto || queue.Discipline.InOrder()
		if !canRank || queue.Priority != nil || queue.Unranked || replicas[queue.Tier] > 1 || queue.Name == trace.StaticQueue || len(replicas) > mostUnits {
			continue
		}
		tasks := excerpt(t, t.Where(func(task int) bool { return int(t.Jobs[task].Queue) == q }))
		named := lines.Has(int(tasks[0]))
		units := classes.Of
		if named {
			units = lines.Of
		}
		r := newRanking(t, tasks, classes, units, work)
		if !named && !r.crowdsDelay() {
			continue
		}
		r.stated.Servers = queue.Servers
		levels, verdict := r.search()
		if len(levels) > 1 && verdict.Impossible < cleanShare && verdict.Gain > r.probe.Best(*queue, nil, work).Gain {
			queue.Priority = r.names(levels)
		}
	}
	return m
}

// A ranking looks for the order in which one pool serves its units, each of which is one or more classes.
type ranking struct {
	probe   *exact.Probe
	jobs    float64
	stated  model.Queue
	classes *trace.Label
	unitOf  []int32 // by class; negative for one that does not use the pool
	trends  []trend // by unit
	work    pace.Pace
}

// newRanking takes the unit of each task. All tasks of a class have the same.
func newRanking(t *trace.Trace, tasks []int32, classes *trace.Label, units []int32, work pace.Pace) *ranking {
	r := &ranking{probe: exact.NewProbe(t, tasks, classes.Of), jobs: float64(len(tasks)), stated: inOrder, classes: classes, work: work}
	counts := map[int32]int{}
	var common []int32
	for _, task := range tasks {
		if counts[units[task]] == 0 {
			common = append(common, units[task])
		}
		counts[units[task]]++
	}
	slices.SortStableFunc(common, func(a, b int32) int { return cmp.Compare(counts[b], counts[a]) })
	places := map[int32]int32{}
	for i, unit := range common {
		places[unit] = int32(min(i, mostUnits-1))
	}
	r.unitOf = slices.Repeat([]int32{-1}, len(classes.Values))
	for task, class := range classes.Of {
		if place, ok := places[units[task]]; ok {
			r.unitOf[class] = place
		}
	}
	crowds := crowdsMet(t, tasks, func(int32) bool { return true })
	r.trends = trends(t, tasks, crowds, min(len(common), mostUnits), func(task int32) int32 { return r.unitOf[classes.Of[task]] })
	return r
}

// crowdsDelay reports whether a crowd delays any unit. Otherwise no job waits, and there is no order to find.
func (r *ranking) crowdsDelay() bool {
	return slices.ContainsFunc(r.trends, func(t trend) bool { return t.score() > hint })
}

// levels are units, the first served first.
type levels [][]int32

func (r *ranking) ranks(l levels) []int32 {
	if len(l) == 1 {
		return nil
	}
	ranks := make([]int32, len(r.unitOf))
	for class, unit := range r.unitOf {
		ranks[class] = int32(max(slices.IndexFunc(l, func(units []int32) bool { return slices.Contains(units, unit) }), 0))
	}
	return ranks
}

func (r *ranking) names(l levels) [][]string {
	names := make([][]string, len(l))
	for class, rank := range r.ranks(l) {
		if r.unitOf[class] >= 0 {
			names[rank] = append(names[rank], r.classes.Values[class])
		}
	}
	return names
}

func charged(l levels, v exact.Verdict) exact.Verdict {
	v.Gain -= levelCost * float64(len(l)-1)
	return v
}

// search returns the best order, with its cost taken from its gain. It climbs from the order in which
// crowds delay the units, and then compares the summit with the order of arrival. Where jobs often waited
// and next to none overtook, that order is the better start.
func (r *ranking) search() (levels, exact.Verdict) {
	units := make([]int32, len(r.trends))
	for i := range units {
		units[i] = int32(i)
	}
	plain := r.probe.Best(r.stated, nil, r.work)
	if len(units) < 2 {
		return levels{units}, plain
	}
	slices.SortStableFunc(units, func(a, b int32) int {
		first, _ := r.trends[a].slope()
		second, _ := r.trends[b].slope()
		return cmp.Compare(first, second)
	})
	order, best := levels{units}, plain
	if plain.Impossible > slack || plain.Waited < oftenWaited {
		order = slices.Collect(slices.Chunk(units, 1))
		best = charged(order, r.probe.Best(r.stated, r.ranks(order), r.work))
	}
	for !best.Discipline.Unlimited() {
		before := best.Gain
		order, best = r.climb(order, best)
		if best.Gain == before {
			break
		}
		resized := charged(order, r.probe.Best(r.stated, r.ranks(order), r.work))
		if resized.Gain <= best.Gain {
			break
		}
		best = resized
	}
	if best.Gain <= plain.Gain {
		return levels{units}, plain
	}
	return order, best
}

// climb takes a better one of the neighbouring orders, at one size of the pool, for as long as there is one.
// A wrong order leaves jobs impossible, which is quick to count, so that decides which are scored, and which first.
func (r *ranking) climb(order levels, best exact.Verdict) (levels, exact.Verdict) {
	type neighbour struct {
		levels
		impossible float64
	}
	for improved := true; improved; {
		improved = false
		var near []neighbour
		for _, next := range order.neighbours() {
			near = append(near, neighbour{next, r.probe.Impossible(best.Structure, r.ranks(next))})
		}
		slices.SortStableFunc(near, func(a, b neighbour) int { return cmp.Compare(a.impossible, b.impossible) })
		for _, next := range near {
			if next.impossible > best.Impossible+max(slack, levelCost/r.jobs) || !r.work.Continue() {
				break
			}
			if v := charged(next.levels, r.probe.Try(best.Structure, r.ranks(next.levels))); v.Gain > best.Gain {
				order = next.levels
				best = v
				improved = true
				break
			}
		}
	}
	return order, best
}

// neighbours returns the orders in which two adjacent levels have swapped or joined, or one unit has
// moved to the next level or to a new one beside its own.
func (l levels) neighbours() (all []levels) {
	replace := func(from, to int, with ...[]int32) {
		all = append(all, slices.Concat(l[:from], with, l[to:]))
	}
	for i, level := range l {
		if i > 0 {
			replace(i-1, i+1, level, l[i-1])
			replace(i-1, i+1, slices.Concat(l[i-1], level))
		}
		for k := 0; k < len(level) && len(level) > 1; k++ {
			one := level[k : k+1]
			rest := slices.Concat(level[:k], level[k+1:])
			replace(i, i+1, one, rest)
			replace(i, i+1, rest, one)
			if i > 0 {
				replace(i-1, i+1, slices.Concat(l[i-1], one), rest)
			}
			if i+1 < len(l) {
				replace(i, i+2, rest, slices.Concat(l[i+1], one))
			}
		}
	}
	return all
}
