package engine

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// nullLists returns the paths of the lists and maps that a value's JSON has as null.
func nullLists(path string, v reflect.Value) (paths []string) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if !v.IsNil() {
			return nullLists(path, v.Elem())
		}
	case reflect.Map, reflect.Slice:
		if v.IsNil() {
			return []string{path}
		}
		for _, item := range v.Seq2() {
			paths = append(paths, nullLists(path+"[]", item)...)
		}
	case reflect.Struct:
		for field, value := range v.Fields() {
			name, flags, _ := strings.Cut(field.Tag.Get("json"), ",")
			omitted := name == "-" || flags == "omitempty" && value.IsZero()
			if field.IsExported() && !omitted {
				paths = append(paths, nullLists(path+"."+name, value)...)
			}
		}
	default:
	}
	return slices.Compact(paths)
}

// wantWellFormed checks what holds of every result: no list is null, and the warnings are the notes' texts.
func wantWellFormed(t *testing.T, name string, result any) {
	t.Helper()
	if paths := nullLists(name, reflect.ValueOf(result)); paths != nil {
		t.Errorf("null in place of a list: %v", paths)
	}
	remarks := decoded[struct {
		Warnings []string
		Notes    []Note
	}](t, jsonOf(t, result))
	if !slices.EqualFunc(remarks.Warnings, remarks.Notes, func(text string, note Note) bool { return text == note.Text && note.Code != "" }) {
		t.Errorf("%s has the warnings %q and the notes %q", name, remarks.Warnings, remarks.Notes)
	}
}

const oneRequest = "arrival,departure\n1,2\n"

func TestEveryResultIsWellFormed(t *testing.T) {
	fits := kindsOfFit(t)
	fits["a clean log"] = fitText(t, plantedTable(plainRow), ReadOptions{}, FitOptions{})
	fits["one request"] = mustFit(t, mustRead(t, oneRequest, ReadOptions{}), FitOptions{})
	for kind, result := range fits {
		aliased, _ := result.WithAliases()
		wantWellFormed(t, kind+": inspection", result.detail.run.trace.Inspect())
		wantWellFormed(t, kind+": fit", result)
		wantWellFormed(t, kind+": aliased", aliased)
		wantWellFormed(t, kind+": detection", mustDetect(t.Context(), t, result, DetectOptions{}))
		wantWellFormed(t, kind+": forecast", roughly(t, result, PredictOptions{Rate: 0.01}))
	}

	sample, m := smallSample(t)
	run, err := NewRun(sample, FitOptions{Model: m})
	if err != nil {
		t.Fatal(err)
	}
	wantWellFormed(t, "before the first draw", run.Result())

	spans := fits["spans"]
	wantWellFormed(t, "unstable", roughly(t, fits["a clean log"], PredictOptions{Load: 100}))
	wantWellFormed(t, "schedule", roughly(t, spans, PredictOptions{Schedule: scheduleOf(10, 5, 0)}))
	wantWellFormed(t, "curve and sizing", mustPredict(t, spans, PredictOptions{Rate: 0.01, Curve: true, Target: "mean=1h"}))
	difference, err := Compare(t.Context(), spans, spans, CompareOptions{})
	if err != nil {
		t.Fatal(err)
	}
	wantWellFormed(t, "comparison", difference)
}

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
