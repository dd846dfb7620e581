package partial

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

const (
	// edgeTasks observed tasks give the rate and the response time at an edge.
	edgeTasks = 20
	// leadResponses is how many response times before the first observed task
	// hidden ones begin to enter, so that a trace need not start with empty queues.
	leadResponses = 8
	// An interval with more hidden tasks than this is Counted, and not Exact.
	longInterval = 30
	// slackShare is a Counted segment's Slack, as a share of a Poisson count's SD.
	slackShare = 0.15
)

// arrivals is what the observed tasks say about entries.
type arrivals struct {
	entries   []float64 // increasing
	responses []float64
	lastExit  float64 // after the last entry
}

func (p *Network) arrivals() arrivals {
	a := arrivals{lastExit: math.Inf(-1)}
	first := true
	for _, j := range p.Jobs {
		if first {
			a.entries = append(a.entries, j.Arrival)
		}
		first = j.Last
		if j.Last {
			a.responses = append(a.responses, j.Departure-a.entries[len(a.entries)-1])
		}
		if j.Departure > a.lastExit {
			a.lastExit = j.Departure
		}
	}
	return a
}

// gap returns the mean time between the observed entries from i to j, as far as
// they exist. Where a single entry gives none, it is that task's response time.
func (a *arrivals) gap(i, j int) float64 {
	i, j = max(i, 0), min(j, len(a.entries)-1)
	if i >= j {
		return a.responses[j]
	}
	return (a.entries[j] - a.entries[i]) / float64(j-i)
}

// lead returns how long before observed task i hidden tasks can matter to it.
func (a *arrivals) lead(i int) float64 {
	responses := a.responses[i:min(i+edgeTasks, len(a.responses))]
	var sum float64
	for _, r := range responses {
		sum += r
	}
	return min(leadResponses*sum/float64(len(responses)), 2*edgeTasks*a.gap(i, i+edgeTasks))
}

// cutSegments sets Segments, Load and Hidden from the trace's way of being sampled.
func (p *Network) cutSegments(t *trace.Trace) {
	a := p.arrivals()
	switch {
	case t.ObservedShare() == 1:
		for i := 0; i < len(a.entries); i += edgeTasks {
			p.add(Segment{Start: a.entries[i], End: a.entryOrEnd(i + edgeTasks)})
		}
	case t.Counters != nil:
		p.cutByCounter(&a, t)
	case t.Counts != nil:
		p.cutByCounts(&a, t.Counts)
	default:
		p.cutByRate(&a, t.SampleRate)
	}
	for i := range p.Segments {
		s := &p.Segments[i]
		s.Observed = a.between(s.Start, s.End)
	}
}

func (a *arrivals) entryOrEnd(i int) float64 {
	if i < len(a.entries) {
		return a.entries[i]
	}
	return a.lastExit
}

// between returns the number of observed entries from start up to end.
func (a *arrivals) between(start, end float64) int {
	from, _ := slices.BinarySearch(a.entries, start)
	to, _ := slices.BinarySearch(a.entries, end)
	return to - from
}

func (p *Network) add(s Segment) {
	if s.End > s.Start {
		p.Segments = append(p.Segments, s)
	}
}

func (p *Network) addPoisson(start, end, hiddenRate float64) {
	p.add(Segment{Start: start, End: end, Tally: Poisson, Hidden: hiddenRate * (end - start)})
}

// cutByCounter puts the counted tasks between their observed neighbours. A counter
// says nothing after the last of those, nor much before the first if it has long
// been running, so tasks enter there at the nearby rate.
func (p *Network) cutByCounter(a *arrivals, t *trace.Trace) {
	counters := t.Counters
	n := len(a.entries)
	hiddenPerObserved := func(i, j int) float64 {
		i, j = max(i, 0), min(j, n-1)
		if i < j {
			return float64(counters[j]-counters[i])/float64(j-i) - 1
		}
		return 0
	}
	first := a.entries[0]
	gap := a.gap(0, edgeTasks)
	share := hiddenPerObserved(0, edgeTasks)
	p.Hidden = int(counters[n-1]-counters[0]) + 1 - n
	if before := float64(counters[0] - 1); before*t.ObservedShare() <= edgeTasks {
		// The counter began with the trace. Unless the clock did too, the system may be older.
		length := (before + 1) * gap / (share + 1)
		if clock := float64(t.Origin) + first; clock > 0 && clock < 5*length+gap {
			length = clock
		} else {
			p.addPoisson(first-length-a.lead(0), first-length, (share+1)/gap)
		}
		p.add(Segment{Start: first - length, End: first, Hidden: before})
		p.Hidden += int(before)
	} else {
		p.addPoisson(first-a.lead(0), first, share/gap)
	}
	for i := range n - 1 {
		p.add(Segment{Start: a.entries[i], End: a.entries[i+1], Hidden: float64(counters[i+1] - counters[i] - 1)})
	}
	// A final burst is not taken to go on for as long as it takes to drain.
	gap = max(a.gap(n-1-edgeTasks, n-1), (a.lastExit-a.entries[n-1])/edgeTasks)
	p.addPoisson(a.entries[n-1], a.lastExit, hiddenPerObserved(n-1-edgeTasks, n-1)/gap)
}

// cutByCounts uses the intervals near the observed tasks. Where they do not
// reach, tasks enter at the rate of the nearest.
func (p *Network) cutByCounts(a *arrivals, counts []trace.Interval) {
	n := len(a.entries)
	from := a.entries[0] - max(a.lead(0), edgeTasks/2*a.gap(0, edgeTasks))
	until := max(a.lastExit, a.entries[n-1]+edgeTasks/2*a.gap(n-1-edgeTasks, n-1))
	var hiddenTasks float64
	for i, c := range counts {
		end := until
		if i+1 < len(counts) {
			end = counts[i+1].Start
		} else if i > 0 {
			end = 2*c.Start - counts[i-1].Start
		}
		hidden := max(0, float64(c.Tasks)-float64(a.between(c.Start, end)))
		rate := hidden / (end - c.Start)
		if i == 0 && c.Start > a.entries[0] {
			p.addPoisson(a.entries[0]-a.lead(0), c.Start, rate)
		}
		switch {
		case c.Start < from || end > until:
			p.addPoisson(max(c.Start, from), min(end, until), rate)
			hidden = rate * max(0, min(end, until)-max(c.Start, from))
		case hidden > longInterval:
			p.add(Segment{Start: c.Start, End: end, Tally: Counted, Hidden: hidden, Count: hidden, Slack: slackShare * math.Sqrt(hidden)})
		default:
			p.add(Segment{Start: c.Start, End: end, Hidden: hidden})
		}
		if i == len(counts)-1 {
			p.addPoisson(end, a.lastExit, rate)
		}
		hiddenTasks += hidden
	}
	p.Hidden = int(math.Round(hiddenTasks))
}
