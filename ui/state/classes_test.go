package state

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func threeClasses(stop engine.Stop, causedByA float64) *engine.Result {
	return &engine.Result{Stop: stop, Classes: []engine.ClassResult{
		{Name: "GET /b", Requests: 3, CausedWaitShare: 0.4},
		{Name: "GET /a", Requests: 1, CausedWaitShare: causedByA},
		{Name: "POST /c", Requests: 2, CausedWaitShare: 0.2},
	}}
}

func wantRows(t *testing.T, s *State, want string) {
	t.Helper()
	var got string
	for _, c := range s.Classes.Rows(s.Result) {
		_, path, _ := strings.Cut(c.Name, "/")
		got += path
	}
	if got != want {
		t.Errorf("the rows are %s, want %s", got, want)
	}
}

func TestClassesAreSortedAndFiltered(t *testing.T) {
	s := &State{}
	s.Update(Event{Type: "update", Result: threeClasses(engine.StopExact, 0.3)})
	wantRows(t, s, "bac")
	for _, step := range []struct {
		event     Event
		rows      string
		ascending bool
	}{
		{Event{Type: ActionSort, Field: "caused"}, "cab", true},
		{Event{Type: ActionSort, Field: "count"}, "bca", false},
		{Event{Type: ActionSort, Field: "name"}, "abc", true},
		{Event{Type: ActionSort, Field: "name"}, "cba", false},
		{Event{Type: "edit", Field: FieldClassFilter, Value: " get "}, "ba", false},
		{Event{Type: "edit", Field: FieldClassFilter, Value: "/A get"}, "a", false},
		{Event{Type: ActionMarkClass, Field: "POST /c"}, "cba", false},
	} {
		if effect := s.Update(step.event); effect.Only != SectionClasses || s.Classes.Ascending() != step.ascending {
			t.Errorf("%s %s: redraws %q, with %+v", step.event.Type, step.event.Field, effect.Only, s.Classes)
		}
		wantRows(t, s, step.rows)
	}
}

func TestRowsKeepTheirPlacesWhileChainsRun(t *testing.T) {
	s := &State{}
	s.Update(Event{Type: "update", Result: &engine.Result{}})
	s.Update(Event{Type: "update", Result: threeClasses("", 0.3)})
	s.Update(Event{Type: "update", Result: threeClasses("", 0.5)})
	wantRows(t, s, "bac")
	s.Update(Event{Type: ActionSort, Field: "caused"})
	s.Update(Event{Type: "update", Result: threeClasses("", 0.1)})
	wantRows(t, s, "cba")
	s.Update(Event{Type: "update", Result: threeClasses(engine.StopConverged, 0.1)})
	wantRows(t, s, "acb")
}

func TestALinkLooksUpItsRequest(t *testing.T) {
	s := &State{Analysis: Analysis{Lookup: Lookup{ID: "typed"}}}
	if effect := s.Update(Event{Type: ActionLookUp, Field: "r7"}); effect.Type != "look-up" || effect.Name != "r7" || s.Lookup.ID != "r7" {
		t.Errorf("%+v, with %q in the field", effect, s.Lookup.ID)
	}
}
