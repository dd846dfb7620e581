package times

import (
	"fmt"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestDecimalsAreExact(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ns := rapid.Int64Range(0, Max-1).Draw(t, "ns")
		for u, text := range map[Unit]string{
			Seconds:      fmt.Sprintf("%d.%09d4", ns/1e9, ns%1e9),
			Milliseconds: fmt.Sprintf("%de-6", ns),
			Nanoseconds:  fmt.Sprint(ns),
		} {
			if got, err := ParseDecimal([]byte(text), u, false); got != ns || err != nil {
				t.Fatalf("%s %v: got %d, %v", text, u, got, err)
			}
		}
	})
}

func TestDatesAgreeWithTheStandardLibrary(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		zone := time.FixedZone("", 900*rapid.IntRange(-48, 56).Draw(t, "quarter hours"))
		moment := time.Unix(0, rapid.Int64Range(0, 4e18).Draw(t, "ns")).In(zone)
		for _, layout := range []string{time.RFC3339Nano, "02/Jan/2006:15:04:05.000000000 -0700"} {
			if d, ok := ParseDate([]byte(moment.Format(layout))); !ok || d.Unix() != moment.UnixNano() {
				t.Fatalf("%s: got %d, want %d", moment.Format(layout), d.Unix(), moment.UnixNano())
			}
		}
	})
	for _, text := range []string{"2026-02-30", "2026-13-01", "2026-01-31T24:00", "2026-01-31T12:00+1", "31/Anf/2026:12:00:00", "31/Xyz/2026:12:00:00"} {
		if _, ok := ParseDate([]byte(text)); ok {
			t.Errorf("%s was taken for a date", text)
		}
	}
}
