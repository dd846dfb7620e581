package lab

import (
	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
)

// A Figure is one picture, with one of Bars, Ranges, Plots, Lanes and Table. Times are seconds.
type Figure struct {
	Title  string
	Bars   []Bar    `json:",omitempty"`
	Ranges []Range  `json:",omitempty"`
	Plots  *Plots   `json:",omitempty"`
	Lanes  *Excerpt `json:",omitempty"`
	Table  *Table   `json:",omitempty"`
}

// A Bar splits a mean time.
type Bar struct {
	Label         string
	Wait, Service float64
}

// A Range is a posterior of a mean wait or a mean service time, and the truth.
type Range struct {
	Label    string
	Waiting  bool
	Estimate engine.Estimate
	Truth    float64
}

// Covers reports whether the truth is inside the interval, which has no width where the log settles a wait.
func (r *Range) Covers() bool {
	const rounding = 1e-7
	return r.Estimate.Low-rounding <= r.Truth && r.Truth <= r.Estimate.High+rounding
}

// Plots are panels that share their axes.
type Plots struct {
	X, Y         string
	XUnit, YUnit exercise.Unit
	Floor, Top   float64 // the y axis covers this range; with no Top, it goes up to the highest point
	Stacked      bool    // the panels are to be compared along x
	Panels       []Panel
}

// A Panel is one plot.
type Panel struct {
	Label  string
	XEnd   float64 // where its x axis ends, if not at its last point
	Series []Series
}

// The styles of a series. A chain's is "chain-" and its number.
const (
	Dots       = "observed"
	Posterior  = "estimate" // a line, with a band from Low to High
	Truth      = "truth"    // a line, or a ring if it is one point
	Regression = "regression"
	Waiting    = "waiting"
	Working    = "working"
)

// A Series is a line, or some dots.
type Series struct {
	Label, Style string
	X, Y         []float32
	Low, High    []float32 `json:",omitempty"`
}

func (s *Series) add(x, y float64) {
	s.X = append(s.X, float32(x))
	s.Y = append(s.Y, float32(y))
}

func (s *Series) addBanded(x float64, e engine.Estimate) {
	s.add(x, e.Mean)
	s.Low = append(s.Low, float32(e.Low))
	s.High = append(s.High, float32(e.High))
}

// A Table has a quantity for each row and each column but the first.
type Table struct {
	Columns []string
	Rows    []Row
}

// A Row is one of a table's.
type Row struct {
	Label string
	Cells []exercise.Quantity
}

func seconds(x float64) exercise.Quantity { return exercise.Quantity{Value: x, Unit: exercise.Seconds} }

func plain(x float64) exercise.Quantity { return exercise.Quantity{Value: x} }
