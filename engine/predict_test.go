package engine

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func says(sentences []string, words string) bool {
	return slices.ContainsFunc(sentences, func(s string) bool { return strings.Contains(s, words) })
}

func ExamplePredict() {
	model, _ := ParseModel("model.json", []byte(`{"queues": [{"name": "db", "discipline": "fcfs", "mean": 0.1}]}`))
	simulation, _ := Simulate(model, SimulateOptions{Rate: 4, Tasks: 2000})
	result, _ := Fit(context.Background(), simulation.Trace(), FitOptions{})
	forecast, _ := Predict(context.Background(), result, PredictOptions{Load: 3})
	fmt.Println(forecast.Stable, forecast.Bottleneck, math.Round(forecast.Capacity.Mean))
	// Output: false db 10
}

func TestPastCapacityThereIsAProbabilityAndNoNumber(t *testing.T) {
	result := textbooks[0].fit(t, 1000, 1)
	capacity := roughly(t, result, PredictOptions{}).Capacity
	for rate, want := range map[float64]float64{capacity.Low: 0.05, capacity.High: 0.95, 2 * capacity.High: 1} {
		f := roughly(t, result, PredictOptions{Rate: rate})
		if math.Abs(f.UnstableProbability-want) > 0.01 || f.Stable != (want < 0.5) || (f.Response == nil) == f.Stable || !says(f.Summary, "likely") {
			t.Errorf("at %v: %+v", rate, f)
		}
	}
}

func TestAPoolThatNeverFilledOnlyBoundsTheCapacity(t *testing.T) {
	trace := mustSimulate(t, onePool(t, "fcfs", 40, 0.2), SimulateOptions{Rate: 10, Tasks: 2000, Seed: 1}).Trace()
	result := mustFit(t, trace, FitOptions{})
	least := result.Queues[0].ServersAtLeast
	f := roughly(t, result, PredictOptions{Load: 8})
	if least == 0 || f.Queues[0].ServersAtLeast != least || !says(f.Summary, "only bounded from below") || !says(f.Summary, "rests on a guess") {
		t.Fatalf("%+v", f)
	}
	if f.CapacityAtLeast > 5.2*float64(least) || f.Capacity.Low > 200 || f.Capacity.High < 200 || f.UnstableProbability < 0.05 || !f.Stable {
		t.Errorf("at least %d servers of 40: %+v, %+v", least, f, f.Capacity)
	}
	stated := roughly(t, result, PredictOptions{Load: 8, Change: []string{"app.servers=40"}})
	if within(t, "the capacity of 40", stated.Capacity.Mean, 200, 0.05); stated.CapacityAtLeast != 0 || stated.UnstableProbability != 0 {
		t.Errorf("%+v", stated)
	}
	unlimited := roughly(t, mustFit(t, trace, FitOptions{Set: []string{"app.discipline=delay"}}), PredictOptions{Load: 100})
	if within(t, "a delay's response", unlimited.Response.Mean.Mean, 0.2, 0.05); unlimited.Capacity != nil {
		t.Errorf("%+v", unlimited)
	}
}

func TestChangesMatchClosedForms(t *testing.T) {
	result := textbooks[0].fit(t, 50_000, 2)
	// Every second arrival of a Poisson stream makes an E2/M/1 queue, whose root is known.
	root := (1 + 2.4 - math.Sqrt(1+4*1.2)) / 2
	for change, want := range map[string]float64{
		"app.speed=2":                            0.05 / 0.4,
		"*.servers=2":                            0.1 + erlangC(2, 0.6)*0.05/0.4,
		"app.servers=+2 app.servers=-1":          0.1 + erlangC(2, 0.6)*0.05/0.4,
		"app.replicas=2":                         0.1 / 0.4,
		"app.replicas=+2 app+2.replicas=0":       0.1 / 0.4,
		"app.replicas=2 app.balance=round-robin": 0.1 / (1 - root),
	} {
		f := roughly(t, result, PredictOptions{Rate: 12, Change: strings.Fields(change)})
		within(t, change, f.Response.Mean.Mean, want, 0.06)
	}
}

func TestBadQuestionsAreRefusedByName(t *testing.T) {
	result := textbooks[0].fit(t, 500, 1)
	schedule := func(text string) *File { return &File{"plan.csv", strings.NewReader(text)} }
	for words, opts := range map[string]PredictOptions{
		"only one of":       {Load: 2, Rate: 3},
		"not -1":            {Load: -1},
		"not NaN":           {Rate: math.NaN()},
		"no queue or tier":  {Change: []string{"db.servers=2"}},
		"NAME.KEY=VALUE":    {Change: []string{"servers"}},
		"the key is one of": {Change: []string{"app.size=2"}},
		`not "0"`:           {Change: []string{"app.servers=0"}},
		"with no server":    {Change: []string{"app.servers=-1"}},
		"would have 0":      {Change: []string{"app.replicas=0"}},
		"speed is a factor": {Change: []string{"app.speed=inf"}},
		"such as p95=500ms": {Target: "p90=1s"},
		"under way at once": {Rate: 1e7, Change: []string{"app.servers=100000", "app.replicas=20"}},
		"has no requests":   {Schedule: schedule("0,0\n5,0\n")},
		"plan.csv":          {Schedule: schedule("0,1\n5,many\n")},
	} {
		if _, err := Predict(context.Background(), result, opts); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("want %q: %v", words, err)
		}
	}
	lone := mustFit(t, mustRead(t, "arrival,departure\n1.5,2.25\n", ReadOptions{}), FitOptions{})
	if _, err := Predict(context.Background(), lone, PredictOptions{}); !errors.As(err, new(*InputError)) {
		t.Errorf("one request has no load: %v", err)
	}
}

func TestSizingFindsTheFewestServersAndWhere(t *testing.T) {
	m := mustModel(t, `{"queues": [{"name": "web", "discipline": "fcfs", "servers": 4, "mean": 0.02}, {"name": "db", "discipline": "fcfs", "servers": 2, "mean": 0.1}],
		"routes": {"start": ["web"], "web": ["db"], "db": ["end"]}}`)
	result := mustFit(t, mustSimulate(t, m, SimulateOptions{Rate: 10, Tasks: 20_000, Seed: 1}).Trace(), FitOptions{Model: m})
	// At 40 a second the mean is 0.175 s with five servers at db, 0.134 s with six, and 0.12 s with no waiting.
	for target, added := range map[string]int{"mean=150ms": 4, "mean=0.1": -1} {
		s := mustPredict(t, result, PredictOptions{Rate: 40, Target: target}).Sizing
		switch {
		case added < 0:
			if within(t, "the mean with no waiting", s.Response.Mean, 0.12, 0.03); s.Met || s.Added != 0 {
				t.Errorf("%s: %+v", target, s)
			}
		case !s.Met || !slices.Equal(s.Additions, []Addition{{"db", added, 2 + added}}) || s.Response.Mean > s.Seconds:
			t.Errorf("%s: %+v", target, s)
		}
	}
}

func TestAForecastDependsOnItsSeedAndNotOnCores(t *testing.T) {
	trace, m := smallSample(t)
	result := mustFit(t, trace, FitOptions{Model: m, Sweeps: 200, Chains: 2})
	forecast := func(cores int, seed uint64) *Forecast {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return roughly(t, result, PredictOptions{Seed: seed})
	}
	first := forecast(1, 1)
	if !reflect.DeepEqual(first, forecast(3, 1)) || reflect.DeepEqual(first, forecast(1, 2)) {
		t.Error("only the seed may change a forecast")
	}
	if _, err := json.Marshal(first); err != nil || first.Refined || !says(first.Warnings, "stopped early") || !says(first.Warnings, "A sample shows") {
		t.Errorf("%v: %+v", err, first)
	}
	if r := first.Response.Mean; first.Recorded.Mean < 0.8*r.Low || first.Recorded.Mean > 1.2*r.High {
		t.Errorf("the sample's mean is %v, and the forecast at its load %+v", first.Recorded.Mean, r)
	}
}

func TestTheCurveRisesThroughTheObservedPoints(t *testing.T) {
	curve := earlyAnswer(t, textbooks[0].fit(t, 20_000, 1), PredictOptions{Curve: true}, 2).Curve
	for _, point := range curve.Points[:8] {
		within(t, fmt.Sprint("the mean at ", point.Rate), point.Response.Mean.Mean, textbooks[0].response(point.Rate/10), 0.15)
	}
	for _, o := range curve.Observed {
		if math.Abs(o.Rate-4) > 0.6 || math.Abs(o.Response.Mean-0.167) > 0.05 {
			t.Errorf("%+v", o)
		}
	}
}
