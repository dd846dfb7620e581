package state

import (
	"math"
	"os"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/longtest"
	"github.com/sojourn/sojourn/ui/classroom/link"
)

// fittedSite returns the model file of the page's example of a site, and the fit that it is from.
func fittedSite(t *testing.T) (string, *engine.Result) {
	t.Helper()
	log, err := os.Open("../../../public/examples/site-mix.log.gz")
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()
	trace, err := engine.Read([]engine.File{{Name: "site.log.gz", Reader: log}}, engine.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := engine.Fit(t.Context(), trace, engine.FitOptions{})
	if err != nil {
		t.Fatal(err)
	}
	text, err := result.Model().MarshalJSON()
	if err != nil {
		t.Fatal(err)
	}
	return string(text), result
}

func TestASitesFittedModelOpensAsOneKindOfTask(t *testing.T) {
	longtest.Skip(t)
	model, result := fittedSite(t)
	var s State
	s.Update(Event{Type: EventOpen})
	effect := s.Update(Event{Type: EventFile, Field: "model.json", Value: model})
	if s.Sandbox == nil {
		t.Fatal(s.FileProblem, s.Refusal)
	}
	n := s.Sandbox.Model
	if n.Folded != len(result.Classes) || n.Folded == 0 {
		t.Errorf("%d classes were folded, of %d", n.Folded, len(result.Classes))
	}
	for _, fitted := range result.Queues {
		if fitted.Servers == nil {
			continue
		}
		q := n.Queues[n.Index(fitted.Name)]
		busy := s.Sandbox.Rate * n.Routes["start"][q.Name] * q.Mean / float64(q.Servers)
		if math.Abs(q.Mean/fitted.MeanService.Mean-1) > 0.03 || q.Servers != 4 || math.Abs(busy-0.75) > 0.04 {
			t.Errorf("the pool is %+v and %v busy, and was fitted with a mean of %v", q, busy, fitted.MeanService.Mean)
		}
	}
	if place, err := link.Parse(effect.Push); err != nil || place.Sandbox.Model.Classes != nil {
		t.Errorf("its link opens %+v: %v", place.Sandbox, err)
	}

	exercise := `{"version": 1, "title": "More load", "text": [], "experiment": "compare", "rate": 10, "tasks": 100, "seed": 1, "model": ` + model + `,
		"cases": [{"name": "now"}, {"name": "later", "rate": 20}], "explanation": ["So."], "questions": [{"ask": "Wait?", "value": "later.wait", "within": 0.3}]}`
	s.Update(Event{Type: EventFile, Field: "exercise.json", Value: exercise})
	if s.Attempt == nil || s.Attempt.Exercise.Model.Folded != n.Folded {
		t.Errorf("in an exercise: %s", s.FileProblem)
	}
}

func TestAModelThatTheClassroomCannotShowSaysWhy(t *testing.T) {
	for want, model := range map[string]string{
		"13 servers":                    `{"queues": [{"name": "a", "discipline": "fcfs", "servers": 13, "mean": 1}]}`,
		`the class "y" at queue "a" ne`: `{"queues": [{"name": "a", "discipline": "fcfs", "classes": {"x": {"mean": 1}}}], "classes": [{"name": "x", "share": 0.5}, {"name": "y", "share": 0.5}]}`,
	} {
		var s State
		s.Update(Event{Type: EventOpen})
		s.Update(Event{Type: EventFile, Field: "m.json", Value: model})
		if s.Sandbox != nil || !strings.Contains(s.FileProblem, want) {
			t.Errorf("the problem is %q, want %s", s.FileProblem, want)
		}
	}
}
