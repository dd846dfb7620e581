package engine

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

// wantWellFormed checks what holds of every result: no list is null, and the warnings are the notes' texts.
func wantWellFormed(t *testing.T, name string, result any) {
	t.Helper()
	wantNoNullList(t, name, result)
	remarks := decoded[struct {
		Warnings []string
		Notes    []Note
	}](t, jsonOf(t, result))
	if !slices.EqualFunc(remarks.Warnings, remarks.Notes, func(text string, note Note) bool { return text == note.Text && note.Code != "" }) {
		t.Errorf("%s has the warnings %q and the notes %q", name, remarks.Warnings, remarks.Notes)
	}
}

const oneRequest = "arrival,departure\n1,2\n"

func TestAForecastWithNothingToWarnOfHasEmptyLists(t *testing.T) {
	log := mustSimulate(t, onePool(t, "fcfs", 1, 0.5), SimulateOptions{Rate: 1, Tasks: 500, Seed: 1}).Trace()
	text := jsonOf(t, mustPredict(t, mustFit(t, log, FitOptions{}), PredictOptions{}))
	if !strings.Contains(text, `"warnings":[],"notes":[]`) {
		t.Errorf("got %s", text)
	}
}

func TestASavedAnalysisKeepsItsCodes(t *testing.T) {
	trace, err := Read([]File{{"a.csv", strings.NewReader(oneRequest)}, {"empty.csv", strings.NewReader("")}}, ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	notes := trace.Inspect().Notes
	file := unpacked(t, savedBytes(t, mustFit(t, trace, FitOptions{}), PredictOptions{}))
	if got := mustRead(t, file, ReadOptions{}).Inspect().Notes; len(notes) == 0 || !slices.Equal(got, notes) {
		t.Errorf("saved %q, and opened %q", notes, got)
	}
	line, _, _ := strings.Cut(file, "\n")
	header := decoded[struct {
		Version int
		Input   struct{ Warnings []string }
	}](t, line)
	if header.Version != 1 || !slices.Equal(header.Input.Warnings, trace.Inspect().Warnings) {
		t.Errorf("the first release would read %+v", header)
	}
}

func TestTheFirstReleasesWarningsBecomeNotes(t *testing.T) {
	var warnings int
	for _, name := range []string{"complete", "sample", "spans", "seconds"} {
		opened := mustRead(t, firstRelease(t, name+".sojourn"), ReadOptions{})
		wantWellFormed(t, name, opened.Inspect())
		wantWellFormed(t, name, opened.Saved().Result)
		warnings += len(opened.Saved().Result.Warnings)
	}
	if warnings == 0 {
		t.Error("no fixture has a warning")
	}
	notes := firstReleaseNotes(&Result{Warnings: []string{"Mind.", "How many?"}, Questions: []Question{{Text: "How many?"}}})
	if want := []Note{{Code: "uncoded", Text: "Mind."}, {Code: "question", Text: "How many?", Option: "set"}}; !slices.Equal(notes, want) {
		t.Errorf("got %q", notes)
	}
}

func TestErrorsHaveACodeAndAnOption(t *testing.T) {
	trace := mustRead(t, oneRequest, ReadOptions{})
	result := mustFit(t, trace, FitOptions{})
	failure := func(_ any, err error) error { return err }
	fit := func(opts FitOptions) error { return failure(Fit(t.Context(), trace, opts)) }
	predict := func(opts PredictOptions) error { return failure(Predict(t.Context(), result, opts)) }
	for want, err := range map[string]error{
		"option bad_value method":      fit(FitOptions{Method: "guess"}),
		"option limit chains":          fit(FitOptions{Chains: 1000}),
		"option limit sweeps":          fit(FitOptions{Sweeps: 1e9}),
		"option bad_value set":         fit(FitOptions{Set: []string{"servers"}}),
		"option unknown_queue set":     fit(FitOptions{Set: []string{"x.servers=2"}}),
		"input conflict set":           fit(FitOptions{Set: []string{"*.discipline=rss", "*.servers=2"}}),
		"input model_mismatch model":   fit(FitOptions{Model: mustModel(t, `{"queues": [{"name": "x"}]}`)}),
		"input bad_model model":        failure(ParseModel("m.json", []byte("{"))),
		"input later_format model":     failure(ParseModel("m.json", []byte(`{"version": 99}`))),
		"input limit model":            failure(ParseModel("m.json", []byte(strings.Repeat("[", 20_000)))),
		"input incomplete_model model": failure(Simulate(mustModel(t, `{"queues": [{"name": "x"}]}`), SimulateOptions{Rate: 1, Tasks: 1})),
		"input no_load rate":           predict(PredictOptions{Load: 2}),
		"option conflict load":         predict(PredictOptions{Load: 2, Rate: 2}),
		"option bad_value change":      predict(PredictOptions{Change: []string{"speed"}}),
		"option unknown_queue change":  predict(PredictOptions{Rate: 1, Change: []string{"x.speed=2"}}),
		"input no_requests schedule":   predict(PredictOptions{Schedule: scheduleOf(10, 0, 0)}),
		"option unknown_queue group":   failure(Detect(t.Context(), result, DetectOptions{Group: []string{"x"}})),
		"input unknown_request ":       failure(result.Request("x")),
	} {
		var got string
		if e, ok := errors.AsType[*InputError](err); ok {
			got = "input " + e.Code + " " + e.Option
		} else if e, ok := errors.AsType[*OptionError](err); ok {
			got = "option " + e.Code + " " + e.Option
		}
		if got != want {
			t.Errorf("%v: got %q, want %q", err, got, want)
		}
	}
}
