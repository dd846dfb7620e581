package predict

import "math"

const (
	// A histogram has 256 bins to each doubling, which are the leading bits of a float64.
	binShift          = 44
	shortest, longest = 0x1p-26, 0x1p26 // seconds
	histogramBins     = 52 << (52 - binShift)
)

// A histogram gives quantiles to 0.4% without sorting.
type histogram struct {
	counts   [histogramBins + 1]int32
	n, total float64
}

func binOf(x float64) int { return int(math.Float64bits(x) >> binShift) }

func (h *histogram) add(x float64) {
	h.n++
	h.total += x
	h.counts[binOf(min(max(x, shortest), longest))-binOf(shortest)]++
}

func (h *histogram) merge(other *histogram) {
	h.n += other.n
	h.total += other.total
	for i, count := range &other.counts {
		h.counts[i] += count
	}
}

// latency needs one or more values. Each of its numbers is positive.
func (h *histogram) latency() Latency {
	l := Latency{max(h.total/h.n, shortest)}
	edge := func(bin int) float64 { return math.Float64frombits(uint64(bin+binOf(shortest)) << binShift) }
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
