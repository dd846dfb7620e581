package saved

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// sample has two tasks, the second of which calls a database, and every column that counts allow.
func sample() *trace.Trace {
	return &trace.Trace{
		Queues: []trace.Queue{{Name: "web1", Tier: "web"}, {Name: "db", Tier: "data"}},
		Jobs: []trace.Job{
			{Arrival: 0.1, Departure: 1.0 / 3},
			{Arrival: 1, Departure: 1.25},
			{Arrival: 1.25, Departure: 2.000000001, Queue: 1},
		},
		Starts:     []int32{0, 1, 3},
		IDs:        []string{"a\"\n", "é"},
		Origin:     1_700_000_000,
		Resolution: 1e-9,
		Calls: []trace.Call{
			{Release: 0.5, Critical: 1, Visit: 1},
			{Release: 2.5, Critical: 1, Visit: 1},
			{Release: 2.25, Critical: 0.3, Visit: 2, Caller: 1},
		},
		Responses: []float64{0.4, 1.5},
		Leeways:   []trace.Leeway{{Earlier: 0.1, Later: 0.9, Log: 1}, {}},
		Counts:    []trace.Interval{{Start: 0, Tasks: 5}, {Start: 1, Tasks: 7}},
		Labels:    []trace.Label{{Name: "outcome", Values: []string{"", "error"}, Of: []int32{1, 0}}},
	}
}

// chain has so many tasks, each of two jobs with an unobserved time between them.
func chain(tasks int) *trace.Trace {
	t := &trace.Trace{Queues: sample().Queues, Starts: []int32{0}}
	t.Labels = []trace.Label{{Name: "class", Values: []string{"", "a", "b"}}}
	for i := range tasks {
		t.Jobs = append(t.Jobs,
			trace.Job{Arrival: float64(i), Departure: math.NaN()},
			trace.Job{Arrival: math.NaN(), Departure: float64(i) + 0.5, Queue: 1})
		t.Starts = append(t.Starts, int32(len(t.Jobs)))
		t.Counters = append(t.Counters, int64(3*i+1))
		t.Labels[0].Of = append(t.Labels[0].Of, int32(i%3))
	}
	return t
}

func analysisOf(t *trace.Trace) *Analysis {
	a := &Analysis{
		Trace:  t,
		Result: json.RawMessage(`{"converged":true}`),
		Input:  Input{Format: "otlp", Skipped: map[string]int{"unreadable": 2}, Zone: -3600e9},
		Fit: Fit{
			Model: json.RawMessage(`{"queues":[]}`), Set: []string{"db.servers=2"}, Method: "em", Sampler: "slice",
			Chains: 3, Sweeps: 40, Seed: math.MaxUint64,
		},
		Forecast: Forecast{Load: 1.5, Rate: 20, Change: []string{"db.speed=2"}, Target: "p95=1s"},
	}
	a.Input.SetNotes([]fault.Note{{Code: "some_code", Text: "A warning.", Option: "unit"}})
	return a
}

// textOf returns the unpacked file.
func textOf(t *testing.T, a *Analysis) string {
	t.Helper()
	var file bytes.Buffer
	if err := a.Write(&file); err != nil {
		t.Fatal(err)
	}
	unpacked, err := gzip.NewReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(unpacked)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// unsetFields returns the fields that are zero in every one of some structs.
func unsetFields(structs ...any) (names []string) {
	for field := range reflect.TypeOf(structs[0]).Fields() {
		set := false
		for _, s := range structs {
			set = set || !reflect.ValueOf(s).FieldByIndex(field.Index).IsZero()
		}
		if !set {
			names = append(names, field.Name)
		}
	}
	return names
}

func TestEveryFieldComesBack(t *testing.T) {
	withRate := sample()
	withRate.Counts = nil
	withRate.SampleRate = 0.25
	severalBlocks := chain(blockJobs + 1)
	for name, data := range map[string]*trace.Trace{"counts": sample(), "a sample rate": withRate, "several blocks": severalBlocks} {
		want := analysisOf(data)
		text := textOf(t, want)
		got, err := Read(strings.NewReader(text))
		if err != nil || !IsHead([]byte(text)) {
			t.Fatalf("%s: %v", name, err)
		}
		// Printed, since NaN equals nothing.
		if fmt.Sprintf("%#v", *got.Trace) != fmt.Sprintf("%#v", *data) {
			t.Errorf("%s: the trace changed", name)
		}
		got.Trace = data
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}

	// A new field fails here until the examples, and so the file, have it.
	a := analysisOf(sample())
	for _, structs := range [][]any{{*a}, {a.Input}, {a.Fit}, {a.Forecast}, {*sample(), *withRate, *severalBlocks}} {
		if unset := unsetFields(structs...); len(unset) > 0 {
			t.Errorf("no example of %T sets %v", structs[0], unset)
		}
	}
}

func TestAFileWithNoNotesGivesItsWarnings(t *testing.T) {
	in := Input{Warnings: []string{"A warning."}}
	if notes := in.AllNotes(); len(notes) != 1 || notes[0].Text != "A warning." {
		t.Errorf("got %+v", notes)
	}
}

func TestWhatAnEditorOrALaterReleaseMayAddIsIgnored(t *testing.T) {
	text := textOf(t, analysisOf(sample()))
	for name, changed := range map[string]string{
		"blank lines":      strings.ReplaceAll(text, "\n", "\r\n\r\n"),
		"no last line end": strings.TrimSuffix(text, "\n"),
		"new keys":         strings.NewReplacer(`"fit":{`, `"new":1,"fit":{"new":[],`, `{"jobs":`, `{"new":[1,2],"jobs":`).Replace(text),
	} {
		a, err := Read(strings.NewReader(changed))
		if err != nil || changed == text || textOf(t, a) != text {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAFileThatIsCutAnywhereSaysSo(t *testing.T) {
	text := strings.TrimSpace(textOf(t, analysisOf(sample())))
	for end := range len(text) {
		if _, err := Read(strings.NewReader(text[:end])); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("cut after %q: %v", text[:end], err)
		}
	}
}

func TestDamageIsRefusedByName(t *testing.T) {
	text := textOf(t, analysisOf(sample()))
	for _, c := range []struct{ from, to, want string }{
		{`"version":1`, `"version":3,"fit":"of another shape"`, "version 3, from a later release"},
		{`"chains":3`, `"chains":"3"`, "damaged: json"},
		{`{"converged":true}`, `{converged}`, "damaged: invalid character"},
		{`"name":"db"`, `"name":"web1"`, "a name of its own"},
		{`"tier":"data"`, `"tier":""`, "or a tier"},
		{`"origin":1700000000`, `"origin":17000000000`, "clock is out of range"},
		{`"tasks":2`, `"tasks":3`, "cut short"},
		{`"tasks":2`, `"tasks":1`, "after its last request"},
		{`"caller":[0,0,1]}`, `"caller":[0,0,1]}` + "\n{}", "after its last request"},
		{`"jobs":[1,2]`, `"jobs":[1,1]`, "differ in length"},
		{`"visit":[1,1,2]`, `"visit":[1,1]`, "differ in length"},
		{`"later":[0.9,0]`, `"later":[0.9]`, "differ in length"},
		{`"arrival":[0.1,`, `"arrival":["0.1",`, "not a number of seconds"},
		{`"arrival":[0.1,`, `"arrival":[1e10,`, "not a number of seconds"},
		{`,"é"]`, `]`, "only some tasks have an id"},
		{`"queue":[0,0,1]`, `"queue":[0,0,2]`, "unknown queue"},
		{`"labels":[[1,0]]`, `"labels":[]`, "one column for each label"},
		{`"labels":[[1,0]]`, `"labels":[[1]]`, "differ in length"},
		{`"labels":[[1,0]]`, `"labels":[[2,0]]`, "label"},
		{`"values":["",`, `"values":["x",`, "values of a label"},
		{`"values":["",`, `"values":["","",`, "values of a label"},
		{`"labels":[{`, `"labels":[` + strings.Repeat(`{},`, 32) + "{", "too many labels"},
		{`"labels":[{`, `"labels":[{"name":"class","values":[` + strings.Repeat(`"",`, 20_000) + `""]},{`, "too many classes"},
		{`"set":[`, `"set":[` + strings.Repeat(`"",`, 100_000), "more warnings, facts and changes"},
	} {
		_, err := Read(strings.NewReader(strings.Replace(text, c.from, c.to, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("with %.40s for %s: got %v, want %q", c.to, c.from, err, c.want)
		}
	}
}

func TestEachLimitAllowsItsMostAndNoMore(t *testing.T) {
	text := textOf(t, analysisOf(sample()))
	head, _, _ := strings.Cut(text, "\n")
	for name, c := range map[string]struct {
		limit *limit.Limit
		most  int
	}{
		"jobs":      {&limit.Jobs, 3},
		"spans":     {&limit.Spans, 1},
		"queues":    {&limit.Queues, 2},
		"name":      {&limit.Name, len("web1")},
		"ids":       {&limit.Names, len(strings.Join(sample().IDs, ""))},
		"intervals": {&limit.Intervals, 2},
		"count":     {&limit.Count, 7},
		"line":      {&limit.SavedLine, len(head) + 1},
		"objects":   {&limit.Objects, strings.Count(head, "{")},
	} {
		t.Run(name, func(t *testing.T) {
			t.Cleanup(c.limit.Lower(int64(c.most)))
			if _, err := Read(strings.NewReader(text)); err != nil {
				t.Errorf("at the limit: %v", err)
			}
			t.Cleanup(c.limit.Lower(int64(c.most - 1)))
			_, err := Read(strings.NewReader(text))
			if refusal, ok := errors.AsType[*fault.Input](err); !ok || *refusal != *c.limit.Refusal(float64(c.most)) {
				t.Errorf("past the limit: %v", err)
			}
		})
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestAFailedWriteIsReported(t *testing.T) {
	if err := analysisOf(sample()).Write(fullDisk{}); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}
