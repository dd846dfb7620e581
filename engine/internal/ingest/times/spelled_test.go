package times

import (
	"testing"
	"time"
)

func TestSpelledDates(t *testing.T) {
	want := time.Date(2026, 1, 31, 13, 5, 9, 250e6, time.UTC).UnixNano()
	for _, text := range []string{
		"31/01/2026 13:05:09.25", "31.1.26 13:05:09,250", "31-Jan-2026 1:05:09.25 pm", "January 31st, 2026 at 1:05:09.25PM",
		"Sat, 31 Jan 2026 08:05:09.25 EST", "Sat Jan 31 14:05:09.25 CET 2026", "Jan 31, 2026 @ 13:05:09.250", "2026/1/31 13:05:09:250",
		"Sat Jan 31 2026 18:35:09.25 GMT+5:30 (India Standard Time)", "2026-01-31 14:05:09.25 +0100 CET m=+0.01",
		"2026-01-31T14:05:09.25+01:00[Europe/Paris]", "20260131T130509.25Z", "2026-01-31 1:05:09.25\u202fp.m. IST",
	} {
		if m, ok := ParseMoment([]byte(text), DayFirst); !ok || m.Unix() != want || !m.HasDay || !m.HasClock {
			t.Errorf("%s: got %+v, %v", text, m, ok)
		}
	}
	for text, want := range map[string]int64{"12:30 AM": 30 * Minute, "12:00:00 PM": 12 * Hour, "25:10": 25*Hour + 10*Minute} {
		if m, ok := ParseMoment([]byte(text), ""); !ok || m.Local != want || m.HasDay {
			t.Errorf("%s: got %+v, %v", text, m, ok)
		}
	}
	for _, text := range []string{"", "12", "1.5", "05:09.2", "13:00 PM", "12:60", "31/02/2026", "Jan 31 12:00:00", "31 Foo 2026", "12:00 sharp", "1:"} {
		if _, ok := ParseMoment([]byte(text), DayFirst); ok {
			t.Errorf("%q was taken for a date", text)
		}
	}
}

func TestSpelledDurations(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"122ms": 122 * time.Millisecond, "1m32.05s": 92050 * time.Millisecond, "1,5 S": 1500 * time.Millisecond, "850µs": 850 * time.Microsecond,
		"0:00:01.250": 1250 * time.Millisecond, "01:02.5": 62500 * time.Millisecond, "1 days 02:00:00": 26 * time.Hour,
		"PT1M1.5S": 61500 * time.Millisecond, "2 hours, 1 min": 121 * time.Minute,
	} {
		if got, err := ParseDuration([]byte(text), &DecimalMarks{}, UnknownUnit); err != nil || got != int64(want) {
			t.Errorf("%s: got %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "ms", "1:30", "5 apples", "1s2", "about 3s", "99999999h"} {
		if _, err := ParseDuration([]byte(text), &DecimalMarks{}, UnknownUnit); err == nil {
			t.Errorf("%q was taken for a duration", text)
		}
	}
}
