package engine

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// An Inspection says what was read. Its JSON is what `sojourn inspect --json`
// prints.
type Inspection struct {
	Version  int    `json:"version"`
	Format   string `json:"format"`   // several are joined by "+"
	Requests int    `json:"requests"` // found: Tasks and all of Skipped
	Tasks    int    `json:"tasks"`    // usable
	Jobs     int    `json:"jobs"`

	Queues       []string `json:"queues"`
	MeanResponse float64  `json:"mean_response"` // from a task's entry to its exit
	Span         float64  `json:"span"`          // from the first entry to the last exit
	Offset       float64  `json:"offset"`        // of the first entry, after that of the files; 0 without a window
	Resolution   float64  `json:"resolution"`    // the step of the input's times; 0 if unknown
	SampleRate   float64  `json:"sample_rate"`   // 1 if no task is hidden

	Classes  []ClassCount   `json:"classes"`  // the most frequent first
	Outcomes map[string]int `json:"outcomes"` // requests, less those that have none

	Skipped  map[string]int `json:"skipped"`  // requests left out, by reason
	Warnings []string       `json:"warnings"` // the texts of Notes
	Notes    []Note         `json:"notes"`
}

// A ClassCount is the number of usable requests of one class.
type ClassCount struct {
	Name     string `json:"name"`
	Requests int    `json:"requests"`
}

// Inspect summarises the trace.
func (t *Trace) Inspect() Inspection {
	data := t.data
	in := Inspection{
		Version: resultVersion, Format: t.format,
		Requests: data.Tasks(), Tasks: data.Tasks(), Jobs: len(data.Jobs),
		Queues: make([]string, len(data.Queues)), Resolution: data.Resolution, SampleRate: 1, Offset: math.Round(t.offset*1e9) / 1e9,
		Classes: countClasses(data), Outcomes: countOutcomes(data), Skipped: map[string]int{},
	}
	in.Warnings, in.Notes = publish(t.notes)
	for i, q := range data.Queues {
		in.Queues[i] = q.Name
	}
	maps.Copy(in.Skipped, t.skipped)
	for _, n := range t.skipped {
		in.Requests += n
	}
	if in.Tasks == 0 {
		return in
	}
	for i := range in.Tasks {
		in.MeanResponse += data.Response(i)
	}
	in.MeanResponse /= float64(in.Tasks)
	first, last := data.Span()
	in.Span = math.Round((last-first)*1e9) / 1e9
	in.SampleRate = data.ObservedShare()
	return in
}

func countClasses(t *trace.Trace) []ClassCount {
	classes := []ClassCount{}
	l := t.Label(trace.ClassLabel)
	if l == nil {
		return classes
	}
	for _, value := range l.Values {
		classes = append(classes, ClassCount{Name: model.ClassName(value)})
	}
	for _, class := range l.Of {
		classes[class].Requests++
	}
	slices.SortStableFunc(classes, func(a, b ClassCount) int { return cmp.Compare(b.Requests, a.Requests) })
	return slices.DeleteFunc(classes, func(c ClassCount) bool { return c.Requests == 0 })
}
