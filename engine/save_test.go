package engine

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/site"
	"github.com/sojourn/sojourn/internal/longtest"
)

func savedBytes(t testing.TB, r *Result, question PredictOptions) string {
	t.Helper()
	var file bytes.Buffer
	if err := r.Save(&file, question); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func unpacked(t testing.TB, file string) string {
	t.Helper()
	r, err := gzip.NewReader(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func jsonOf(t testing.TB, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// kindsOfFit returns a fit of each kind of trace, so that every column of the file is used.
func kindsOfFit(t testing.TB) map[string]*Result {
	sample, m := smallSample(t)
	var wholeSeconds, innerTimes strings.Builder
	for i := range 60 {
		fmt.Fprintf(&wholeSeconds, `10.9.8.7 - - [01/Feb/2026:10:00:%02d +0200] "GET /users/zelda?secret=%d HTTP/1.1" 200 5 "-" "Agent/9" rt=0.%03d ua="10.0.0.%d:80"`+"\n", i/2, i, 100+i*37%400, 1+i%2)
		fmt.Fprintf(&innerTimes, "id%d,web,%d.5,\nid%[1]d,db,,%[2]d.%d\n", i, i, 6+i%4)
	}
	counts := &File{"counts.csv", strings.NewReader("1700000000,30\n1700000020,30\n")}
	quick := FitOptions{Chains: 2, Sweeps: 40, Seed: 1<<63 + 1, Set: []string{"*.discipline=ps", "*.service=exponential"}}
	return map[string]*Result{
		"counters":      mustFit(t, sample, FitOptions{Model: m, Chains: 2, Sweeps: 40}),
		"spans":         mustFit(t, mustRead(t, fanOut(30), ReadOptions{}), FitOptions{}),
		"counts":        mustFit(t, mustRead(t, fanOut(30), ReadOptions{Counts: counts}), quick),
		"a sample rate": mustFit(t, mustRead(t, fanOut(30), ReadOptions{SampleRate: 0.5}), quick),
		"inner times":   mustFit(t, mustRead(t, "task,queue,arrival,departure\n"+innerTimes.String(), ReadOptions{}), quick),
		"whole seconds": mustFit(t, mustRead(t, wholeSeconds.String(), ReadOptions{}), quick),
	}
}

func TestASavedAnalysisReopensWhole(t *testing.T) {
	question := PredictOptions{Load: 2, Change: []string{"*.speed=2"}, Target: "p95=1s"}
	for kind, result := range kindsOfFit(t) {
		file := savedBytes(t, result, question)
		for _, form := range []string{file, unpacked(t, file)} {
			trace := mustRead(t, form, ReadOptions{})
			saved := trace.Saved()
			if question.Seed = saved.Fit.Seed; IsModel([]byte(form)) || !reflect.DeepEqual(saved.Predict, question) {
				t.Errorf("%s: %+v", kind, saved.Predict)
			}
			if want := jsonOf(t, result); jsonOf(t, saved.Result) != want || jsonOf(t, mustFit(t, trace, saved.Fit)) != want {
				t.Errorf("%s: the saved or the repeated result differs", kind)
			}
			if !reflect.DeepEqual(trace.Inspect(), result.detail.run.trace.Inspect()) {
				t.Errorf("%s: %+v", kind, trace.Inspect())
			}
		}
		for _, private := range []string{"10.9.8.7", "zelda", "secret", "Agent"} {
			if strings.Contains(unpacked(t, file), private) {
				t.Errorf("%s: the file holds %q", kind, private)
			}
		}
	}
}

func TestARunThatWasStoppedIsRepeatedUpToThere(t *testing.T) {
	trace, m := smallSample(t)
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	result, err := Fit(ctx, trace, FitOptions{Model: m, Progress: func(p Progress) {
		if p.Sweeps > 20 {
			stop()
		}
	}})
	if err != nil || result.Stop != StopInterrupted {
		t.Fatal(err, result)
	}
	reopened := mustRead(t, savedBytes(t, result, PredictOptions{}), ReadOptions{})
	if again := mustFit(t, reopened, reopened.Saved().Fit); jsonOf(t, again) != jsonOf(t, result) {
		t.Errorf("stopped by %s after %d sweeps, and then by %s after %d", result.Stop, result.Sweeps, again.Stop, again.Sweeps)
	}
}

func TestASavedAnalysisCanBeNarrowedOnItsOwnClock(t *testing.T) {
	file := savedBytes(t, kindsOfFit(t)["whole seconds"], PredictOptions{})
	trace := mustRead(t, file, ReadOptions{From: "2026-02-01T10:00:15"})
	if in := trace.Inspect(); in.Tasks < 28 || in.Tasks > 31 || in.Requests != 60 || trace.Saved().Result != nil {
		t.Errorf("%+v", in)
	}
}

func TestADamagedAnalysisIsRefused(t *testing.T) {
	file := savedBytes(t, kindsOfFit(t)["spans"], PredictOptions{})
	text := unpacked(t, file)
	for words, damaged := range map[string]string{
		"cut short":           file[:len(file)-30],
		"from a later":        strings.Replace(text, `"version":2`, `"version":3,"fit":7`, 1),
		"differ in length":    strings.Replace(text, `"queue":[0,`, `"queue":[`, 1),
		"unknown queue":       strings.Replace(text, `"queue":[0,`, `"queue":[9,`, 1),
		"form no tree":        strings.Replace(text, `"caller":[0,`, `"caller":[1,`, 1),
		"not a number of":     strings.Replace(text, `"arrival":[0,`, `"arrival":[1e300,`, 1),
		"after its last":      text + "{}",
		"a name of its own":   strings.Replace(text, `{"name":"ads"`, `{"name":"front"`, 1),
		"damaged: json: cann": strings.Replace(text, `"converged":true`, `"converged":3`, 1),
	} {
		_, err := Read([]File{{"a.sojourn", strings.NewReader(damaged)}}, ReadOptions{})
		if input, ok := errors.AsType[*InputError](err); !ok || input.File != "a.sojourn" || !strings.Contains(input.Cause, words) {
			t.Errorf("want %q: %v", words, err)
		}
	}
}

func FuzzSavedAnalysis(f *testing.F) {
	for _, result := range kindsOfFit(f) {
		result.Checks, result.Slowest, result.Timeline = nil, nil, Timeline{}
		f.Add(unpacked(f, savedBytes(f, result, PredictOptions{})))
	}
	f.Fuzz(func(t *testing.T, file string) {
		trace, err := Read([]File{{"a.sojourn", strings.NewReader(file)}}, ReadOptions{})
		if err != nil || trace.Inspect().SampleRate < 0.1 {
			return
		}
		if result, err := Fit(context.Background(), trace, FitOptions{Chains: 1, Sweeps: 4, Set: []string{"*.discipline=ps", "*.service=exponential"}}); err == nil {
			jsonOf(t, result)
		}
	})
}

func TestAliasesLeaveNoNameFromTheLog(t *testing.T) {
	for kind, result := range kindsOfFit(t) {
		aliased, aliases := result.WithAliases()
		var tables bytes.Buffer
		if err := errors.Join(aliased.WriteJobs(&tables), aliased.WriteDraws(&tables)); err != nil {
			t.Fatal(err)
		}
		file := savedBytes(t, aliased, PredictOptions{})
		all := jsonOf(t, []any{aliased, aliased.Model(), roughly(t, aliased, PredictOptions{})}) + tables.String() + unpacked(t, file)
		for _, name := range []string{"web", "db", "front", "search", "10.0.0", "upstream", "trace.csv", "id1", "000000000000001"} {
			if i := strings.Index(all, name); i >= 0 && (name[0] != '0' || all[i-1] == '"') {
				t.Errorf("%s: %q", kind, all[max(i-40, 0):i+len(name)])
			}
		}
		for i, q := range result.Queues {
			if got := aliased.Queues[i]; got.Name != aliases[q.Name] || got.Tier != aliases[q.Tier] || got.MeanWait != q.MeanWait {
				t.Errorf("%s: %+v became %+v", kind, q, got)
			}
		}
		reopened := mustRead(t, file, ReadOptions{})
		if jsonOf(t, mustFit(t, reopened, reopened.Saved().Fit).Queues) != jsonOf(t, aliased.Queues) {
			t.Errorf("%s: the aliased analysis is fitted differently", kind)
		}
	}
}

func TestASavedAnalysisKeepsItsClassesAndArrangement(t *testing.T) {
	longtest.Skip(t)
	for kind, s := range kindsOfMix() {
		s.Seconds = 80
		table := strings.ReplaceAll(site.Table(s.Run(3)).String(), "\n", ",200\n")
		table = strings.Replace(strings.Replace(table, ",200", ",outcome", 1), ",200", ",500", 3)
		result := mustFit(t, mustRead(t, table, ReadOptions{}), FitOptions{Sweeps: 40})
		if result.Outcomes["error"] != 3 || len(result.Classes) < 2 {
			t.Fatalf("%s: the outcomes are %v, and the classes %+v", kind, result.Outcomes, result.Classes)
		}
		file := savedBytes(t, result, PredictOptions{})
		reopened := mustRead(t, file, ReadOptions{})
		again := mustFit(t, reopened, reopened.Saved().Fit)
		all := func(r *Result) string {
			return jsonOf(t, []any{r, r.Model(), roughly(t, r, PredictOptions{Load: 0.8})})
		}
		if jsonOf(t, reopened.Saved().Result) != jsonOf(t, result) || all(again) != all(result) {
			t.Errorf("%s: the saved or the repeated result differs", kind)
		}
		if savedBytes(t, again, PredictOptions{}) != file {
			t.Errorf("%s: saving it again gives another file", kind)
		}
	}
}

func TestOnlyFilesWithClassesHaveTheSecondVersion(t *testing.T) {
	traces := tracesOfEachPath(t)
	for kind, version := range map[string]int{"exact, replicas": 1, "exact, with classes": 2} {
		result := mustFit(t, traces[kind], FitOptions{Sweeps: 10})
		header, _, _ := strings.Cut(unpacked(t, savedBytes(t, result, PredictOptions{})), "\n")
		if got := decoded[struct{ Version int }](t, header).Version; got != version || result.Model().File().Version != version {
			t.Errorf("%s: the analysis has version %d, and the model %d", kind, got, result.Model().File().Version)
		}
	}
}
