package partial

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// A Feed draws the arrivals of hidden jobs at one queue, without simulating the others.
// A hidden task visits the queue as a random observed one did, and first reaches it as
// long after its entry as one that entered at about the same time.
type Feed struct {
	segments []Segment
	hidden   []float64 // expected, by segment
	share    float64   // of tasks, that visit the queue
	visitors []visitor // in order of entry
}

type visitor struct {
	entry    float64
	arrivals []float64
}

// neighbours is how many visitors, on each side of an entry, lend it their lags.
const neighbours = 5

// Feeds returns each queue's feed.
func (p *Network) Feeds() []Feed {
	feeds := make([]Feed, len(p.Queues))
	hidden := p.smoothedHidden()
	var tasks, entry float64
	first := true
	for _, j := range p.Jobs {
		if first {
			tasks++
			entry = j.Arrival
		}
		first = j.Last
		if math.IsNaN(j.Arrival) {
			continue
		}
		f := &feeds[j.Queue]
		if len(f.visitors) == 0 || f.visitors[len(f.visitors)-1].entry != entry {
			f.visitors = append(f.visitors, visitor{entry: entry})
		}
		v := &f.visitors[len(f.visitors)-1]
		v.arrivals = append(v.arrivals, j.Arrival)
	}
	for q := range feeds {
		f := &feeds[q]
		f.segments = p.Segments
		f.hidden = hidden
		f.share = float64(len(f.visitors)) / tasks
	}
	return feeds
}

// Draw returns the arrivals in order.
func (f *Feed) Draw(rng *rand.Rand) (arrivals []float64) {
	if f.share == 0 {
		return nil
	}
	for k, s := range f.segments {
		if s.Tally == Poisson {
			gap := (s.End - s.Start) / (f.share * f.hidden[k])
			for t := s.Start + gap*rng.ExpFloat64(); t < s.End; t += gap * rng.ExpFloat64() {
				arrivals = f.appendVisits(arrivals, t, rng)
			}
			continue
		}
		for range int(s.Hidden) {
			if rng.Float64() < f.share {
				arrivals = f.appendVisits(arrivals, s.Start+(s.End-s.Start)*rng.Float64(), rng)
			}
		}
	}
	slices.Sort(arrivals)
	return arrivals
}

func (f *Feed) appendVisits(arrivals []float64, entry float64, rng *rand.Rand) []float64 {
	at, _ := slices.BinarySearchFunc(f.visitors, entry, func(v visitor, t float64) int { return cmp.Compare(v.entry, t) })
	from, to := max(at-neighbours, 0), min(at+neighbours, len(f.visitors))
	near := &f.visitors[from+rng.IntN(to-from)]
	pattern := f.visitors[rng.IntN(len(f.visitors))].arrivals
	for _, t := range pattern {
		arrivals = append(arrivals, entry+near.arrivals[0]-near.entry+t-pattern[0])
	}
	return arrivals
}
