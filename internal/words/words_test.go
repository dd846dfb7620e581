package words

import (
	"strings"
	"testing"
)

func check[T comparable](t *testing.T, name string, format func(T) string, cases map[T]string) {
	t.Helper()
	for value, want := range cases {
		if got := strings.ReplaceAll(format(value), NoBreakSpace, "_"); got != want {
			t.Errorf("%s(%v) = %q, want %q", name, value, got, want)
		}
	}
}

type numbers = map[float64]string

func TestDurations(t *testing.T) {
	check(t, "Duration", Duration, numbers{
		0: "0 s", 42e-6: "42 µs", 0.9999e-3: "1.0 ms", 0.00994: "9.9 ms", 0.00996: "10 ms", 0.9999: "1.0 s", 999: "999 s", 1020: "17 min", 9000: "2.5 h",
	})
	check(t, "SignedDuration", SignedDuration, numbers{-1.2: "-1.2 s", 0.012: "+12 ms"})
	check(t, "Offset", Offset, numbers{-1: "0 s", 0.25: "250 ms", 7200.4: "7200 s"})
	check(t, "PlainDuration", PlainDuration, numbers{0: "0 ms", 1e-9: "1 ns", 1e-4: "100 µs", 0.001234: "1.23 ms", 1: "1 s", 1000: "16.7 min", 9000: "2.5 h"})
	check(t, "Milliseconds", Milliseconds, numbers{0.0005: "0.5", 0.01234: "12.3", 0.09996: "100"})
	check(t, "Figure", Figure, numbers{
		0: "0_ms", -1e-12: "0_ms", 42e-6: "42.0_µs", 0.00123: "1.23_ms", 0.09996: "100_ms", 0.9999: "1.00_s", 1234.5678: "1235_s",
	})
	check(t, "SignedFigure", SignedFigure, numbers{-1.2: "−1.20_s", 0.012: "+12.0_ms"})
	check(t, "LongFigure", LongFigure, numbers{60: "60.0_s", 450: "7.5_min", 86400: "24_h", 259200: "3_days"})
	check(t, "OffsetFigure", OffsetFigure, numbers{-1: "0_s", 5.05: "5.05_s", 612.4: "612_s"})
	check(t, "JoinUnits", JoinUnits, map[string]string{"from 12 ms to 3 s, so 2 servers": "from 12_ms to 3_s, so 2 servers"})
}

func TestNumbers(t *testing.T) {
	check(t, "Significant", Significant, numbers{1234: "1230", 12: "12", 0.00012345: "0.000123"})
	check(t, "Plain", Plain, numbers{0: "0", 100: "100", 1234.4: "1234", 12.5: "12.5", 0.01234: "0.012"})
	check(t, "Rate", Rate, numbers{1234.4: "1234", 12: "12.0", 0.00012: "0.000120"})
	check(t, "Percent", Percent, numbers{-0.001: "0%", 0.126: "13%", 1.5: "150%"})
	check(t, "Probability", Probability, numbers{0: "under 1%", 0.5: "50%", 1: "over 99%"})
	check(t, "Count", Count[int], map[int]string{0: "0", 999: "999", 1000: "1,000", 1234567: "1,234,567", -123: "-123", -1234: "-1,234"})
	check(t, "Bytes", Bytes, map[int64]string{0: "0 bytes", 1024: "1,024 bytes", 16 << 20: "16 MB", 8 << 30: "8 GB"})
}

func TestIntervals(t *testing.T) {
	check(t, "Ranged", func(e [3]float64) string { return Ranged(Duration, e[0], e[1], e[2]) }, map[[3]float64]string{
		{0.012, 0.010, 0.015}:   "12 ms (10 to 15 ms)",
		{0.9, 0.8, 1.2}:         "900 ms (800 ms to 1.2 s)",
		{0.012, 0.0119, 0.0121}: "12 ms",
	})
	check(t, "Interval", func(high string) string { return Interval("10", high, "%") }, map[string]string{"10": "", "15": "10–15%"})
}

func TestLists(t *testing.T) {
	of := func(format func([]string) string) func(int) string {
		return func(n int) string { return format(strings.Split("abcdefgh", "")[:n]) }
	}
	type counts = map[int]string
	check(t, "List", of(List), counts{0: "", 4: "a, b, c, d", 5: "a, b, c, and 2 more"})
	check(t, "ShortSeries", of(ShortSeries), counts{0: "", 1: "a", 2: "a and b", 7: "a, b, c, d, e, f and g", 8: "a, b, c, d, e, f and 2 more"})
	check(t, "Counted", func(n int) string { return Counted(n, "line") }, counts{0: "0 lines", 1: "1 line", 1200: "1,200 lines"})
	check(t, "Numbered", func(n int) string { return Numbered(n, "line") }, counts{1: "1 line", 1200: "1200 lines"})
	check(t, "Capital", Capital, map[string]string{"": "", "été": "Été", "\xffa": "\xffa"})
}
