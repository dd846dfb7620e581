package posterior

import "github.com/sojourn/sojourn/engine/internal/trace"

const (
	maxBins     = 50
	minBinTasks = 8
)

// Bins cut the time from the first observed entry to the last into equal parts.
type Bins struct {
	Start, Width float64
	Count        int
}

// NewBins returns the bins of a trace that has tasks.
func NewBins(t *trace.Trace) Bins {
	first, last := t.Entry(0), t.Entry(t.Tasks()-1)
	if last == first {
		_, last = t.Span()
		return Bins{Start: first, Width: max(last-first, 1e-9), Count: 1}
	}
	count := min(maxBins, max(1, t.Tasks()/minBinTasks))
	return Bins{Start: first, Width: (last - first) / float64(count), Count: count}
}

// Of returns the bin that an entry falls in, if any.
func (b Bins) Of(entry float64) (int, bool) {
	const rounding = 1e-6
	x := (entry - b.Start) / b.Width
	return min(int(x), b.Count-1), x >= 0 && x <= float64(b.Count)+rounding
}
