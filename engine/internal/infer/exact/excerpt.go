package exact

import (
	"cmp"
	"math"
	"slices"
)

const (
	// excerptJobs is about the most jobs on which structures are compared.
	excerptJobs            = 1 << 15
	minStretch, maxStretch = 1 << 11, excerptJobs / 2
)

// A stretch is the jobs whose arrivals have ranks from first up to end.
type stretch struct {
	first, end int
	peak       int32
	meanGap    float64 // between arrivals
}

// excerpt returns a short record itself, and of a long one its most informative
// stretches. Jobs that straddle an edge of a stretch are kept as context, so that
// those within it invert just as they do in the whole record.
//
// A crowded stretch looks like queueing even where there is none. logChoices is the
// log of the number of ways in which those could have been picked.
func (r *record) excerpt() (e *record, logChoices float64) {
	if len(r.jobs) <= excerptJobs {
		return r, 0
	}
	e = r.derive()
	chosen, logChoices := chooseStretches(r.stretches())
	next := 0
	for _, s := range chosen {
		from, until := r.jobs[s.first].arrival, math.Inf(1)
		if s.end < len(r.jobs) {
			until = r.jobs[s.end].arrival
		}
		for ; next < s.end; next++ {
			if j := &r.jobs[next]; next >= s.first || j.departure > from || r.spans != nil && r.spans[j.id].release > from {
				e.copyJob(r, j.id, j.arrival, j.departure, next < s.first || j.departure > until)
				if r.spans != nil {
					e.spans = append(e.spans, r.spans[j.id])
				}
			}
		}
	}
	e.timeline.Sort()
	e.list()
	return e, logChoices
}

// stretches cuts the record into stretches that are long beside its crowd, so that
// few jobs straddle an edge. It leaves out those that begin deep in a backlog.
func (r *record) stretches() (usable []stretch, length int) {
	length = min(max(64*r.peak, minStretch), maxStretch)
	for first := 0; first < len(r.jobs); first += length {
		s := stretch{first: first, end: min(first+length, len(r.jobs))}
		for i := s.first; i < s.end; i++ {
			s.peak = max(s.peak, r.jobs[i].crowd)
		}
		s.meanGap = (r.jobs[s.end-1].arrival - r.jobs[first].arrival) / float64(s.end-first)
		if first == 0 || int(r.jobs[first].crowd) <= length/4 && s.end-first >= length/4 {
			usable = append(usable, s)
		}
	}
	return usable, length
}

// chooseStretches returns, in order of time, the most crowded stretches and those
// with the fastest arrivals, where a limit would show, and others evenly spread,
// so that one incident does not decide alone.
func chooseStretches(rest []stretch, length int) (chosen []stretch, logChoices float64) {
	count := excerptJobs / length
	if len(rest) <= count {
		return rest, 0
	}
	take := func(n int, order func(a, b stretch) int) {
		slices.SortStableFunc(rest, order)
		chosen = append(chosen, rest[:n]...)
		rest = rest[n:]
	}
	crowded := 1 + count/16
	logChoices = float64(crowded) * math.Log(float64(len(rest))/float64(count))
	take(crowded, func(a, b stretch) int { return cmp.Compare(b.peak, a.peak) })
	take(count/2, func(a, b stretch) int { return cmp.Compare(a.meanGap, b.meanGap) })

	byTime := func(a, b stretch) int { return a.first - b.first }
	slices.SortFunc(rest, byTime)
	spread := count - len(chosen)
	for i := range spread {
		chosen = append(chosen, rest[(2*i+1)*len(rest)/(2*spread)])
	}
	slices.SortFunc(chosen, byTime)
	return chosen, logChoices
}
