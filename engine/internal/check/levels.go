package check

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/stats"
)

// Jobs are thinned to these totals. On a sample each one costs a summary of draws.
const completeJobs, sampledJobs = 200_000, 5000

// A Level is the mean service of the jobs that arrived from From until Until.
type Level struct {
	From, Until float64
	Mean, SE    float64
	Jobs        int // observed and looked at, which is in proportion to the traffic
}

// Levels are one queue's, in order of time. There are none, or two or more.
type Levels []Level

// At returns the number of the level that holds at a time, or -1 if there are none.
func (l Levels) At(time float64) int {
	for i, level := range l {
		if time < level.Until {
			return i
		}
	}
	return len(l) - 1
}

type point struct {
	arrival, service float64 // the service is as if the job were of the queue's usual mix
	class            int32
}

// FindLevels returns the levels of each class that changed by itself, and each queue's levels beyond those.
func FindLevels(p *posterior.Posterior) (byQueue []Levels, byClass []ClassLevels) {
	series := gather(p)
	if p.Mix != nil && p.Path.Complete() {
		byClass = findClassLevels(p, series)
	}
	return queueLevels(p, series), byClass
}

// queueLevels returns each queue's levels. Replicas that show none alone are tried together,
// since a deploy reaches them all and each has only a share of the evidence.
func queueLevels(p *posterior.Posterior, series [][]point) []Levels {
	found := make([]Levels, len(series))
	steady := map[string][]int{}
	for q, points := range series {
		found[q] = levelsOf(points)
		if found[q] == nil && len(points) > 0 {
			tier := p.Model.Queues[q].Tier
			steady[tier] = append(steady[tier], q)
		}
	}
	for _, replicas := range steady {
		if len(replicas) < 2 {
			continue
		}
		var pooled []point
		means := make([]float64, len(replicas))
		for i, q := range replicas {
			for _, x := range series[q] {
				means[i] += x.service / float64(len(series[q]))
			}
			for _, x := range series[q] {
				pooled = append(pooled, point{x.arrival, x.service / means[i], x.class})
			}
		}
		for _, l := range levelsOf(pooled) {
			for i, q := range replicas {
				found[q] = append(found[q], Level{l.From, l.Until, l.Mean * means[i], l.SE * means[i], l.Jobs})
			}
		}
	}
	return found
}

// gather returns the jobs that were served, at even steps through each queue's.
func gather(p *posterior.Posterior) [][]point {
	budget := completeJobs
	if !p.Path.Complete() {
		budget = sampledJobs
	}
	series := make([][]point, len(p.Model.Queues))
	seen := make([]int, len(p.Model.Queues))
	step := 1 + len(p.Trace.Jobs)/budget
	classes := p.Trace.JobClasses()
	factors := make([][]float64, len(series))
	for q := range factors {
		if p.Mix != nil {
			factors[q] = p.Mix.Factors(q)
		}
	}
	var known float64
	for i, j := range p.Trace.Jobs {
		if !math.IsNaN(j.Arrival) {
			known = j.Arrival
		}
		seen[j.Queue]++
		if seen[j.Queue]%step != 0 || p.FreakAt(i) != nil {
			continue
		}
		x := point{arrival: known, service: p.Needed(i)}
		if p.Mix != nil {
			x.class = classes[i]
			x.service /= factors[j.Queue][x.class]
		}
		if x.service > 0 {
			series[j.Queue] = append(series[j.Queue], x)
		}
	}
	return series
}

func levelsOf(points []point) (levels Levels) {
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.arrival, b.arrival) })
	times := make([]float64, len(points))
	for i, x := range points {
		times[i] = x.service
	}
	for _, l := range stats.FindLevels(times) {
		var squares float64
		for _, x := range times[l.First:l.End] {
			squares += (x - l.Mean) * (x - l.Mean)
		}
		levels = append(levels, Level{
			From: points[l.First].arrival, Until: points[min(l.End, len(points)-1)].arrival,
			Mean: l.Mean, SE: math.Sqrt(squares) / float64(l.End-l.First), Jobs: l.End - l.First,
		})
	}
	return levels
}
