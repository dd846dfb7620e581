package engine

import (
	"math"
	"reflect"
	"strings"
	"testing"
)

func TestAModelOfVersion2OpensWhole(t *testing.T) {
	text := fixture(t, "v2/model.json")
	m := mustModel(t, text)
	wantKept(t, "model", decoded[any](t, text), generic(t, m))

	// The keys keep their meanings too: who comes, where it goes, what it needs and whose turn it is.
	r := mustFit(t, mustSimulate(t, m, SimulateOptions{Rate: 8, Tasks: 4000, Seed: 1}).Trace(), FitOptions{Sweeps: 100})
	for name, want := range map[string]struct{ share, mean float64 }{"GET /items/{id}": {0.375, 0.05}, "GET /search": {0.25, 0.15}, "GET /export": {0.125, 1}} {
		class := classNamed(t, r, name)
		within(t, name+"'s share", float64(class.Requests)/4000, want.share, 0.15)
		within(t, name+"'s work", class.Service.Mean, want.mean, 0.06)
	}
	if static := classNamed(t, r, "static files"); static.Response.Mean > 0.002 {
		t.Errorf("static files take %v s", static.Response.Mean)
	}
	for _, q := range r.Queues {
		if q.Name == "app" && (len(q.Priority) == 0 || q.Priority[len(q.Priority)-1] != "GET /export") {
			t.Errorf("the priority is %q", q.Priority)
		}
	}
}

func TestAnalysesOfVersion2OpenWhole(t *testing.T) {
	for _, name := range []string{"site", "jobs"} {
		t.Run(name, func(t *testing.T) {
			file := fixture(t, "v2/"+name+".sojourn")
			opened := mustRead(t, file, ReadOptions{})
			lines := strings.SplitN(unpacked(t, file), "\n", 3)
			wantKept(t, "header", decoded[any](t, lines[0]), generic(t, headerOf(opened, 2)))
			wantKept(t, "result", decoded[any](t, lines[1]), generic(t, opened.Saved().Result))
			wantKept(t, "block", decoded[any](t, lines[2]), generic(t, columnsOf(opened.data)))

			was := opened.Saved().Result
			again := mustFit(t, opened, opened.Saved().Fit)
			if len(was.Classes) < 3 || poolOf(again) != poolOf(was) || !reflect.DeepEqual(again.Outcomes, was.Outcomes) {
				t.Errorf("it has %s and %v, and had %s and %v", poolOf(again), again.Outcomes, poolOf(was), was.Outcomes)
			}
			for _, class := range was.Classes {
				is := classNamed(t, again, class.Name)
				if is.Requests != class.Requests || !(math.Abs(is.Service.Mean-class.Service.Mean) <= 2*class.Service.SD+0.01*class.Service.Mean) {
					t.Errorf("%+v came back as %+v", class, is)
				}
			}
		})
	}
}
