package partial

import (
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/limit"
)

const (
	// warmResponses is how many response times before a fitted task hidden ones enter.
	// A queue that is 90% busy takes about that long to forget that it began empty.
	warmResponses = 20
	// minFitted is the fewest tasks that narrowing keeps, memory allowing.
	minFitted = 100
)

// A Window is a stretch of entries, both ends included.
type Window struct{ From, Until float64 }

// Narrow returns p itself if its cost is within the budget. Otherwise it leaves out the
// hidden tasks that enter too far from any observed one to matter. If that is not
// enough, it cuts the trace into equal parts and fits the same share of each part's
// tasks, which it returns as windows; the other observed tasks count as hidden.
func (p *Network) Narrow(cost func(*Network) float64, budget float64, parts int) (*Network, []Window) {
	most := float64(limit.ChainJobs.Most())
	if cost(p) <= budget && p.ExpectedJobs() <= most {
		return p, nil
	}
	a := p.arrivals()
	for share := 1.0; ; {
		kept, windows := a.choose(share, parts)
		narrowed := p.around(&a, kept)
		_, fitted := narrowed.ExpectedTasks()
		excess := max(narrowed.ExpectedJobs()/most, min(cost(narrowed)/budget, fitted/minFitted))
		if excess <= 1 || fitted <= 1 {
			if share == 1 {
				windows = nil
			}
			return narrowed, windows
		}
		share = max(share/min(1.03*excess, 4), 1/float64(len(kept)))
	}
}

// choose marks the given share of the tasks in each part of the trace, those in the middle.
func (a *arrivals) choose(share float64, parts int) (kept []bool, windows []Window) {
	n := len(a.entries)
	kept = make([]bool, n)
	width := (a.entries[n-1] - a.entries[0]) / float64(parts)
	first := 0
	for part := range parts {
		end := n
		if part+1 < parts {
			end, _ = slices.BinarySearch(a.entries, a.entries[0]+float64(part+1)*width)
		}
		if tasks := int(math.Round(share*float64(end)) - math.Round(share*float64(first))); tasks > 0 {
			from := first + (end-first-tasks)/2
			for i := from; i < from+tasks; i++ {
				kept[i] = true
			}
			windows = append(windows, Window{a.entries[from], a.entries[from+tasks-1]})
		}
		first = end
	}
	return kept, windows
}

// around returns the network with only the kept tasks observed, and hidden ones near them.
func (p *Network) around(a *arrivals, kept []bool) *Network {
	narrowed := *p
	narrowed.Jobs = nil
	narrowed.Segments = nil
	narrowed.Narrowed = true
	task := 0
	for _, j := range p.Jobs {
		if kept[task] {
			narrowed.Jobs = append(narrowed.Jobs, j)
		}
		if j.Last {
			task++
		}
	}
	near := a.neighbourhoods(kept)
	fitted := narrowed.arrivals()
	firstPiece := make([]int, len(p.Segments)+1)
	for k, s := range p.Segments {
		for start := s.Start; start < s.End; {
			for len(near) > 0 && near[0].Until <= start {
				near = near[1:]
			}
			piece := Segment{Start: start, End: s.End}
			switch {
			case len(near) == 0:
			case near[0].From > start:
				piece.End = min(s.End, near[0].From)
			default:
				piece = s.part(start, min(s.End, near[0].Until))
				piece.Observed = fitted.between(piece.Start, piece.End)
				dropped := float64(a.between(piece.Start, piece.End) - piece.Observed)
				piece.Hidden += dropped
				piece.Count += dropped
			}
			narrowed.Segments = append(narrowed.Segments, piece)
			start = piece.End
		}
		firstPiece[k+1] = len(narrowed.Segments)
	}
	if p.Load != nil {
		load := Load{p.Load.Level, p.Load.Step, slices.Clone(p.Load.Bins)}
		for i := range load.Bins {
			b := &load.Bins[i]
			b.First = firstPiece[b.First]
			b.End = firstPiece[b.End]
		}
		narrowed.Load = &load
	}
	narrowed.markImpossible()
	return &narrowed
}

// part returns a stretch of the segment. A count says little about less than the whole.
func (s Segment) part(start, end float64) Segment {
	if start == s.Start && end == s.End {
		return s
	}
	return Segment{Start: start, End: end, Tally: Poisson, Hidden: s.Hidden * (end - start) / (s.End - s.Start)}
}

// neighbourhoods returns, in order and apart, the times in which a hidden task could
// matter to a kept one.
func (a *arrivals) neighbourhoods(kept []bool) (near []Window) {
	for i, entry := range a.entries {
		if !kept[i] {
			continue
		}
		around := a.responses[max(i-edgeTasks/2, 0):min(i+edgeTasks/2, len(kept))]
		var sum float64
		for _, response := range around {
			sum += response
		}
		w := Window{entry - warmResponses*sum/float64(len(around)), math.Nextafter(entry+a.responses[i], math.Inf(1))}
		for n := len(near); n > 0 && near[n-1].Until >= w.From; n-- {
			w = Window{min(w.From, near[n-1].From), max(w.Until, near[n-1].Until)}
			near = near[:n-1]
		}
		near = append(near, w)
	}
	return near
}
