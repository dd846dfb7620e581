package trace

import (
	"math"
	"sort"
)

// EnteredBefore returns how many observed tasks entered before time x.
func (t *Trace) EnteredBefore(x float64) int {
	return sort.Search(t.Tasks(), func(i int) bool { return t.Entry(i) >= x })
}

// Window returns the tasks that entered at or after from and before until, with only the
// queues that they visit. The result has no tasks if none did.
func (t *Trace) Window(from, until float64) *Trace {
	tasks := t.Where(func(task int) bool { return from <= t.Entry(task) && t.Entry(task) < until })
	if tasks == nil {
		return &Trace{}
	}
	w := t.Select(tasks)
	// Hidden tasks before the first observed one may lie outside the window.
	if !math.IsInf(from, -1) {
		for i := range w.Counters {
			w.Counters[i] -= t.Counters[tasks[0]] - 1
		}
	}
	if t.Counts != nil {
		w.Counts = t.countsWithin(from, until)
	}
	w.arrangeQueues()
	return w
}

// IntervalEnd returns the end of interval i of counts, which has two or more.
func IntervalEnd(counts []Interval, i int) float64 {
	if i+1 < len(counts) {
		return counts[i+1].Start
	}
	return 2*counts[i].Start - counts[i-1].Start
}

// countsWithin cuts the counts to a window. An interval that straddles an edge
// keeps its hidden tasks in proportion to the part of it that is inside.
func (t *Trace) countsWithin(from, until float64) []Interval {
	observed := func(a, b float64) int64 { return int64(t.EnteredBefore(b) - t.EnteredBefore(a)) }
	var counts []Interval
	var last float64
	for i, c := range t.Counts {
		end := IntervalEnd(t.Counts, i)
		a, b := max(c.Start, from), min(end, until)
		if a >= b {
			continue
		}
		hidden := float64(c.Tasks-observed(c.Start, end)) * (b - a) / (end - c.Start)
		counts = append(counts, Interval{Start: a, Tasks: observed(a, b) + int64(math.Round(hidden))})
		last = b
	}
	if n := len(counts); n == 1 || n > 1 && IntervalEnd(counts, n-1) != last {
		counts = append(counts, Interval{Start: last}) // marks where the one before it ends
	}
	return counts
}
