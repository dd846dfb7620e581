package kit

import (
	"slices"
	"strings"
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

func TestDuration(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "0 ms", -1e-12: "0 ms", 42e-6: "42.0 µs", 0.00123: "1.23 ms", 0.09996: "100 ms", 0.9999: "1.00 s", 1234.5678: "1235 s",
	} {
		if got := strings.ReplaceAll(Duration(seconds), NoBreakSpace, " "); got != want {
			t.Errorf("duration(%v) = %q, want %q", seconds, got, want)
		}
	}
}
