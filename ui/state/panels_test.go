package state

import (
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func TestFactsAboutAQueue(t *testing.T) {
	for _, c := range []struct {
		stated, queue string
		edits         []Event
		want          []string
	}{
		{"", "1", []Event{edit(FieldQueueServers, " 4 ")}, []string{"web.servers=4"}},
		{"", "1", []Event{edit(FieldQueueScope, ""), edit(FieldQueueDiscipline, "ps")}, []string{"web1.discipline=ps"}},
		{"web1.servers=2, db.servers=1", "1", []Event{edit(FieldQueueScope, WholeTier)}, []string{"db.servers=1", "web.servers=2"}},
		{"web.servers=2, web.service=gamma", "1", []Event{edit(FieldQueueServers, "")}, []string{"web.service=gamma"}},
		{"db.servers=1", "2", []Event{edit(FieldQueueServers, "3")}, []string{"db.servers=1", "a, b.servers=3"}},
	} {
		s := analysed(edit(FieldFacts, c.stated))
		for _, e := range append([]Event{{Type: ActionSelect, Field: c.queue}}, c.edits...) {
			s.Update(e)
		}
		if got := s.Update(Event{Type: ActionStateFacts}).Fit.Options.Set; !slices.Equal(got, c.want) {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	s := analysed()
	s.Update(Event{Type: ActionSelect, Field: "1"})
	s.Update(edit(FieldQueueServers, "2.5"))
	if effect := s.Update(Event{Type: ActionStateFacts}); effect.Type != "" || !strings.Contains(s.Selection.Problem, `"2.5"`) {
		t.Errorf("effect %q, problem %q", effect.Type, s.Selection.Problem)
	}
}

func TestTheSidesOfAComparison(t *testing.T) {
	s := analysed(edit(FieldSampleRate, "0.5"), Event{Type: "files", Field: FieldCounts, Files: []File{model}})
	c := s.Update(Event{Type: "attach", Field: FieldEarlierLog, Files: []File{logB}}).Compare
	if c.Before.Logs[0] != logB.ID || c.After.Logs[0] != logA.ID || c.Before.Options.SampleRate != 0.5 || c.Before.Counts != 0 || c.After.Counts == 0 {
		t.Errorf("against another log: %+v", c)
	}
	if c = s.Update(Event{Type: ActionCompareHalves}).Compare; c.Before.Read.Until != "100" || c.After.Read.From != "100" {
		t.Errorf("in halves: %+v", c)
	}
	if s.Update(edit(FieldSplit, "100")); s.Update(Event{Type: ActionCompareHalves}).Compare != nil || s.Comparison.Problem == "" {
		t.Error("a moment past the end was taken")
	}
}

func TestNothingIsExportedUnderTheWrongNames(t *testing.T) {
	s := analysed()
	s.Tab = TabWhatIf
	download := Event{Type: ActionDownload, Field: ExportResult}
	s.Update(edit(FieldChanges, "web1.servers=2"))
	s.Update(Event{Type: ActionForecast})
	if s.Update(edit(FieldAliases, "on")).Type != "use-aliases" || s.Update(download).Type != "" {
		t.Fatal("a download did not wait for the aliases")
	}
	renamed := s.Update(Event{Type: "renamed", Aliased: true, Result: &engine.Result{
		Stop: engine.StopExact, Queues: []engine.QueueResult{{Name: "server-A", Tier: "server-A"}},
	}})
	if text := s.Update(download).Text; !strings.Contains(text, "server-A") || strings.Contains(text, "web") || renamed.Forecast.Change != nil {
		t.Errorf("%s with %+v", text, renamed.Forecast)
	}
	s.Update(Event{Type: ActionSelect, Field: "1"})
	s.Update(edit(FieldQueueServers, "2"))
	if set := s.Update(Event{Type: ActionStateFacts}).Fit.Options.Set; set[0] != "web.servers=2" || s.NamesSettled() {
		t.Errorf("the facts are %q, or the next result counts as having aliases", set)
	}
}

func TestAReportWaitsForWhatItShows(t *testing.T) {
	s := analysed()
	var types []string
	for _, e := range []Event{
		{Type: ActionDownload, Field: ExportReport}, {Type: "forecast", Forecast: &engine.Forecast{}},
		{Type: "detection-done", Detection: &engine.Detection{}}, {Type: "resize"},
	} {
		types = append(types, s.Update(e).Type)
	}
	if !slices.Equal(types, []string{"", "", "report", ""}) {
		t.Errorf("effects: %q", types)
	}
}

func TestASavedQuestionIsAskedAgain(t *testing.T) {
	s := analysed()
	s.Tab = TabWhatIf
	s.Saved = &SavedSettings{Forecast: ForecastRequest{Load: 1.5, Change: []string{"web.replicas=3", "web1.speed=2"}, Target: "p99=1s"}}
	got := s.Update(Event{Type: "done"}).Forecast
	if got.Load != 1.5 || !slices.Equal(got.Change, s.Saved.Forecast.Change) || got.Target != "p99=1s" || s.WhatIf.Changes.Others != "web1.speed=2" {
		t.Errorf("%+v from %+v", got, s.WhatIf.Changes)
	}
}
