package coarse

import (
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// The extremes of this many imputations bound a job's 90% interval.
const extremeImputations = 20

// A tally sums each job's split over the imputations.
type tally struct {
	input       *trace.Trace
	sums        []posterior.Split // by job; the interval is no sum, but the extremes
	impossible  []uint8           // by job: in how many imputations
	imputations int
	stride      int // between those that count towards the extremes
}

func newTally(t *trace.Trace, planned int) tally {
	return tally{
		input:      t,
		sums:       make([]posterior.Split, len(t.Jobs)),
		impossible: make([]uint8, len(t.Jobs)),
		stride:     max(planned/extremeImputations, 1),
	}
}

// add takes the chain's places as an imputation, and returns each queue's mean wait in it.
func (t *tally) add(c *chain) (meanWaits []float64) {
	meanWaits = make([]float64, len(t.input.Queues))
	for i, j := range t.input.Jobs {
		_, wait, possible := c.Job(i)
		wait = min(wait, j.Departure-j.Arrival)
		meanWaits[j.Queue] += wait
		if !possible {
			t.impossible[i]++
		}
		s := &t.sums[i]
		s.Wait += wait
		s.Service += j.Departure - j.Arrival - wait
		if t.imputations == 0 {
			s.WaitLow = wait
		}
		if t.imputations%t.stride == 0 {
			s.WaitLow = min(s.WaitLow, wait)
			s.WaitHigh = max(s.WaitHigh, wait)
		}
	}
	t.imputations++
	for q := range meanWaits {
		meanWaits[q] /= float64(c.Requests(q))
	}
	return meanWaits
}

func (t *tally) split(job int32) posterior.Split {
	s := t.sums[job]
	s.Wait /= float64(t.imputations)
	s.Service /= float64(t.imputations)
	return s
}

// mostlyImpossible counts the jobs that were impossible in most imputations.
func (t *tally) mostlyImpossible() (jobs int) {
	for _, times := range t.impossible {
		if 2*int(times) > t.imputations {
			jobs++
		}
	}
	return jobs
}
