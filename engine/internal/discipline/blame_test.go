package discipline

import (
	"math"
	"slices"
	"testing"
)

// Two servers. Jobs of classes 0 and 1 hold them from 0 to 4 and to 2. One of class 2 waits from 1 to 2
// behind both, and is served until 5. Another of class 2 waits from 1.5 to 4.
func TestBlameIsSharedAmongThoseServed(t *testing.T) {
	caused := make([]float64, 3)
	b := NewBlame(caused)
	b.Add(0, 0, 0, 4)
	b.Add(1, 0, 0, 2)
	b.Add(2, 1, 2, 5)
	b.Add(2, 1.5, 4, 6)
	b.Finish()
	want := []float64{0.5 + 0.25 + 1, 0.5 + 0.25, 1}
	if !slices.EqualFunc(caused, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
		t.Errorf("got %v, want %v", caused, want)
	}
}

func TestARankedStationServesTheLowestRankAndNeverPreempts(t *testing.T) {
	ranks := []int32{2, 1, 0, 1, 0}
	s := NewRankedStation(1, func(job int32) int32 { return ranks[job] })
	for job := range int32(len(ranks)) {
		s.Arrive(job, float64(job)/10, 1)
	}
	var order []int32
	for !math.IsInf(s.Next(), 1) {
		order = append(order, s.Depart())
	}
	if want := []int32{0, 2, 4, 1, 3}; !slices.Equal(order, want) {
		t.Errorf("got %v, want %v", order, want)
	}
}
