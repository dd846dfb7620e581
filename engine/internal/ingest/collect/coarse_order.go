package collect

import (
	"math"
	"sort"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// A lineOrder is a way in which a file may be sorted.
type lineOrder struct{ byArrival, newestFirst bool }

// arrangeSlots returns slots whose times never fall, in the order that explains the
// lines best, and whether that is the order in which the jobs ended.
func arrangeSlots(rows []trace.Row) (slots []coarseSlot, byCompletion bool) {
	const strayShare = 50 // one line in so many may be out of order
	slots = make([]coarseSlot, len(rows))
	best := lineOrder{}
	fewest := len(rows)
	for _, order := range [...]lineOrder{{}, {byArrival: true}, {newestFirst: true}, {true, true}} {
		if order.fill(slots, rows) {
			return slots, order == lineOrder{}
		}
		if misplaced := len(slots) - longestRise(slots); misplaced < fewest {
			best = order
			fewest = misplaced
		}
		if fewest <= 1 { // too little to speak for another order
			break
		}
	}
	if fewest > max(1, len(rows)/strayShare) {
		interleaveSlots(slots, rows)
		return slots, false
	}
	best.fill(slots, rows)
	sortSlots(slots)
	return slots, best == lineOrder{}
}

// fill gives each slot the earliest time that the order allows, and reports whether
// every line is in order. A stray gets the latest time that its stamp allows.
func (o lineOrder) fill(slots []coarseSlot, rows []trace.Row) (fits bool) {
	reached := int64(math.MinInt64)
	fits = true
	for i := range slots {
		s := coarseSlot{row: int32(i)}
		if o.newestFirst {
			s.row = int32(len(rows) - 1 - i)
		}
		s.from = rows[s.row].Departure
		if o.byArrival {
			s.from = rows[s.row].Arrival
		}
		s.stray = reached >= s.from+trace.Second
		if s.stray && slots[i-1].stray { // twice in a row: it was the line before them that strayed
			reached = s.from
			s.stray = false
		}
		reached = max(reached, s.from)
		s.at = min(reached, s.from+trace.Second-1)
		slots[i] = s
		fits = fits && !s.stray
	}
	return fits
}

// interleaveSlots orders a file that was merged from several. Each stretch of lines that
// is in order is spread by itself first, so that each covers the whole of its seconds.
func interleaveSlots(slots []coarseSlot, rows []trace.Row) {
	start := 0
	reached := int64(math.MinInt64)
	for i, row := range rows {
		if reached >= row.Departure+trace.Second {
			spreadSlots(slots[start:i])
			start = i
			reached = row.Departure
		}
		slots[i] = coarseSlot{from: row.Departure, row: int32(i)}
		reached = max(reached, row.Departure)
	}
	spreadSlots(slots[start:])
	sortSlots(slots)
}

// longestRise returns the length of the longest subsequence whose times never fall.
func longestRise(slots []coarseSlot) int {
	var ends []int64 // ends[k] is the lowest end of such a subsequence of k+1
	for _, s := range slots {
		if k := sort.Search(len(ends), func(k int) bool { return ends[k] > s.at }); k < len(ends) {
			ends[k] = s.at
		} else {
			ends = append(ends, s.at)
		}
	}
	return len(ends)
}

func sortSlots(slots []coarseSlot) {
	sort.SliceStable(slots, func(i, j int) bool { return slots[i].at < slots[j].at })
}
