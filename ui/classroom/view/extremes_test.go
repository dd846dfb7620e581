package view

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/ui/classroom/lab"
	"github.com/sojourn/sojourn/ui/classroom/link"
	"github.com/sojourn/sojourn/ui/classroom/state"
)

func TestAnExerciseAtTheLimitsIsMarkedOrSaysWhyNot(t *testing.T) {
	const frame = `{"version": 1, "title": "T", "explanation": ["{1 / 0}"], "questions": [{"ask": "?", "value": "1", "within": 1}], "tasks": 20, "rate": %v, %s,
		"model": {"queues": [{"name": "a", "discipline": %q, "mean": 0.1}, {"name": "b", "discipline": "fcfs", "mean": 0.0001}, {"name": "idle", "discipline": "rss", "mean": 10000}],
		"routes": {"start": ["a"], "a": ["b", "end"], "b": ["end"], "idle": ["end"]}}}`
	marked := 0
	for _, experiment := range []string{
		`"compare", "cases": [{"name": "x"}]`,
		`"compare", "cases": [{"name": "x", "rate": 10000}]`,
		`"sample", "hide": 0.95, "queue": "b", "sweeps": 20`,
		`"sample", "hide": 0.001, "queue": "a", "sweeps": 20`,
		`"convergence", "hide": 0.001, "queue": "a", "cases": [{"name": "x", "sweeps": 20}]`,
		`"convergence", "hide": 0.5, "queue": "idle", "cases": [{"name": "x", "sweeps": 20}]`,
		`"hidden", "queue": "b"`,
		`"hidden", "queue": "idle"`,
	} {
		for discipline, rate := range map[string]float64{"delay": 0.001, "ps": 10_000} {
			s := opened("evidence-numbers", "why-1-numbers")
			work := s.Update(state.Event{Type: state.EventOpen, Value: link.ToFile(fmt.Appendf(nil, frame, rate, `"experiment": `+experiment, discipline))}).Run
			if work == nil {
				t.Fatalf("%s: %s", experiment, s.Refusal)
			}
			err := lab.Run(*work, func(n lab.News) {
				text, err := json.Marshal(n)
				if err != nil {
					t.Errorf("%s: %v", experiment, err)
				}
				s.Update(state.Event{Type: state.EventNews, Value: string(text)})
			})
			if err != nil {
				t.Logf("%s with %s: %v", experiment, discipline, err)
				continue
			}
			if marked++; !strings.Contains(after(t, s, edit(state.AnswerField(0), "1"), state.Event{Type: state.ActionCheck}), "<p>undefined</p>") {
				t.Errorf("%s with %s has no explanation", experiment, discipline)
			}
		}
	}
	if marked < 8 {
		t.Errorf("only %d were marked", marked)
	}
}
