package collect

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// AddCoarse adds a job whose duration is precise and whose stamp, of its start or its end,
// was cut down to a whole second: both of its times are up to a second later than the row
// says. Jobs must come in the order of their lines, which is taken for the order in which
// they ended unless the stamps say otherwise.
func (c *Collector) AddCoarse(row trace.Row) { c.coarse = append(c.coarse, row) }

// A coarseSlot is a job's turn in a sequence of times that each lie within a known second.
type coarseSlot struct {
	from  int64 // the second's start
	at    int64 // a time within that second
	row   int32
	stray bool // its line is out of order
}

// PlaceCoarse places one file's coarse jobs, in O(n) if the lines are in order and
// O(n log n) comparisons otherwise. log numbers their sequence, from 1.
func (c *Collector) PlaceCoarse(log int) {
	if len(c.coarse) == 0 {
		return
	}
	shifts, inOrder := coarseShifts(c.coarse)
	c.ReservePlaced(len(c.coarse))
	for i, row := range c.coarse {
		shift := int64(shifts[i])
		row.Arrival += shift
		row.Departure += shift
		earlier := float32(shift) / trace.Second
		leeway := trace.Leeway{Earlier: earlier, Later: 1 - earlier}
		if inOrder[i] {
			leeway.Log = int32(log)
		}
		c.AddPlaced(row, leeway)
	}
	c.Resolution = 1
	c.coarse = nil
}

// coarseShifts returns how many nanoseconds later each job goes, and whether its line is
// in the order of completion. The slots are larger, and can be freed once it returns.
func coarseShifts(rows []trace.Row) (shifts []int32, inOrder []bool) {
	slots, byCompletion := arrangeSlots(rows)
	spreadSlots(slots)
	shifts = make([]int32, len(rows))
	inOrder = make([]bool, len(rows))
	for _, s := range slots {
		shifts[s.row] = int32(s.at - s.from)
		inOrder[s.row] = byCompletion && !s.stray
	}
	return shifts, inOrder
}

// spreadSlots gives likely times to slots whose order their seconds allow.
// The order narrows each to [low, high). With each taken as uniform there, the k-th goes
// where k+½ of them are expected to have passed. That is inside its own bounds, and even
// among slots that share their bounds.
func spreadSlots(slots []coarseSlot) {
	n := len(slots)
	low := make([]int64, n)
	high := make([]int64, n)
	low[0] = slots[0].from
	high[n-1] = slots[n-1].from + trace.Second
	for i := 1; i < n; i++ {
		low[i] = max(low[i-1], slots[i].from)
		high[n-1-i] = min(high[n-i], slots[n-1-i].from+trace.Second)
	}
	var passed, density float64 // by now, and per nanosecond
	now := low[0]
	opened := 0
	closed := 0
	for k := 0; k < n; {
		next := high[closed]
		opens := opened < n && low[opened] < high[closed]
		if opens {
			next = low[opened]
		}
		gain := density * float64(next-now)
		for ; k < opened && (float64(k)+0.5 < passed+gain || !opens && k == closed); k++ {
			const microsecond = times.Millisecond / 1000
			at := now + int64(math.Round((float64(k)+0.5-passed)/density))
			slots[k].at = min(max(at/microsecond*microsecond, low[k]), high[k]-1)
		}
		now = next
		passed += gain
		if opens {
			density += 1 / float64(high[opened]-low[opened])
			opened++
			continue
		}
		density -= 1 / float64(high[closed]-low[closed])
		closed++
		if closed == opened { // shed rounding errors
			passed = float64(closed)
			density = 0
		}
	}
}
