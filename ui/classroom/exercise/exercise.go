// Package exercise reads exercise files, and marks a student's predictions against what the engine measured.
// docs/teaching.md describes the format, which every later release must go on reading.
package exercise

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/sojourn/sojourn/ui/classroom/network"
)

const (
	fileVersion  = 1
	maxQuestions = 4
	maxChoices   = 8
	maxTitle     = 80
)

// An Exercise is an experiment, and questions about how it will turn out. It holds no answers.
type Exercise struct {
	Version int      `json:"version"`
	Title   string   `json:"title"`
	Summary string   `json:"summary,omitempty"`
	Text    []string `json:"text"`

	Experiment string `json:"experiment"`
	network.Setup
	Cases        []Case  `json:"cases,omitempty"`
	Queue        string  `json:"queue,omitempty"`
	Sweeps       int     `json:"sweeps,omitempty"`
	EndRate      float64 `json:"end_rate,omitempty"`
	ForecastRate float64 `json:"forecast_rate,omitempty"`

	Questions   []Question `json:"questions"`
	Explanation []string   `json:"explanation"`
	// Claims are the conditions that the explanation takes for granted.
	Claims []string `json:"claims,omitempty"`
}

// A Case is one of the runs that an experiment sets side by side.
type Case struct {
	Name    string                     `json:"name"`
	Label   string                     `json:"label,omitempty"`
	Rate    float64                    `json:"rate,omitempty"`
	Change  map[string]json.RawMessage `json:"change,omitempty"`
	Sweeps  int                        `json:"sweeps,omitempty"`
	Sampler string                     `json:"sampler,omitempty"`
}

// Title is what a student knows the case by.
func (c *Case) Title() string { return cmp.Or(c.Label, c.Name) }

// A Question asks for a number, or for one of some choices.
type Question struct {
	Ask     string   `json:"ask"`
	Value   string   `json:"value,omitempty"`
	Within  float64  `json:"within,omitempty"` // a share of the value
	Choices []Choice `json:"choices,omitempty"`
}

// A Choice is right when all its conditions hold. One without any is right when no other is.
type Choice struct {
	Text string   `json:"text"`
	When []string `json:"when,omitempty"`
}

// Parse reads an exercise file, and checks all that can be checked without running it.
func Parse(data []byte) (*Exercise, error) {
	// The version is read first: a later one may have keys that this one rejects.
	var head struct{ Version int }
	if len(data) <= network.MaxBytes && json.Unmarshal(data, &head) == nil && head.Version > fileVersion {
		return nil, fmt.Errorf("the exercise has version %d, and this release reads up to %d", head.Version, fileVersion)
	}
	e := new(Exercise)
	if err := network.Decode(data, e); err != nil {
		return nil, err
	}
	switch {
	case e.Version != fileVersion:
		return nil, errors.New(`an exercise needs "version": 1`)
	case strings.TrimSpace(e.Title) == "" || len([]rune(e.Title)) > maxTitle:
		return nil, fmt.Errorf(`an exercise needs a "title" of at most %d letters`, maxTitle)
	case len(e.Explanation) == 0:
		return nil, errors.New(`an exercise needs an "explanation"`)
	}
	if err := e.checkExperiment(); err != nil {
		return nil, err
	}
	return e, e.checkQuestions()
}

// checkQuestions tries every formula on stand-ins for the values, which finds the names that are wrong.
func (e *Exercise) checkQuestions() error {
	f := e.With(nil)
	problems := []error{network.Within("the number of questions", float64(len(e.Questions)), 1, maxQuestions), f.check(e.Claims)}
	for i, q := range e.Questions {
		if err := q.check(f); err != nil {
			problems = append(problems, fmt.Errorf("question %d: %w", i+1, err))
		}
	}
	for _, paragraph := range e.Explanation {
		_, err := f.Fill(paragraph, func(Quantity) string { return "" })
		problems = append(problems, err)
	}
	return cmp.Or(problems...)
}

func (q *Question) check(f Findings) error {
	if strings.TrimSpace(q.Ask) == "" || (q.Value == "") == (q.Choices == nil) {
		return errors.New(`it needs "ask", and either "value" or "choices"`)
	}
	if q.Value != "" {
		_, err := f.Evaluate(q.Value)
		return cmp.Or(err, network.Within(`"within"`, q.Within, 0.01, 1))
	}
	problems := []error{network.Within("the number of choices", float64(len(q.Choices)), 2, maxChoices)}
	fallbacks := 0
	for _, c := range q.Choices {
		if len(c.When) == 0 {
			fallbacks++
		}
		if fallbacks > 1 || strings.TrimSpace(c.Text) == "" {
			return errors.New(`every choice needs "text", and all but one need "when"`)
		}
		problems = append(problems, f.check(c.When))
	}
	return cmp.Or(problems...)
}
