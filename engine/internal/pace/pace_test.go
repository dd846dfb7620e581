package pace

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func recording(ctx context.Context) (Pace, *[]float64) {
	var reported []float64
	return New(ctx, func(fraction float64) { reported = append(reported, fraction) }), &reported
}

func TestPartsReportFractionsOfTheWholeThatNeverGoDown(t *testing.T) {
	whole, reported := recording(t.Context())
	half := whole.Part(0.5, 1)
	whole.Part(0, 0.5).Reach(0.5)
	half.Continue()
	half.Nth(2, 4).Reach(0.5)
	half.Nth(0, 4).Reach(1)
	half.Reach(1)
	if want := []float64{0.25, 0.5, 0.8125, 0.8125, 1}; !slices.Equal(*reported, want) {
		t.Errorf("got %v, want %v", *reported, want)
	}
}

func TestCreepRisesWithinItsPart(t *testing.T) {
	part := New(t.Context(), nil).Part(0.25, 0.5)
	last := 0.25
	for range 200 {
		part.Creep()
		if now := part.Fraction(); now <= last || now >= 0.5 {
			t.Fatalf("crept from %v to %v", last, now)
		}
		last = part.Fraction()
	}
}

func TestAStopReachesEveryPartAndEndsTheReports(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	reports := 0
	whole := New(ctx, func(float64) {
		reports++
		cancel()
	})
	first := whole.Nth(0, 2)
	second := whole.Nth(1, 2)
	if first.Reach(0.5) || second.Continue() || second.Creep() {
		t.Error("a part was told to go on")
	}
	if !whole.Stopped() || !errors.Is(second.Err(), context.Canceled) || reports != 1 {
		t.Errorf("stopped %v with %v, after %d reports", whole.Stopped(), second.Err(), reports)
	}
}

func TestWorkThatEndedFirstWasNotStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	whole := New(ctx, nil)
	whole.Reach(1)
	cancel()
	if whole.Stopped() || whole.Err() != nil {
		t.Errorf("stopped with %v", whole.Err())
	}
}

func TestTheZeroValueNeverStops(t *testing.T) {
	var p Pace
	if !p.Part(0, 0.5).Reach(1) || !p.Creep() || p.Stopped() || p.Err() != nil {
		t.Error("it stopped")
	}
}
