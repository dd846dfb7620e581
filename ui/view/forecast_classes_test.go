package view

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// withClassAnswers is [withClasses] with a forecast and a comparison of its first two routes.
func withClassAnswers(routes int, suffix string) *state.State {
	s := withClasses(routes, suffix)
	first, second := s.Result.Classes[0].Name, s.Result.Classes[1].Name
	s.WhatIf.Forecast.Classes = []engine.ClassForecast{
		{Name: first, Response: new(latencyOf(0.05)), Recorded: engine.Latency[float64]{Mean: 0.3}},
		{Name: second, Recorded: engine.Latency[float64]{Mean: 0.7}},
	}
	d := s.Comparison.Difference
	d.Mix = new(around(0.3))
	d.Volume = new(around(-0.1))
	d.Classes = []engine.ClassDifference{
		{Name: second, Load: around(0.1), After: &engine.ClassPeriod{Rate: 2, Work: around(1.5)}},
		{Name: first, Service: around(-0.2), Before: &engine.ClassPeriod{Rate: 4, Work: around(0.3)}, After: &engine.ClassPeriod{Rate: 5, Work: around(0.1)}},
	}
	return s
}

func TestAForecastHasControlsAndARowForEachEndpoint(t *testing.T) {
	s := withClassAnswers(12, "")
	s.WhatIf.ChosenClass = "1"
	s.WhatIf.Changes.ByField = map[string]string{state.ClassField(state.KeyPool, 10): "2"}
	wantInOrder(t, forecast(s), "One endpoint", "Own servers", "GET /route10/ Traffic",
		"By endpoint", "GET /route0/ 50.0 ms 45.0–55.0 ms was 300 ms", "GET /route1/ – was 700 ms", "GET /route10/", "5 more endpoints")
	if html := kit.Markup(forecast(s)); !strings.Contains(html, "Speed for GET /route1/") || strings.Contains(html, "static") {
		t.Error("the controls are not of the chosen endpoint, or what used no pool has some")
	}
}

func TestADifferenceSaysWhatEachEndpointAdded(t *testing.T) {
	wantInOrder(t, difference(withClassAnswers(2, "")), "Amount of traffic −100 ms", "Mix of requests +300 ms", "What each endpoint added",
		"GET /route0/ 4 to 5 a second Work: 300 ms to 100 ms", "−200 ms", "GET /route1/ 0 to 2 a second Work: 1.50 s +100 ms")
}

func TestNamesInForecastsAndComparisonsStayText(t *testing.T) {
	s := withClassAnswers(3, `"><script>`)
	html := kit.Markup(forecast(s)) + Report(s)
	if strings.Contains(html, "<script") || !strings.Contains(html, `id="class-differences"`) {
		t.Error("a name became markup, or the report lacks the table")
	}
}
