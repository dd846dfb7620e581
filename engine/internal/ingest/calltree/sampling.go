package calltree

// Sampling is what a span says of how its trace came to be kept. The zero value
// says nothing.
type Sampling struct {
	Chance  float64 // above 0 and at most 1, if known
	Limited bool    // kept by a quota of traces per second, which has no chance
}

// SetSampling records what a span says of its trace. The root has the last word,
// since the decision is made there.
func (s *Set) SetSampling(span Span, sampling Sampling) {
	isRoot := span.Parent == 0 || span.Parent == zeroID
	if known := &s.traces[span.Trace].sampling; sampling != (Sampling{}) && (isRoot || *known == Sampling{}) {
		*known = sampling
	}
}

// A Sample sums up the sampling of the traces that became tasks.
type Sample struct {
	Stated, Limited int     // traces with a chance, and traces kept by a quota
	Lowest, Highest float64 // of the chances
	represented     float64 // requests that the stated traces stand for
}

func (s *Sample) add(of Sampling) {
	switch {
	case of.Limited:
		s.Limited++
	case of.Chance > 0:
		s.Stated++
		if s.Stated == 1 {
			s.Lowest = of.Chance
		}
		s.Lowest = min(s.Lowest, of.Chance)
		s.Highest = max(s.Highest, of.Chance)
		s.represented += 1 / of.Chance
	}
}

// Rate returns the share of requests that were kept, going by the traces that
// state a chance. Each stands for 1/chance requests (Horvitz and Thompson).
func (s *Sample) Rate() float64 {
	switch {
	case s.Stated == 0:
		return 1
	case s.Lowest == s.Highest:
		return s.Lowest
	}
	return float64(s.Stated) / s.represented
}
