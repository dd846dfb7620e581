package engine

import (
	"encoding/json"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

// The files in testdata/v1 were written by the first release, and are never written again.
func firstRelease(t *testing.T, name string) string {
	t.Helper()
	return fixture(t, "v1/"+name)
}

func fixture(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func decoded[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

// wantKept fails unless now has all that old has, with the same values. It may have more keys.
func wantKept(t *testing.T, path string, old, now any) {
	t.Helper()
	switch old := old.(type) {
	case map[string]any:
		now, _ := now.(map[string]any)
		for key, value := range old {
			wantKept(t, path+"."+key, value, now[key])
		}
	case []any:
		now, _ := now.([]any)
		if len(now) != len(old) {
			t.Fatalf("%s has %d items, and had %d", path, len(now), len(old))
		}
		for i := range old {
			wantKept(t, path+"[]", old[i], now[i])
		}
	default:
		if old != now {
			t.Fatalf("%s is %v, and was %v", path, now, old)
		}
	}
}

func generic(t *testing.T, value any) any { return decoded[any](t, jsonOf(t, value)) }

// columnsOf returns a trace as the columns of a block.
func columnsOf(data *trace.Trace) map[string][]any {
	columns := map[string][]any{}
	add := func(names string, values ...any) {
		for i, name := range strings.Fields(names) {
			columns[name] = append(columns[name], values[i])
		}
	}
	for task := range data.Tasks() {
		add("jobs id response", len(data.Path(task)), data.ID(task), data.Response(task))
	}
	for _, counter := range data.Counters {
		add("counter", counter)
	}
	for _, l := range data.Leeways {
		add("earlier later log", l.Earlier, l.Later, l.Log)
	}
	for _, j := range data.Jobs {
		add("queue arrival departure", j.Queue, j.Arrival, j.Departure)
	}
	for _, c := range data.Calls {
		add("release critical visit caller", c.Release, c.Critical, c.Visit, c.Caller)
	}
	for _, l := range data.Labels {
		add("labels", l.Of)
	}
	return columns
}

// headerOf returns what was opened as the first line of its file.
func headerOf(opened *Trace, version int) map[string]any {
	type object = map[string]any
	data, f, q := opened.data, opened.Saved().Fit, opened.Saved().Predict
	var queues, counts, labels []object
	for _, queue := range data.Queues {
		queues = append(queues, object{"name": queue.Name, "tier": queue.Tier})
	}
	for _, c := range data.Counts {
		counts = append(counts, object{"start": c.Start, "tasks": c.Tasks})
	}
	for _, l := range data.Labels {
		labels = append(labels, object{"name": l.Name, "values": l.Values})
	}
	seed, _ := json.Marshal(f.Seed) // cannot fail
	return object{
		"format": "sojourn-analysis", "version": version,
		"input":    object{"format": opened.format, "skipped": opened.skipped, "warnings": opened.Inspect().Warnings, "notes": opened.Inspect().Notes, "zone": opened.zone},
		"fit":      object{"model": f.Model, "set": f.Set, "method": f.Method, "sampler": f.Sampler, "chains": f.Chains, "sweeps": f.Sweeps, "seed": string(seed)},
		"forecast": object{"load": q.Load, "rate": q.Rate, "change": q.Change, "target": q.Target},
		"trace":    object{"tasks": data.Tasks(), "queues": queues, "origin": data.Origin, "resolution": data.Resolution, "sample_rate": data.SampleRate, "counts": counts, "labels": labels},
	}
}

func TestTheFirstReleasesAnalysesOpenWhole(t *testing.T) {
	for _, name := range []string{"complete", "sample", "spans", "seconds"} {
		t.Run(name, func(t *testing.T) {
			file := firstRelease(t, name+".sojourn")
			opened := mustRead(t, file, ReadOptions{})
			saved, lines := opened.Saved(), strings.SplitN(unpacked(t, file), "\n", 3)
			wantKept(t, "header", decoded[any](t, lines[0]), generic(t, headerOf(opened, 1)))
			wantKept(t, "result", decoded[any](t, lines[1]), generic(t, saved.Result))
			wantKept(t, "block", decoded[any](t, lines[2]), generic(t, columnsOf(opened.data)))

			// A later sampler may draw otherwise, but from the same posterior.
			again := mustFit(t, opened, saved.Fit)
			for i, q := range saved.Result.Queues {
				if was, is := q.MeanService, again.Queues[i].MeanService; !(math.Abs(is.Mean-was.Mean) <= 2*was.SD+0.01*was.Mean) {
					t.Errorf("the mean service at %s is %+v, and was %+v", q.Name, is, was)
				}
			}
			if name == "sample" {
				if forecast := roughly(t, again, saved.Predict); !forecast.Stable || *forecast.Queues[2].Servers != 3 {
					t.Errorf("the saved question is answered with %+v", forecast)
				}
			}
		})
	}
}

func TestTheFirstReleasesModelOpensWhole(t *testing.T) {
	text := firstRelease(t, "model.json")
	old := decoded[struct{ Queues []map[string]any }](t, text)
	now := generic(t, mustModel(t, text)).(map[string]any)
	// The writer leaves out what a reader assumes.
	assumed := map[string]map[string]any{"lock": {"holds": false}, "db": {"holds": "auto", "pooled": false}}
	for i, queue := range now["queues"].([]any) {
		written := queue.(map[string]any)
		for key, value := range assumed[written["name"].(string)] {
			if written[key] == nil {
				written[key] = value
			}
		}
		wantKept(t, "queues[]", old.Queues[i], written)
	}
	routes := decoded[any](t, `{"start": {"edge": 1}, "edge": {"web1": 0.5, "web2": 0.5}, "web1": {"app": 0.75, "end": 0.25}, "web2": {"app": 0.75, "end": 0.25},
		"app": {"lock": 0.25, "db": 0.25, "end": 0.5}, "lock": {"app": 1}, "db": {"app": 1}}`)
	if len(now["queues"].([]any)) != len(old.Queues) || !reflect.DeepEqual(now["routes"], routes) {
		t.Errorf("the model is now %v", now)
	}
}

func TestTheFirstReleasesResultsDecodeWhole(t *testing.T) {
	type fitted struct {
		Result
		Requests []Request `json:"requests"`
	}
	for name, into := range map[string]any{
		"inspect": new(Inspection), "fit-complete": new(fitted), "fit-sample": new(Result), "predict": new(Forecast),
		"predict-bins": new(Forecast), "detect": new(Detection), "compare": new(Difference),
	} {
		text := firstRelease(t, name+".json")
		if err := json.Unmarshal([]byte(text), into); err != nil {
			t.Fatal(name, err)
		}
		wantKept(t, name, decoded[any](t, text), generic(t, into))
	}
}
