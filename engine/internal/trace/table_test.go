package trace

import (
	"math"
	"regexp"
	"testing"

	"pgregory.net/rapid"
)

func TestAppendTime(t *testing.T) {
	for _, c := range []struct {
		origin int64
		x      float64
		want   string
	}{
		{0, 0, "0"},
		{0, 0.1 + 0.2, "0.3"},
		{0, -0.25, "-0.25"},
		{0, -2, "-2"},
		{0, -1e-12, "0"},
		{0, 0.9999999999, "1"},
		{1769860800, 86400.000000001, "1769947200.000000001"},
		{1769860800, -0.5, "1769860799.5"},
		{1769860800, math.NaN(), ""},
	} {
		if got := (&Trace{Origin: c.origin}).FormatTime(c.x); got != c.want {
			t.Errorf("%d + %v: got %q, want %q", c.origin, c.x, got, c.want)
		}
	}
}

func TestTextCellIsInertAndReversible(t *testing.T) {
	formula := regexp.MustCompile(`(^|[;\t\n])[" ]*[=+@\t-]`)
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`['=+@\t\n;" a-]{1,8}`).Draw(t, "text")
		cell := TextCell(text)
		if formula.MatchString(cell) {
			t.Fatalf("%q has a formula", cell)
		}
		if got := string(CellText([]byte(cell))); got != text {
			t.Fatalf("%q came back as %q", text, got)
		}
	})
}
