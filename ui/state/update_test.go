package state

import (
	"reflect"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

var (
	logA  = File{ID: 1, Name: "a.csv", Head: []byte("arrival,departure\n0,1\n")}
	logB  = File{ID: 2, Name: "b.csv", Head: []byte("arrival,departure\n0,2\n")}
	model = File{ID: 3, Name: "model.json", Head: []byte(`{"version": 1, "queues": [{"name": "db"}]}`)}
)

func drop(files ...File) Event       { return Event{Type: "files", Files: files} }
func edit(field, value string) Event { return Event{Type: "edit", Field: field, Value: value} }

func play(events ...Event) (s State, last Effect) {
	for _, e := range events {
		last = s.Update(e)
	}
	return s, last
}

func TestWhatIsFitted(t *testing.T) {
	tenth := edit(FieldSampleRate, "10%")
	for name, c := range map[string]struct {
		events []Event
		want   Fit
	}{
		"several logs":         {[]Event{drop(logA, logB)}, Fit{Logs: []int{1, 2}}},
		"model with the log":   {[]Event{drop(model, logA)}, Fit{Logs: []int{1}, Model: 3}},
		"model before the log": {[]Event{drop(model), drop(logA)}, Fit{Logs: []int{1}, Model: 3}},
		"model after the log":  {[]Event{drop(logA), drop(model)}, Fit{Logs: []int{1}, Model: 3}},
		"model removed":        {[]Event{drop(logA, model), {Type: ActionRemoveModel}}, Fit{Logs: []int{1}}},
		"counts": {
			[]Event{drop(logA), {Type: "files", Field: FieldCounts, Files: []File{logB}}},
			Fit{Logs: []int{1}, Counts: 2},
		},
		"settings applied": {
			[]Event{drop(logA), tenth, edit(FieldFacts, " db.servers=2, my app.discipline=ps,"), edit(FieldTimeLimit, "5"), {Type: ActionApply}},
			Fit{Logs: []int{1}, Options: Options{SampleRate: 0.1, Set: []string{"db.servers=2", "my app.discipline=ps"}, TimeLimit: 5}},
		},
		"a suggestion replaces only what it contradicts": {
			[]Event{drop(logA), edit(FieldFacts, "db.servers=1,app.servers=4"), {Type: "suggest", Value: "db.servers=2, db.discipline=ps"}, {Type: ActionApply}},
			Fit{Logs: []int{1}, Options: Options{Set: []string{"app.servers=4", "db.servers=2", "db.discipline=ps"}}},
		},
		"typing an id is no change of settings":   {[]Event{tenth, drop(logA), edit(FieldRequestID, "7"), drop(logB)}, Fit{Logs: []int{2}}},
		"a new log drops what described the last": {[]Event{tenth, drop(logA, model), drop(logB)}, Fit{Logs: []int{2}}},
		"a new log keeps what was typed for it": {
			[]Event{drop(logA), tenth, drop(logB)},
			Fit{Logs: []int{2}, Options: Options{SampleRate: 0.1}},
		},
		"an example ignores the settings": {[]Event{tenth, {Type: "example", Files: []File{logA}}}, Fit{Logs: []int{1}}},
	} {
		t.Run(name, func(t *testing.T) {
			if s, got := play(c.events...); !reflect.DeepEqual(got, Effect{Type: "fit", Fit: &c.want}) || s.Phase != Reading {
				t.Errorf("got %+v while %v, want %+v while reading", got.Fit, s.Phase, c.want)
			}
		})
	}
}

func TestPhases(t *testing.T) {
	var s State
	for _, step := range []struct {
		event Event
		want  string
	}{
		{drop(model), "loading"},
		{drop(logA), "reading"},
		{Event{Type: "ready"}, "reading"},
		{Event{Type: "read"}, "running"},
		{Event{Type: ActionStop}, "running"},
		{Event{Type: "done"}, "done"},
		{drop(logB), "reading"},
		{Event{Type: "failed", Failure: &Failure{}}, "error"},
		{Event{Type: ActionReset}, "empty"},
	} {
		if s.Update(step.event); s.Phase.String() != step.want {
			t.Fatalf("after %s: %v, want %s", step.event.Type, s.Phase, step.want)
		}
	}
}

func TestWrongSettingKeepsTheResult(t *testing.T) {
	for _, wrong := range []Event{
		edit(FieldSampleRate, "0"), edit(FieldSampleRate, "10"), edit(FieldSampleRate, "NaN"),
		edit(FieldTimeLimit, "-1"), edit(FieldTimeLimit, "Inf"), edit(FieldTimeLimit, "soon"),
	} {
		s, effect := play(drop(logA), Event{Type: "update", Result: &engine.Result{}}, wrong, Event{Type: ActionApply})
		if effect.Type != "" || s.Result == nil || !strings.Contains(s.SettingsProblem, `"`+wrong.Value+`"`) {
			t.Errorf("%s=%s: effect %q, result %v, problem %q", wrong.Field, wrong.Value, effect.Type, s.Result, s.SettingsProblem)
		}
	}
}

func TestTwoModelsAreRefused(t *testing.T) {
	s, effect := play(drop(logA, model, model))
	if s.Phase != Failed || effect.Type != "close" || s.Failure.File != model.Name {
		t.Errorf("phase %v, effect %q, failure %+v", s.Phase, effect.Type, s.Failure)
	}
}
