package state

import (
	"reflect"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func visit(p Place) Event { return Event{Type: "visit", Value: p.Fragment, Run: p.Run} }

// analysed has a.csv on show: 100 s that start 50 s into the file.
func analysed(before ...Event) State {
	s, _ := play(append(before, drop(logA),
		Event{Type: "read", Inspection: &engine.Inspection{Span: 100, Offset: 50}},
		Event{Type: "update", Result: &engine.Result{Stop: engine.StopExact, Queues: []engine.QueueResult{
			{Name: "web1", Tier: "web"}, {Name: "a, b", Tier: "a, b"},
		}}},
		Event{Type: "done"},
	)...)
	return s
}

func TestBackAndForwardKeepTheAnalysis(t *testing.T) {
	s := analysed()
	first := s.Place()
	for _, step := range []struct {
		to    Place
		phase Phase
		tab   Tab
	}{{Place{Fragment: "#/export"}, Done, TabExport}, {Place{}, Empty, TabAnswer}, {first, Done, TabAnswer}, {Place{Fragment: "#/no-such"}, Done, TabAnswer}} {
		if effect := s.Update(visit(step.to)); effect.Type != "" || s.Shown() != step.phase || s.Tab != step.tab || s.Place().Moves != first.Moves {
			t.Errorf("to %+v: effect %q, %v on %v at %+v", step.to, effect.Type, s.Shown(), s.Tab, s.Place())
		}
	}
}

func TestBackUndoesARefit(t *testing.T) {
	s := analysed(edit(FieldFacts, "web.servers=2"))
	whole, was := s.Place(), s.fit
	if read := s.Update(Event{Type: "window", From: 10.04, Until: 30.26}).Fit.Read; read.From != "60.0" || read.Until != "80.3" || !s.IsWindow() {
		t.Errorf("the window is %+v", read)
	}
	s.Update(drop(logB))
	if s.Place().Moves != whole.Moves+2 {
		t.Errorf("%+v after %+v", s.Place(), whole)
	}
	if got := s.Update(visit(whole)).Fit; !reflect.DeepEqual(got, was) || s.Place().Run != whole.Run {
		t.Errorf("got %+v, want %+v", got, was)
	}
}

func TestAReloadOpensAnExampleAgainAndSaysThatALogIsGone(t *testing.T) {
	if s, effect := play(visit(Place{Fragment: "#/what-if"})); !s.Forgotten || effect.Type != "" || s.Place() != (Place{}) {
		t.Errorf("effect %q at %+v", effect.Type, s.Place())
	}
	const link = "#/example/full-pool/what-if"
	s, effect := play(visit(Place{Fragment: link}))
	if effect.Type != "open-example" || effect.Text != "haproxy-pool.log" {
		t.Fatalf("%+v", effect)
	}
	if s.Update(Event{Type: "example", Field: effect.Name, Files: []File{logA}}); s.Place() != (Place{Fragment: link, Run: 1}) {
		t.Errorf("at %+v", s.Place())
	}
	if _, effect := play(visit(Place{Fragment: "#/example/../../secret/answer"})); effect.Type != "" {
		t.Errorf("a crafted link has the effect %+v", effect)
	}
}
