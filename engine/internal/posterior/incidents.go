package posterior

import "math"

// Incidents is what a complete, precise log shows of one queue beyond a steady structure. A queue with
// timeouts is not searched for the others.
type Incidents struct {
	Timeouts *Timeouts
	Sizes    []Size  // two or more, where the pool's size changed
	Pauses   []Pause // in order
}

// Any reports whether there is one.
func (i *Incidents) Any() bool { return i.Timeouts != nil || i.Sizes != nil || i.Pauses != nil }

// IncidentsAt returns those of a queue.
func (p *Posterior) IncidentsAt(queue int) *Incidents {
	if p.Incidents == nil {
		return &Incidents{}
	}
	return &p.Incidents[queue]
}

// A Fate is what becomes of a job whose client has left.
type Fate uint8

// The fates.
const (
	Cancelled    Fate = iota // it ends, whether it waits or is served
	LeavesLine               // it ends if it still waits, and otherwise runs on
	ServedAnyway             // it keeps its place, as in a listen backlog
)

// Timeouts sums the jobs of a queue that ended before they were done.
type Timeouts struct {
	Fate Fate
	// Wasted is the work that was done for them, before their clients left and after.
	Wasted float64
	// Known says that another fate would have fitted the log clearly worse.
	Known bool
}

// A Size is the servers that a pool had from some time on.
type Size struct {
	From    float64
	Servers int
}

// Capacity returns the integral of a pool's size over a time.
func Capacity(sizes []Size, from, until float64) (sum float64) {
	for i, s := range sizes {
		start, end := s.From, math.Inf(1)
		if i == 0 {
			start = from
		}
		if i+1 < len(sizes) {
			end = sizes[i+1].From
		}
		sum += float64(s.Servers) * max(min(end, until)-max(start, from), 0)
	}
	return sum
}

// A Pause is a time in which no job at a queue made progress.
type Pause struct{ From, Until float64 }

// Needed returns the service that one of Trace's jobs needed. That is its split's, unless its client left first. It is
// then a draw, or negative if the job had not started.
func (p *Posterior) Needed(job int) float64 {
	if p.Needs != nil {
		return p.Needs(job)
	}
	return p.Splits(job).Service
}
