package state

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/classroom/link"
)

// finish does the lab's work, as the worker would.
func finish(t *testing.T, s *State) {
	t.Helper()
	if err := lab.Run(s.running, func(n lab.News) {
		text, _ := json.Marshal(n)
		s.Update(Event{Type: EventNews, Value: string(text)})
	}); err != nil {
		t.Fatal(err)
	}
}

func edit(s *State, field, value string) Effect {
	return s.Update(Event{Type: EventEdit, Field: field, Value: value})
}

func smallSandbox(t *testing.T, still bool) *State {
	t.Helper()
	s := &State{Still: still}
	s.Update(Event{Type: EventOpen, Value: Presets()[1].Link})
	edit(s, FieldTasks, "60")
	finish(t, s)
	return s
}

func TestAnEditChangesTheLinkAndDropsTheFit(t *testing.T) {
	s := smallSandbox(t, false)
	b := s.Sandbox
	s.Update(Event{Type: ActionSample})
	finish(t, s)
	if effect := edit(s, FieldMean, "1e"); effect.Replace != "" || effect.Run != nil || b.Typed.Problem == "" || s.Phase() != "done" {
		t.Fatalf("half a number gave %+v, and %+v", effect, b.Typed)
	}
	effect := edit(s, FieldMean, "1e1")
	place, err := link.Parse(effect.Replace)
	if err != nil || place.Sandbox.Model.Queues[0].Mean != 0.01 || *effect.Run != (lab.Request{Link: effect.Replace}) {
		t.Fatalf("got %+v (%v)", effect, err)
	}
	if b.Outcome != nil || b.Draws != nil || b.Typed.Shown(FieldMean, "10") != "1e1" {
		t.Errorf("the sandbox is %+v", b)
	}
}

func TestEveryDisciplineGoesWithEveryDistribution(t *testing.T) {
	s := smallSandbox(t, false)
	edit(s, FieldServers, "3")
	for _, discipline := range []string{"ps", "delay", "fcfs", "rss"} {
		for _, service := range []string{"gamma", "mixture", "lognormal", "exponential"} {
			edit(s, FieldDiscipline, discipline)
			edit(s, FieldService, service)
			if q := s.Sandbox.Model.Queues[0]; q.Discipline != discipline || q.Service != service {
				t.Errorf("%s with %s gave %+v: %s", discipline, service, q, s.Sandbox.Typed.Problem)
			}
		}
	}
}

func TestPlayersRunToTheirEndAndNeverByThemselvesWithReducedMotion(t *testing.T) {
	for _, still := range []bool{false, true} {
		s := smallSandbox(t, still)
		ticks := func() (n int) {
			for ; s.Sandbox.Playing != ""; n++ {
				s.Update(Event{Type: EventTick})
			}
			return n
		}
		stage := ticks()
		s.Update(Event{Type: ActionSample})
		finish(t, s)
		if draws := ticks(); still && stage+draws > 0 || !still && (stage != Frames || s.Sandbox.Sweep() != lab.ShownSweeps-1) {
			t.Errorf("still is %v, and the players took %d and %d ticks", still, stage, draws)
		}
	}
}

func TestWorkThatBrokeOffStartsAgainOnRetry(t *testing.T) {
	s := smallSandbox(t, false)
	asked := s.Update(Event{Type: ActionSample}).Run
	s.Update(Event{Type: EventNews, Value: `{"Draw": [{}]}`})
	if s.Update(Event{Type: EventBroke, Value: "a worker died"}); s.Phase() != "error" {
		t.Fatalf("the phase is %s", s.Phase())
	}
	if again := s.Update(Event{Type: ActionRetry}).Run; *again != *asked || s.Sandbox.Draws != nil {
		t.Errorf("asked for %+v, with %d draws kept", again, len(s.Sandbox.Draws))
	}
}

func TestMarksWaitForBothTheAnswersAndTheEngine(t *testing.T) {
	s := new(State)
	s.Update(Event{Type: EventOpen, Value: link.ToBuiltin("bottleneck")})
	a := s.Attempt
	if effect := s.Update(Event{Type: ActionCheck}); a.Submitted || effect.Focus != AnswerField(0) {
		t.Fatalf("no answer gave %+v", effect)
	}
	edit(s, AnswerField(0), "2")
	s.Update(Event{Type: ActionCheck})
	if edit(s, AnswerField(0), "0"); a.Marks != nil {
		t.Fatal("marked before the experiment")
	}
	finish(t, s)
	s.Update(Event{Type: EventOpen})
	if effect := s.Update(Event{Type: EventOpen, Value: link.ToBuiltin("bottleneck") + "/1"}); effect.Run != nil || s.Attempt.Score() != 1 {
		t.Errorf("coming back gave %+v, and the marks %+v", effect, s.Attempt.Marks)
	}
}

func TestAFaultyFileLeavesTheScreenAsItWas(t *testing.T) {
	s := new(State)
	s.Update(Event{Type: EventOpen})
	if effect := s.Update(Event{Type: EventFile, Field: "mine.json", Value: "{\n\n?"}); effect.Push != "" || !strings.Contains(s.FileProblem, "mine.json cannot be used: line 3") {
		t.Errorf("got %+v, and %q", effect, s.FileProblem)
	}
}
