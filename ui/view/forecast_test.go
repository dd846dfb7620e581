package view

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

func around(mean float64) engine.Estimate {
	return engine.Estimate{Mean: mean, Low: 0.9 * mean, High: 1.1 * mean}
}

func latencyOf(mean float64) engine.Latency[engine.Estimate] {
	return engine.Latency[engine.Estimate]{Mean: around(mean), P50: around(mean / 2), P95: around(3 * mean), P99: around(4 * mean)}
}

// forecastOf is a finished forecast in which everything that a file can name is called name.
func forecastOf(name string) state.WhatIf {
	f := &engine.Forecast{
		Rate: 5, PeakRate: 8, Stable: true, Capacity: new(around(10)), Bottleneck: name,
		Response: new(latencyOf(0.2)), Recorded: engine.Latency[float64]{Mean: 0.15},
		Queues: []engine.QueueForecast{{Name: name, SaturatesFirst: 0.8}},
		Curve: &engine.Curve{
			Points:   []engine.CurvePoint{{Rate: 1, Response: latencyOf(0.1)}, {Rate: 9, Response: latencyOf(1)}},
			Observed: []engine.ObservedPoint{{Rate: 6, Requests: 40, Response: engine.Latency[float64]{P95: 1}}},
		},
		Summary: []string{name}, Notes: []engine.Note{{Text: name + "!"}},
	}
	return state.WhatIf{Stage: state.Refined, Forecast: f, Charted: f, Target: name}
}

func TestAForecastLeadsWithItsAnswer(t *testing.T) {
	wantInOrder(t, forecast(finished("db")),
		"Mean 200 ms 180–220 was 150 ms", "p95 600 ms", "Load 5/s peak 8/s", "Capacity 10/s 9–11/s",
		"Saturates first db 80% likely", "Chance of overload under 1%", "Servers each", "p95 response time (s)", "db!",
	)
}

func TestAnUnstableForecastGivesNoResponseTime(t *testing.T) {
	f := forecastOf("db").Forecast
	f.Stable, f.Response, f.UnstableProbability, f.CapacityAtLeast = false, nil, 0.7, 6
	wantInOrder(t, outlook(f), "Mean unstable was 150 ms", "p99 unstable", "Capacity at least 6/s a pool never filled", "overload 70%")
}

func TestTheCurveMarksBothRatesAndTheCapacity(t *testing.T) {
	w := forecastOf("db")
	html := kit.Markup(curve(&w, nil))
	// The axes end at 12 a second, and at 2 s.
	for _, want := range []string{
		`class="mean-load" x1="41.67%"`, `class="peak-load" x1="66.67%"`, `class="capacity" x="75.00%" width="16.67%"`,
		`cx="50.00%" cy="50.00%"`, `class="estimate" points="83.3,850.0 750.0,-500.0"`,
	} {
		if !strings.Contains(html, want) {
			t.Errorf("no %s in %s", want, html)
		}
	}
	wantInOrder(t, curve(&w, map[string]bool{"curve-numbers": true}), "Forecast", "9 3.00 s 2.70–3.30 s", "In the log", "6 1.00 s 40")
}

func TestAnEmptyIntervalBreaksTheSchedulesLine(t *testing.T) {
	bins := []engine.Bin{{Start: 100, Requests: 5, Response: new(around(0.1))}, {Start: 110}, {Start: 120, Requests: 9, Response: new(around(0.3))}}
	figure := binsFigure(bins, map[string]bool{"bin-numbers": true})
	if n := strings.Count(kit.Markup(figure), "<polyline"); n != 2 {
		t.Errorf("%d lines, want 2", n)
	}
	wantInOrder(t, figure, "0 s 5 100 ms", "10 s 0 –", "20 s 9 300 ms")
}
