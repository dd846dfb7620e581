package state

import (
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func TestLookingUpARequest(t *testing.T) {
	s, effect := play(drop(logA), edit(FieldRequestID, " 7 "), Event{Type: ActionLookUp})
	if effect.Type != "look-up" || effect.Name != "7" {
		t.Fatalf("effect %+v, want a look-up of 7", effect)
	}
	found := Event{Type: "found", Request: &engine.Request{ID: "7"}}
	missing := Event{Type: "not-found", Failure: &Failure{Reason: "none has it"}}
	for _, step := range []struct {
		events []Event
		want   Lookup
	}{
		{[]Event{found, missing}, Lookup{ID: " 7 ", Problem: "none has it"}},
		{[]Event{found}, Lookup{ID: " 7 ", Found: found.Request}},
		{[]Event{edit(FieldRequestID, ""), {Type: ActionLookUp}}, Lookup{}},
		{[]Event{edit(FieldRequestID, "7"), found, drop(logB)}, Lookup{}},
	} {
		for _, e := range step.events {
			s.Update(e)
		}
		if s.Lookup != step.want {
			t.Errorf("after %+v: %+v, want %+v", step.events, s.Lookup, step.want)
		}
	}
}
