package check

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/minheap"
)

// measures sum up the outcomes of the trace, or of one replay.
type measures struct {
	jobs              int
	response, present [percentiles]float64
	// crowding is how many times as long a job stays, by geometric mean, if it finds the
	// queue crowded. It is NaN where too few do, or too few do not.
	crowding float64
	// overtaking is the share of jobs that leave before the one that arrived before them.
	overtaking float64
}

// A response's bin is the leading bits of its float32, which gives 64 to an octave.
const (
	binShift  = 17
	perOctave = 1 << (23 - binShift)
)

// A meter measures the trace first, which settles what counts as crowded.
type meter struct {
	floor   float64 // the step of the clock
	crowded int     // jobs present

	responses, present []int32 // histograms
	departures         minheap.Heap[struct{}]
}

func (m *meter) measure(outcomes []outcome) measures {
	result := measures{jobs: len(outcomes), crowding: math.NaN()}
	if m.responses == nil {
		m.responses = make([]int32, 1<<(31-binShift))
	}
	clear(m.responses)
	m.present = m.present[:0]
	var octaves []float64 // of responses, summed by jobs present
	for i, o := range outcomes {
		for m.departures.Min() <= o.arrival {
			m.departures.Pop()
		}
		present := m.departures.Len()
		response := o.departure - o.arrival
		m.departures.Push(o.departure, struct{}{})
		for present >= len(m.present) {
			m.present = append(m.present, 0)
			octaves = append(octaves, 0)
		}
		m.present[present]++
		m.responses[bin(response)]++
		octaves[present] += float64(bin(response+m.floor)) / perOctave
		if i > 0 && o.departure < outcomes[i-1].departure-1.5*m.floor {
			result.overtaking += 1 / float64(len(outcomes))
		}
	}
	for m.departures.Len() > 0 {
		m.departures.Pop()
	}
	for k, at := range ranks(m.responses, len(outcomes)) {
		low := math.Float32frombits(uint32(at) << binShift)
		high := math.Float32frombits(uint32(at+1) << binShift)
		result.response[k] = float64(low) + (at-math.Floor(at))*float64(high-low)
	}
	for k, at := range ranks(m.present, len(outcomes)) {
		result.present[k] = math.Floor(at)
	}
	if m.crowded == 0 {
		const upperQuartile = 3
		m.crowded = max(1, int(result.present[upperQuartile]))
	}
	var jobs, sums [2]float64
	for present, n := range m.present {
		side := min(present/m.crowded, 1)
		jobs[side] += float64(n)
		sums[side] += octaves[present]
	}
	if min(jobs[0], jobs[1]) >= minJobs/2 {
		result.crowding = math.Exp2(sums[1]/jobs[1] - sums[0]/jobs[0])
	}
	return result
}

func bin(seconds float64) uint32 {
	const shortest, longest = 1e-12, 1e12
	return math.Float32bits(float32(min(max(seconds, shortest), longest))) >> binShift
}

// ranks returns where each percentile falls in a histogram: its bin, and how far into it.
func ranks(histogram []int32, total int) (at [percentiles]float64) {
	wanted := Percentiles()
	k := 0
	below := 0.0
	for i, n := range histogram {
		for ; k < percentiles && below+float64(n) > wanted[k]/100*float64(total); k++ {
			at[k] = float64(i) + (wanted[k]/100*float64(total)-below)/float64(n)
		}
		below += float64(n)
	}
	return at
}
