package study

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestConcurrentTrialsKeepTheirOrderAndReportProgress(t *testing.T) {
	var fractions []float64
	squares, err := runTrials(t.Context(), 4, func(f float64) { fractions = append(fractions, f) },
		func(i int) (int, error) { return i * i, nil })
	if err != nil || !slices.Equal(squares, []int{0, 1, 4, 9}) || !slices.Equal(fractions, []float64{0.25, 0.5, 0.75, 1}) {
		t.Errorf("got %v with progress %v and error %v", squares, fractions, err)
	}
}

func TestConcurrentTrialsReturnNothingAfterAFailureOrAnInterruption(t *testing.T) {
	broken := errors.New("broken")
	if got, err := runTrials(t.Context(), 9, nil, func(int) (int, error) { return 0, broken }); got != nil || !errors.Is(err, broken) {
		t.Errorf("after a failure: %v, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if got, err := runTrials(ctx, 1, nil, func(int) (int, error) { cancel(); return 1, nil }); got != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("after an interruption: %v, %v", got, err)
	}
}

func TestSeedsDifferByPath(t *testing.T) {
	seeds := []uint64{seedFor(1, 0, 1), seedFor(1, 1, 0), seedFor(1, 0), seedFor(1, 0, 0), seedFor(2, 0, 1)}
	if distinct := slices.Compact(slices.Sorted(slices.Values(seeds))); len(distinct) != len(seeds) {
		t.Errorf("seeds repeat: %v", seeds)
	}
}
