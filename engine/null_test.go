package engine

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

// wantNoNullList fails if an answer's JSON has null for a list or a map, which the module's types rule out.
func wantNoNullList(t *testing.T, path string, answer any) {
	t.Helper()
	value := reflect.Indirect(reflect.ValueOf(answer))
	switch value.Kind() {
	case reflect.Map, reflect.Slice:
		if value.IsNil() {
			t.Errorf("%s is null", path)
		}
		for key, item := range value.Seq2() {
			wantNoNullList(t, fmt.Sprintf("%s[%v]", path, key), item.Interface())
		}
	case reflect.Struct:
		for field, member := range value.Fields() {
			if omitted := strings.Contains(field.Tag.Get("json"), ",omit") && member.IsZero(); field.IsExported() && !omitted {
				wantNoNullList(t, path+"."+field.Name, member.Interface())
			}
		}
	}
}

func TestNoFitHasANullList(t *testing.T) {
	results := kindsOfFit(t)
	results["one request"] = mustFit(t, mustRead(t, "arrival,departure\n1,2\n", ReadOptions{}), FitOptions{})
	for name, result := range results {
		wantWellFormed(t, name, result)
		aliased, _ := result.WithAliases()
		wantWellFormed(t, name+" with aliases", aliased)
		reopened := mustRead(t, savedBytes(t, result, PredictOptions{}), ReadOptions{})
		wantWellFormed(t, name+" inspected", reopened.Inspect())
		wantWellFormed(t, name+" searched", mustDetect(t.Context(), t, result, DetectOptions{
			Progress: func(_ float64, sofar *Detection) { wantWellFormed(t, name+" being searched", sofar) },
		}))
	}
}

func TestNoRunHasANullListOnItsWay(t *testing.T) {
	trace, model := smallSample(t)
	run, err := NewRun(trace, FitOptions{Model: model, Chains: 1, Sweeps: 60})
	if err != nil {
		t.Fatal(err)
	}
	chain, err := NewChain(run.Plan(), 0)
	for err == nil && !run.Done() {
		wantWellFormed(t, fmt.Sprint("after ", run.Progress().Sweeps, " sweeps"), run.Result())
		err = run.Add(chain.Next())
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestNoForecastOrDifferenceHasANullList(t *testing.T) {
	longtest.Skip(t)
	result := kindsOfFit(t)["counters"]
	for name, question := range map[string]PredictOptions{
		"as recorded":          {},
		"past capacity":        {Load: 10, Curve: true},
		"a target that is met": {Target: "mean=100s"},
		"an impossible target": {Target: "mean=1ms"},
		"a schedule":           {Schedule: scheduleOf(20, 10, 0, 10)},
	} {
		question.Progress = func(_ float64, sofar *Forecast) { wantWellFormed(t, name+", early", sofar) }
		wantWellFormed(t, name, mustPredict(t, result, question))
	}
	difference, err := Compare(t.Context(), result, result, CompareOptions{})
	if err != nil {
		t.Fatal(err)
	}
	wantWellFormed(t, "no difference", difference)
}
