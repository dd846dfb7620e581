package predict

import "math"

const (
	// A histogram's bins are the leading bits of a float64, so that each doubling has 2^8 or 2^5 of them.
	fineBins, coarseBins = 44, 47
	shortest, longest    = 0x1p-26, 0x1p26 // seconds
)

// A histogram gives quantiles without sorting: a fine one to 0.4%, and a coarse one to 3% at worst.
type histogram struct {
	counts   []int32
	shift    uint8
	n, total float64
}

func newHistogram(shift uint8) *histogram {
	h := &histogram{shift: shift}
	h.counts = make([]int32, h.binOf(longest)+1)
	return h
}

func (h *histogram) binOf(x float64) int {
	return int((math.Float64bits(x) - math.Float64bits(shortest)) >> h.shift)
}

func (h *histogram) add(x float64) {
	h.n++
	h.total += x
	h.counts[h.binOf(min(max(x, shortest), longest))]++
}

func (h *histogram) merge(other *histogram) {
	h.n += other.n
	h.total += other.total
	for i, count := range other.counts {
		h.counts[i] += count
	}
}

// latency has only positive numbers.
func (h *histogram) latency() Latency {
	if h.n == 0 {
		return Latency{shortest, shortest, shortest, shortest}
	}
	l := Latency{max(h.total/h.n, shortest)}
	edge := func(bin int) float64 { return math.Float64frombits(math.Float64bits(shortest) + uint64(bin)<<h.shift) }
	bin := 0
	below := 0.0
	for i, p := range quantiles {
		for ; below+float64(h.counts[bin]) < p*h.n; bin++ {
			below += float64(h.counts[bin])
		}
		l[1+i] = edge(bin) + (edge(bin+1)-edge(bin))*(p*h.n-below)/float64(h.counts[bin])
	}
	return l
}
