package kit

import (
	"slices"
	"testing"
)

func TestAxisTicks(t *testing.T) {
	for most, want := range map[float64][]float64{0: {0, 1}, 0.4: {0, 1}, 4: {0, 1, 2, 3, 4}, 12: {0, 5, 10, 15}, 730: {0, 200, 400, 600, 800}} {
		if got := AxisTicks(most, 4); !slices.Equal(got, want) {
			t.Errorf("axisTicks(%v) = %v, want %v", most, got, want)
		}
	}
}

func TestALongNameKeepsItsEnd(t *testing.T) {
	if got := Shortened("checkout-7d9f8b6c5-x2k4p", " ×2", 125); got != "checko…-x2k4p ×2" {
		t.Errorf("got %q", got)
	}
}
