package study

import (
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sojourn/sojourn/internal/words"
)

// A spread is the mean and SD of a time over repetitions. The SD is 0 if there is only one.
type spread struct {
	Mean float64 `json:"mean"`
	SD   float64 `json:"sd"`
}

func spreadOf(values []float64) spread {
	if slices.Min(values) == slices.Max(values) {
		return spread{Mean: values[0]}
	}
	mean, sd := stat.MeanStdDev(values, nil)
	return spread{mean, sd}
}

// String shows it as a table's cell, in milliseconds.
func (s spread) String() string {
	if s.SD == 0 {
		return words.Milliseconds(s.Mean)
	}
	return words.Milliseconds(s.Mean) + " ± " + words.Milliseconds(s.SD)
}
