package view

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/kit"
	"github.com/sojourn/sojourn/ui/state"
)

// stoppedAtWeb is a complete fit that was stopped once it had examined db.
func stoppedAtWeb() *state.State {
	s := finished("db")
	s.WhatIf = state.WhatIf{}
	s.Hidden = state.Hidden{}
	s.Comparison = state.Comparison{}
	r := s.Result
	r.Inference = "exact"
	r.Stop = engine.StopInterrupted
	r.Converged = false
	r.Rough = true
	r.Queues = append(r.Queues, engine.QueueResult{Name: "web", Tier: "web", Discipline: "delay", Unexamined: true})
	return s
}

func TestAStoppedFitClaimsNothingOfUnexaminedQueues(t *testing.T) {
	s := stoppedAtWeb()
	wantInOrder(t, page(s), "Stopped, not finished", "is not yet known", "FCFS · 3 servers", "Not examined", "too early to search")
	for _, shown := range []string{HTML(s), Report(s)} {
		for _, claim := range []string{"No queueing", "% of that was waiting", "no limit seen", "independent chain"} {
			if strings.Contains(shown, claim) {
				t.Errorf("it says %q", claim)
			}
		}
	}
	s.Tab = state.TabWhatIf
	wantText(t, s, "too early to forecast from")
}

func TestAFitCanBeStoppedBeforeItHasAnAnswer(t *testing.T) {
	s := finished("db")
	s.Phase = state.Running
	s.Result = nil
	s.Update(state.Event{Type: "fitting", Fraction: 0.25})
	if html := kit.Markup(status(s)); !strings.Contains(html, `id="stop"`) || !strings.Contains(html, `value="0.250"`) {
		t.Error(html)
	}
}

func TestADisciplineWithoutWordsGoesByItsName(t *testing.T) {
	q := engine.QueueResult{Discipline: "lifo", Servers: new(2), Service: "gamma", Candidates: []engine.Candidate{
		{Discipline: "lifo"}, {Discipline: "srpt", Servers: new(3)}, {Discipline: "fluid"},
	}}
	wantInOrder(t, structure(q, "0"), "lifo", "LIFO · 2 servers", "SRPT, 3 servers", "fluid")
	if got := disciplineChoices("ps", "lifo"); got[0].Label != "Processor sharing" || got[1] != (kit.Choice{Value: "lifo", Label: "lifo"}) {
		t.Errorf("got %v", got)
	}
}
