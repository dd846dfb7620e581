package engine_test

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

const (
	loneQueueModel = `{"queues": [{"name": "db", "discipline": "fcfs", "mean": 0.05}]}`
	tandemModel    = `{"queues": [
		{"name": "web", "discipline": "ps", "mean": 0.02},
		{"name": "spare", "discipline": "delay", "mean": 1},
		{"name": "=db, main", "discipline": "rss", "mean": 0.05}],
		"routes": {"start": ["web"], "web": ["=db, main"], "=db, main": ["end"], "spare": ["end"]}}`
)

func simulateFile(t *testing.T, file string, opts engine.SimulateOptions) (*engine.Simulation, error) {
	t.Helper()
	m, err := engine.ParseModel("model.json", []byte(file))
	if err != nil {
		t.Fatal(err)
	}
	return engine.Simulate(m, opts)
}

func simulateTables(t *testing.T, file string, opts engine.SimulateOptions) (table, truth string) {
	t.Helper()
	s, err := simulateFile(t, file, opts)
	if err != nil {
		t.Fatal(err)
	}
	var tableText, truthText strings.Builder
	if err := errors.Join(s.Trace().WriteTable(&tableText), s.WriteTruth(&truthText)); err != nil {
		t.Fatal(err)
	}
	return tableText.String(), truthText.String()
}

func scheduleFile(text string) *engine.File {
	return &engine.File{Name: "schedule.csv", Reader: strings.NewReader(text)}
}

func TestSimulatedSampleIsPartOfItsTruth(t *testing.T) {
	opts := engine.SimulateOptions{Rate: 2, EndRate: 15, Tasks: 200, Seed: 1}
	whole, wholeTruth := simulateTables(t, tandemModel, opts)
	opts.Observe = 0.3
	sample, truth := simulateTables(t, tandemModel, opts)
	if truth != wholeTruth || !strings.HasPrefix(truth, "task,queue,arrival,departure,wait,service\n1,web,") || strings.Count(truth, "\n") != 401 {
		t.Fatalf("the truth is\n%s", truth)
	}
	if !strings.HasPrefix(whole, "task,queue,arrival,departure\n") || strings.Count(whole, "\n") != 401 {
		t.Errorf("the whole trace is\n%s", whole)
	}
	header, rows, _ := strings.Cut(sample, "\n")
	if header != "task,queue,arrival,departure,counter" || len(rows) == 0 || len(rows) > len(whole)/2 {
		t.Errorf("the sample is\n%s", sample)
	}
	for row := range strings.Lines(rows) {
		if !strings.Contains(truth, "\n"+row[:strings.LastIndex(row, ",")+1]) {
			t.Errorf("the truth lacks %q", row)
		}
	}
	if _, err := engine.Read([]engine.File{{Name: "sample.csv", Reader: strings.NewReader(sample)}}, engine.ReadOptions{}); err != nil {
		t.Error(err)
	}
	opts.Seed++
	if _, other := simulateTables(t, tandemModel, opts); other == truth {
		t.Error("another seed gave the same tasks")
	}
}

func TestSimulateKeepsTheClockOfItsSchedule(t *testing.T) {
	table, _ := simulateTables(t, loneQueueModel, engine.SimulateOptions{Schedule: scheduleFile("start,requests\n1800000000,3\n1800000001,2\n")})
	if strings.Count(table, "\n") != 6 || strings.Count(table, ",db,1800000000.") != 3 || strings.Count(table, ",db,1800000001.") != 2 {
		t.Errorf("the trace is\n%s", table)
	}
}

func TestSimulateNamesWhatIsLacking(t *testing.T) {
	for want, queues := range map[string]string{
		`"a" needs a "discipline"`:        `{"name": "a", "mean": 1}`,
		`"a" needs a number of "servers"`: `{"name": "a", "discipline": "ps", "servers": "auto", "mean": 1}`,
		`"a" needs a "service"`:           `{"name": "a", "discipline": "ps", "service": "auto", "mean": 1}`,
		`"a" needs a "mean" service time`: `{"name": "a", "discipline": "ps"}`,
		`"a" needs a "mean" from`:         `{"name": "a", "discipline": "ps", "mean": 1e300}`,
		`"a" needs a "cv" for its gamma`:  `{"name": "a", "discipline": "ps", "service": "gamma", "mean": 1}`,
		`"a" needs a "cv" from`:           `{"name": "a", "discipline": "ps", "service": "lognormal", "mean": 1, "cv": 1e200}`,
		`2 queues needs "routes"`:         `{"name": "a", "discipline": "ps", "mean": 1}, {"name": "b", "discipline": "ps", "mean": 1}`,
	} {
		_, err := simulateFile(t, `{"queues": [`+queues+`]}`, engine.SimulateOptions{Rate: 1, Tasks: 1})
		if input := new(engine.InputError); !errors.As(err, &input) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %s", err, want)
		}
	}
	for want, text := range map[string]string{"no requests": "0,0\n1,0\n", "more jobs than can be simulated": "0,900000000\n1,0\n", "at least two rows": "0,5\n"} {
		_, err := simulateFile(t, loneQueueModel, engine.SimulateOptions{Schedule: scheduleFile(text)})
		if input := new(engine.InputError); !errors.As(err, &input) || input.File != "schedule.csv" || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %s", err, want)
		}
	}
}

func TestSimulateRejectsBadOptions(t *testing.T) {
	for want, opts := range map[string]engine.SimulateOptions{
		"the rate must":     {Tasks: 5},
		"not NaN":           {Rate: math.NaN(), Tasks: 5},
		"not +Inf":          {Rate: math.Inf(1), Tasks: 5},
		"the end rate must": {Rate: 1, EndRate: -1, Tasks: 5},
		"number of tasks":   {Rate: 1},
		"can be simulated":  {Rate: 100, Tasks: 2_000_000_000},
		"30 years":          {Rate: 1e-300, Tasks: 5},
		"observed fraction": {Rate: 1, Tasks: 5, Observe: 1.5},
		"none of the 5":     {Rate: 1, Tasks: 5, Observe: 1e-12},
		"takes the place":   {Rate: 1, Schedule: scheduleFile("0,1\n1,1\n")},
	} {
		_, err := simulateFile(t, loneQueueModel, opts)
		if option := new(engine.OptionError); !errors.As(err, &option) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an option error with %q", err, want)
		}
	}
}

func TestAFitRecoversWhatWasSimulatedInGo(t *testing.T) {
	file := engine.ModelFile{
		Queues: []engine.ModelQueue{
			{Name: "app", Discipline: "fcfs", Servers: 3, Holds: "true", Mean: 0.02, Calls: []string{"db", "cache"}},
			{Name: "db", Discipline: "fcfs", Servers: 2, Mean: 0.1},
			{Name: "cache", Discipline: "delay", Mean: 0.08},
		},
		Routes: map[string]engine.ModelWays{"start": {"app": 1}, "app": {"end": 1}},
	}
	m, err := engine.NewModel(file)
	if err != nil {
		t.Fatal(err)
	}
	s, err := engine.Simulate(m, engine.SimulateOptions{Rate: 12, Tasks: 3000, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	var table bytes.Buffer
	if err := s.Trace().WriteTable(&table); err != nil {
		t.Fatal(err)
	}
	read, err := engine.Read([]engine.File{{Name: "trace.csv", Reader: &table}}, engine.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	for name, trace := range map[string]*engine.Trace{"in memory": s.Trace(), "from its table": read} {
		r, err := engine.Fit(t.Context(), trace, engine.FitOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range file.Queues[:2] {
			fitted := r.Model().File().Queues
			got := fitted[slices.IndexFunc(fitted, func(q engine.ModelQueue) bool { return q.Name == want.Name })]
			if got.Discipline != want.Discipline || got.Servers != want.Servers || got.Holds != want.Holds || math.Abs(got.Mean/want.Mean-1) > 0.1 {
				t.Errorf("%s: got %+v, want %+v", name, got, want)
			}
		}
	}
	r, err := engine.Fit(t.Context(), s.Trace(), engine.FitOptions{Model: m})
	if err != nil || !slices.ContainsFunc(r.Notes, func(n engine.Note) bool {
		return n.Code == "unused_fact" && strings.Contains(n.Text, "routes and calls")
	}) {
		t.Errorf("with the model stated: %v, %+v", err, r)
	}
}

func TestNewModelChecksWhatJSONCannotHold(t *testing.T) {
	for want, q := range map[string]engine.ModelQueue{
		"mean must be above 0, not NaN": {Mean: math.NaN()},
		"cv must be above 0, not +Inf":  {CV: math.Inf(1)},
		"servers is auto or a whole":    {Servers: -2},
		"holds is true, false or auto":  {Holds: "yes"},
	} {
		q.Name = "a"
		_, err := engine.NewModel(engine.ModelFile{Queues: []engine.ModelQueue{q}})
		if input, ok := errors.AsType[*engine.InputError](err); !ok || input.Code != "bad_model" || !strings.Contains(input.Cause, want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestSimulateNamesADeadlock(t *testing.T) {
	_, err := simulateFile(t, `{"queues": [{"name": "a", "discipline": "fcfs", "holds": true, "mean": 1}, {"name": "b", "discipline": "fcfs", "holds": true, "mean": 1}],
		"routes": {"start": ["a", "b"], "a": ["b", "end"], "b": ["a", "end"]}}`, engine.SimulateOptions{Rate: 1, Tasks: 500})
	if input, ok := errors.AsType[*engine.InputError](err); !ok || input.Code != "deadlock" {
		t.Errorf("got %v", err)
	}
}
