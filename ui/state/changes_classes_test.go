package state

import (
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

const oddName = "find a=1, b=2.x"

func fittedByClass() *State {
	s, _ := fitted(1)
	s.Result.Classes = []engine.ClassResult{{Name: "export"}, {Name: oddName}}
	return s
}

func TestTheControlsOfClassesMakeChanges(t *testing.T) {
	s := fittedByClass()
	more := Event{Type: ActionMore, Field: ClassField(KeyPool, 0)}
	got := lastEffect(s, more, more, edit(ClassField(KeyLoad, 1), "2")).Forecast.Change
	if !slices.Equal(got, []string{"class:export.pool=2", "class:" + oddName + ".load=2"}) {
		t.Errorf("got %q", got)
	}
	if s.Update(edit(FieldChosenClass, "1")).Forecast != nil {
		t.Error("choosing a class asked for a forecast")
	}
	fewer := Event{Type: ActionFewer, Field: more.Field}
	if got := lastEffect(s, fewer, fewer, fewer).Forecast.Change; len(got) != 1 {
		t.Errorf("a pool of no servers is left in %q", got)
	}
}

func TestASavedChangeToAClassReturnsToItsControl(t *testing.T) {
	s := fittedByClass()
	saved := []string{"db.servers=3", "class:" + oddName + ".speed=2", "web1.speed=2"}
	s.WhatIf.restore(ForecastRequest{Change: saved}, s.Result)
	if c := &s.WhatIf.Changes; !slices.Equal(c.list(s.Result), saved) || c.ByField[ClassField(KeySpeed, 1)] != "2" || c.Others != saved[2] {
		t.Errorf("got %+v", c)
	}
}

func TestASizingAddsToThePoolOfAClass(t *testing.T) {
	s := fittedByClass()
	sized := engine.Forecast{
		Queues: []engine.QueueForecast{{Name: "web for export", Tier: "web for export", Class: "export"}},
		Sizing: &engine.Sizing{Additions: []engine.Addition{{Queue: "web for export", Servers: 3}}},
	}
	got := lastEffect(s, edit(FieldChanges, "class:export.pool=1"), Event{Type: ActionForecast}, answered("forecast", sized), Event{Type: ActionAddServers}).Forecast.Change
	if !slices.Equal(got, []string{"class:export.pool=3"}) {
		t.Errorf("got %q", got)
	}
}
