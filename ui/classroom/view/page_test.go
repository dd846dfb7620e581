package view

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/classroom/link"
	"github.com/sojourn/sojourn/ui/classroom/network"
	"github.com/sojourn/sojourn/ui/classroom/state"
)

// after applies events, does the work that the last of them leaves, and renders the page.
func after(t *testing.T, s *state.State, events ...state.Event) string {
	t.Helper()
	var work lab.Request
	for _, e := range events {
		if run := s.Update(e).Run; run != nil {
			work = *run
		}
	}
	if work.Link != "" {
		if err := lab.Run(work, func(n lab.News) {
			text, _ := json.Marshal(n)
			s.Update(state.Event{Type: state.EventNews, Value: string(text)})
		}); err != nil {
			t.Fatal(err)
		}
	}
	html := HTML(s)
	if strings.Contains(html, "NaN") || strings.Contains(html, "Inf%") {
		t.Errorf("a number is missing in %s", html)
	}
	return html
}

func edit(field, value string) state.Event {
	return state.Event{Type: state.EventEdit, Field: field, Value: value}
}

func opened(ids ...string) *state.State {
	s := &state.State{Open: map[string]bool{}}
	for _, id := range ids {
		s.Open[id] = true
	}
	return s
}

func TestTheFirstScreenLinksToEveryExerciseBeforeAnyScriptRuns(t *testing.T) {
	html := HTML(&state.State{})
	for _, name := range exercise.Names {
		if !strings.Contains(html, `href="#`+link.ToBuiltin(name)+`"`) {
			t.Errorf("no link to %s", name)
		}
	}
}

func TestTheTruthShowsOnlyOnceRevealedAndNamesStayText(t *testing.T) {
	s := opened("stage-words", "draws-numbers", "posterior-1-numbers")
	after(t, s, state.Event{Type: state.EventOpen, Value: state.Presets()[1].Link}, edit(state.FieldTasks, "60"), edit(state.FieldName, `"><i>`))
	isTruth := func(html string) bool {
		return strings.Contains(html, `class="ring"`) || strings.Contains(html, `class="line truth"`) || strings.Contains(html, ">Truth<")
	}
	if html := after(t, s, state.Event{Type: state.ActionSample}); isTruth(html) || !strings.Contains(html, "posterior mean") {
		t.Error("the posterior should show, and the truth not")
	}
	if html := after(t, s, state.Event{Type: state.ActionReveal}); !isTruth(html) || strings.Contains(html, "<i>") || !strings.Contains(html, "&lt;i&gt;") {
		t.Error("the truth should show, and the name as text")
	}
	after(t, s, edit(state.FieldHide, "0"))
	if html := after(t, s, state.Event{Type: state.ActionSample}, state.Event{Type: state.ActionReveal}); !strings.Contains(html, "Nothing to draw") {
		t.Error("a complete log should need no draws")
	}
}

func TestAnExerciseExplainsOnlyOnceMarkedAndOwnsUpToAClaimThatFails(t *testing.T) {
	file, _ := exercise.File("bottleneck")
	s := opened("evidence-numbers")
	fragment := link.ToFile([]byte(strings.Replace(string(file), "detect.z > 5", "detect.z > 5000", 1)))
	if html := after(t, s, state.Event{Type: state.EventOpen, Value: fragment}); strings.Contains(html, "one lock") || !strings.Contains(html, "web4 · Mean response") {
		t.Error("the evidence should show, and the explanation not")
	}
	html := after(t, s, edit(state.AnswerField(0), "0"), state.Event{Type: state.ActionCheck})
	for _, want := range []string{"0 of 1 right", "What the engine found", "one lock. It is 7", "did not hold: detect.z &gt; 5000."} {
		if !strings.Contains(html, want) {
			t.Errorf("%q is missing", want)
		}
	}
}

func TestAJobKeepsItsServerAndTheNextTakesTheOneThatCameFree(t *testing.T) {
	model := network.New([]network.Queue{{Discipline: "fcfs", Servers: 2}}, nil)
	jobs := []engine.Job{
		{Task: 0, Arrival: 0, Departure: 0.3, Service: 0.3},
		{Task: 1, Arrival: 0.1, Departure: 2, Service: 1.9},
		{Task: 2, Arrival: 0.2, Departure: 1, Service: 0.7},
	}
	for now, want := range map[float64]crowd{0.25: {[]int{2}, map[int]int{0: 0, 1: 1}}, 0.5: {nil, map[int]int{2: 0, 1: 1}}, 1.5: {nil, map[int]int{1: 1}}} {
		if got := crowdsAt(now, model, jobs)[0]; !slices.Equal(got.waiting, want.waiting) || !maps.Equal(got.served, want.served) {
			t.Errorf("at %v: got %v, want %v", now, got, want)
		}
	}
}
