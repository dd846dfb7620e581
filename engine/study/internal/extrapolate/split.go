// Package extrapolate forecasts a trace's last 100 s from its first 100 s: with queueing
// models, and with the regressions of the prediction study.
package extrapolate

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// The paper's design, in seconds.
const (
	period   = 100
	binWidth = 5
)

// A Split is what a method may learn from, and what it has to forecast.
type Split struct {
	training     *trace.Trace
	trainingBins []Bin
	Test         []Bin
}

// A Bin is the tasks that entered in 5 s.
type Bin struct {
	Start    float64 `json:"start"` // after the first entry
	Requests int     `json:"requests"`
	Response float64 `json:"response"` // their mean; 0 if there are none
}

// A Forecast is a mean response, with a central 90% interval, for each bin of the test.
type Forecast struct {
	Bins       []Interval
	Overloaded bool // the model has too little capacity for the test's load
}

// An Interval is the forecast of one bin. It is zero for a bin with no requests.
type Interval struct {
	Mean float64 `json:"mean"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// NewSplit cuts a complete trace by the times at which tasks entered.
func NewSplit(all *trace.Trace) *Split {
	first, end := all.Entry(0), math.Nextafter(all.Entry(all.Tasks()-1), math.Inf(1))
	return &Split{all.Window(first, first+period), binsFrom(all, first), binsFrom(all, end-period)}
}

func binsFrom(t *trace.Trace, start float64) []Bin {
	bins := make([]Bin, period/binWidth)
	for i := range bins {
		from := start + float64(i*binWidth)
		first, end := t.EnteredBefore(from), t.EnteredBefore(start+float64((i+1)*binWidth))
		bins[i] = Bin{Start: from - t.Entry(0), Requests: end - first}
		for task := first; task < end; task++ {
			bins[i].Response += t.Response(task) / float64(end-first)
		}
	}
	return bins
}

// Score returns the RMSE of a forecast, and the share of bins that its intervals cover.
// Bins with no requests do not count.
func (s *Split) Score(f Forecast) (rmse, coverage float64) {
	var squares, covered, bins float64
	for i, bin := range s.Test {
		if bin.Requests == 0 {
			continue
		}
		miss := f.Bins[i].Mean - bin.Response
		squares += miss * miss
		bins++
		if f.Bins[i].Low <= bin.Response && bin.Response <= f.Bins[i].High {
			covered++
		}
	}
	return math.Sqrt(squares / bins), covered / bins
}
