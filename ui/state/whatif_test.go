package state

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

// fitted has unequal web servers, a database of two, and a cache whose pool never filled.
func fitted(jobs int) (*State, Effect) {
	s := &State{Navigation: Navigation{Tab: TabWhatIf}, Analysis: Analysis{Inspection: &engine.Inspection{Jobs: jobs}, Result: &engine.Result{
		Stop: engine.StopExact,
		Queues: []engine.QueueResult{
			{Name: "web1", Tier: "web", Servers: new(1)},
			{Name: "db", Tier: "db", Servers: new(2)},
			{Name: "web2", Tier: "web", Servers: new(4)},
			{Name: "cache", Tier: "cache", ServersAtLeast: 7},
		},
	}}}
	return s, s.Update(Event{Type: "done"})
}

func lastEffect(s *State, events ...Event) (effect Effect) {
	for _, e := range events {
		effect = s.Update(e)
	}
	return effect
}

func answered(kind string, f engine.Forecast) Event { return Event{Type: kind, Forecast: &f} }

func TestAFitIsFollowedByAForecastAndByASearchIfItIsSmall(t *testing.T) {
	_, small := fitted(maxJobsUnasked)
	if !reflect.DeepEqual(small, Effect{Forecast: &ForecastRequest{Load: 1, Curve: true}, Detect: &DetectRequest{}}) {
		t.Errorf("got %+v", small)
	}
	s, large := fitted(maxJobsUnasked + 1)
	if large.Detect != nil || s.Update(Event{Type: ActionSearch}).Detect == nil {
		t.Error("a large log is to be searched when asked, and only then")
	}
}

func TestSteppersStartFromWhatWasRecorded(t *testing.T) {
	for _, c := range []struct {
		field, presses string
		want           []string
	}{
		{ChangeField(KeyServers, 1), "++", []string{"db.servers=4"}},
		{ChangeField(KeyServers, 1), "+-", nil},
		{ChangeField(KeyServers, 1), "---", []string{"db.servers=1"}},
		{ChangeField(KeyServers, 0), "++", []string{"web.servers=+2"}},
		{ChangeField(KeyServers, 0), "+-", nil},
		{ChangeField(KeyServers, 0), "-", []string{"web.servers=3"}},
		{ChangeField(KeyServers, 2), "+-", []string{"cache.servers=7"}},
		{ChangeField(KeyReplicas, 0), "+", []string{"web.replicas=3"}},
	} {
		s, effect := fitted(1)
		for _, press := range c.presses {
			effect = s.Update(Event{Type: map[rune]string{'+': ActionMore, '-': ActionFewer}[press], Field: c.field})
		}
		if !slices.Equal(effect.Forecast.Change, c.want) || effect.Only != SectionForecast {
			t.Errorf("%s %s: got %+v, in section %q", c.field, c.presses, effect.Forecast, effect.Only)
		}
	}
}

func TestOnlyAFinishedCurveOfTheSameChangesIsKept(t *testing.T) {
	s, _ := fitted(1)
	curve := engine.Forecast{Rate: 10, PeakRate: 15, Curve: &engine.Curve{}}
	if !lastEffect(s, answered("forecast", curve), edit(FieldLoad, "2")).Forecast.Curve {
		t.Error("a rough curve was kept")
	}
	if lastEffect(s, answered("forecast-done", curve), edit(FieldLoad, "3")).Forecast.Curve {
		t.Error("the curve was asked for again, though only the load moved")
	}
	if mean, peak := s.WhatIf.Rates(); mean != 15 || peak != 22.5 {
		t.Errorf("the marks are at %v and %v, and not ahead of the answer", mean, peak)
	}
	effect := lastEffect(s, answered("forecast-done", engine.Forecast{}), edit(ChangeField(KeySpeed, 1), "2"))
	if !effect.Forecast.Curve || s.WhatIf.CurveIsCurrent() || s.WhatIf.Charted == nil {
		t.Error("after a change, the old curve is to stay as outdated until a new one comes")
	}
}

func TestTheLoadThatWasSetLastCounts(t *testing.T) {
	s, _ := fitted(1)
	for _, c := range []struct {
		event Event
		want  ForecastRequest
	}{
		{edit(FieldRate, "12"), ForecastRequest{Rate: 12}},
		{Event{Type: "attach", Field: FieldSchedule, Files: []File{{ID: 7}}}, ForecastRequest{Schedule: 7}},
		{edit(FieldLoadSlider, "0"), ForecastRequest{Load: LoadStops[0]}},
		{Event{Type: ActionUndoChanges}, ForecastRequest{Load: 1}},
	} {
		c.want.Curve = true
		if got := s.Update(c.event).Forecast; !reflect.DeepEqual(*got, c.want) {
			t.Errorf("%+v: got %+v", c.event, got)
		}
	}
}

func TestARefusalLosesNothing(t *testing.T) {
	s, _ := fitted(1)
	effect := lastEffect(s, answered("forecast-done", engine.Forecast{}), edit(FieldLoad, "lots"))
	if effect.Type != "drop-forecast" || !strings.Contains(s.WhatIf.Problem, `"lots"`) {
		t.Errorf("got %+v and %q", effect, s.WhatIf.Problem)
	}
	s.Update(Event{Type: "forecast-failed", Failure: &Failure{File: "day.csv", Line: 3, Reason: "no count"}})
	if w := s.WhatIf; s.Phase != Done || w.Forecast == nil || w.Stage != Refused || w.Problem != "in day.csv, line 3: no count" {
		t.Errorf("phase %v, panel %+v", s.Phase, w)
	}
}

func TestASizingIsAskedOnSubmitAndAppliedToTiersOrQueues(t *testing.T) {
	s, _ := fitted(1)
	if s.Update(edit(FieldTarget, "500 ms")).Forecast != nil {
		t.Error("a target was sent while it was being typed")
	}
	if got := s.Update(Event{Type: ActionForecast}).Forecast.Target; got != "p95=500ms" {
		t.Errorf("the target is %q", got)
	}
	sized := engine.Forecast{
		Queues: []engine.QueueForecast{{Name: "web1", Tier: "web"}, {Name: "web2", Tier: "web"}, {Name: "db", Tier: "db"}},
		Sizing: &engine.Sizing{Additions: []engine.Addition{{Queue: "web1", Servers: 2}, {Queue: "db", Servers: 5}}},
	}
	got := lastEffect(s, answered("forecast", sized), Event{Type: ActionAddServers}).Forecast.Change
	if !slices.Equal(got, []string{"db.servers=5", "web1.servers=2"}) || s.WhatIf.Changes.ByField[ChangeField(KeyServers, 1)] != "5" {
		t.Errorf("got %q from %+v", got, s.WhatIf.Changes)
	}
}

func TestTestingAGroupLeavesTheSearchAlone(t *testing.T) {
	s, _ := fitted(1)
	found := &engine.Detection{Found: true, Hidden: []engine.HiddenQueue{{Queues: []string{"web1", "web2"}, Clear: true}}}
	effect := lastEffect(s, Event{Type: "detection-done", Detection: found}, edit(FieldGroup, "web1, db"), Event{Type: ActionTestGroup})
	s.Update(Event{Type: "detection-done", Field: FieldGroup, Detection: &engine.Detection{Tested: true}})
	if !slices.Equal(effect.Detect.Group, []string{"web1", "db"}) || len(s.Hidden.Found()) != 1 || s.Hidden.Test.Running {
		t.Errorf("asked %+v, and have %+v", effect.Detect, s.Hidden)
	}
}
