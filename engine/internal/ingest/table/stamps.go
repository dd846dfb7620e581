package table

import (
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// stampedJobs are jobs, in the order of their rows, that each have one time and
// a duration.
type stampedJobs struct {
	jobs    []trace.Row
	atEnd   bool // the time is the departure
	byQueue bool // a row is in order, or not, among those of its own queue
}

func isTimed(job trace.Row) bool {
	return job.Arrival != trace.Unobserved && job.Departure != trace.Unobserved
}

// steps returns the largest of a minute and the powers of ten up to a second
// that divides every stamp, and likewise every duration.
func (s stampedJobs) steps() (ofStamps, ofDurations int64) {
	ofStamps = times.Minute
	ofDurations = times.Minute
	refine := func(step *int64, ns int64) {
		for ns%*step != 0 {
			*step = min(*step/10, trace.Second)
		}
	}
	for _, job := range s.jobs {
		if !isTimed(job) {
			continue
		}
		refine(&ofDurations, job.Departure-job.Arrival)
		if s.atEnd {
			refine(&ofStamps, job.Departure)
		} else {
			refine(&ofStamps, job.Arrival)
		}
	}
	return ofStamps, ofDurations
}

// A stampDisorder counts the rows that are out of order by their stamps, by
// their ends if the stamps are starts, and by their starts if the stamps are ends.
type stampDisorder struct{ stamps, ends, starts int }

// disorder takes jobs that were read as if stamped at the start. Newest first is
// an order too, and a step back that rounding explains does not count.
func (s stampedJobs) disorder() stampDisorder {
	ofStamps, ofDurations := s.steps()
	rounding := max(ofStamps, min(ofDurations, times.Millisecond))
	count := func(durations, slack int64) int {
		back := 0
		forth := 0
		lastAt := map[int32]int64{}
		for _, job := range s.jobs {
			if !isTimed(job) {
				continue
			}
			at := job.Arrival + durations*(job.Departure-job.Arrival)
			var group int32
			if s.byQueue {
				group = job.Queue
			}
			if last, ok := lastAt[group]; ok && at < last-slack {
				back++
			} else if ok && at > last+slack {
				forth++
			}
			lastAt[group] = at
		}
		return min(back, forth)
	}
	return stampDisorder{stamps: count(0, 0), ends: count(1, rounding), starts: count(-1, rounding)}
}

// clearly reports whether one count is too far below another for chance. Less
// will do where the stamps are not in order themselves: something else is.
func (d stampDisorder) clearly(few, many int) bool {
	return many >= 8+10*few || few == 0 && many >= 2 && d.stamps >= 2
}

// moveToEnd turns jobs that start at their stamps into jobs that end there.
func (s stampedJobs) moveToEnd() {
	for i, job := range s.jobs {
		s.jobs[i].Arrival = trace.Unobserved
		s.jobs[i].Departure = job.Arrival
		if isTimed(job) {
			s.jobs[i].Arrival = job.Arrival - (job.Departure - job.Arrival)
		}
	}
}

// warnIfCoarse warns of stamps that are coarser than their durations, and
// reports whether the jobs can be placed within their seconds.
func (s stampedJobs) warnIfCoarse(out *collect.Collector, file, advice string) (placeable bool) {
	const enoughForMinutes = 5
	ofStamps, ofDurations := s.steps()
	switch {
	case ofStamps == times.Minute && ofDurations < times.Minute && len(s.jobs) >= enoughForMinutes:
		out.Resolution = 60
		out.Warnf("whole_minutes", "", "%s has times in whole minutes, which hides the order of requests, so the split between waiting and service cannot be trusted. "+
			"A spreadsheet drops the seconds that it does not show when it saves CSV.", file)
	case ofStamps >= trace.Second && ofDurations < trace.Second:
		out.Resolution = max(out.Resolution, 1)
		out.Warnf("whole_seconds", "", "%s has times in whole seconds, which blurs the order of requests, so the split between waiting and service is rough.%s", file, advice)
		return true
	}
	return false
}

// warnIfInstant warns where starts and ends are so coarse that many are equal.
func (s stampedJobs) warnIfInstant(out *collect.Collector, file string) {
	instant := 0
	for _, job := range s.jobs {
		if isTimed(job) && job.Arrival == job.Departure {
			instant++
		}
	}
	if ofStamps, ofDurations := s.steps(); min(ofStamps, ofDurations) >= trace.Second && instant > len(s.jobs)/10 {
		out.Warnf("instant_requests", "", "The times in %s are too coarse for its requests, of which %d seem to take no time. Save them with fractions of a second, or add a duration.", file, instant)
	}
}

func (s stampedJobs) addCoarse(out *collect.Collector) {
	for _, job := range s.jobs {
		if isTimed(job) {
			out.AddCoarse(job)
		} else {
			out.Add(job)
		}
	}
}
