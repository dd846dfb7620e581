package trace

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

// fullTrace returns three tasks of two, one and three jobs, with every field set.
func fullTrace() *Trace {
	return &Trace{
		Queues: []Queue{{"web", "web"}, {"db", "db"}},
		Jobs:   []Job{{0, 1, 0}, {1, 2, 1}, {3, 4, 0}, {5, 6, 0}, {6, 7, 1}, {7, 8, 0}},
		Starts: []int32{0, 2, 3, 6},
		IDs:    []string{"a", "b", "c"},
		Labels: []Label{{Name: "class", Values: []string{"", "GET /", "POST /"}, Of: []int32{2, 0, 1}}},
		Origin: 1000, Resolution: 0.001,
		Calls:     []Call{{Release: 2}, {Release: 1.9}, {Release: 4}, {Release: 8}, {Release: 7}, {Release: 8}},
		Responses: []float64{2, 1, 3},
		Leeways:   []Leeway{{Log: 1}, {Log: 2}, {Log: 3}},
		Counters:  []int64{1, 4, 9},
		Counts:    []Interval{{0, 5}, {4, 4}}, SampleRate: 0.3,
	}
}

func TestSelectKeepsEveryColumnOfTheChosenTasks(t *testing.T) {
	all := fullTrace()
	for field, value := range reflect.ValueOf(*all).Fields() {
		if value.IsZero() {
			t.Errorf("the test lacks the field %s, which Select and Renamed may have to handle", field.Name)
		}
	}
	want := fullTrace()
	want.Jobs = slices.Delete(want.Jobs, 2, 3)
	want.Calls = slices.Delete(want.Calls, 2, 3)
	want.Starts = []int32{0, 2, 5}
	want.IDs = []string{"a", "c"}
	want.Labels[0].Of = []int32{2, 1}
	want.Responses = []float64{2, 3}
	want.Leeways = []Leeway{{Log: 1}, {Log: 3}}
	want.Counters = []int64{1, 9}
	if got := all.Select(all.Where(func(task int) bool { return len(all.Path(task)) > 1 })); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	if none := all.Select(all.Where(func(int) bool { return false })); none.Tasks() != 0 || len(none.Jobs) != 0 {
		t.Errorf("got %+v", none)
	}
}

func TestSelectAddsNoColumnAndNamedKeepsRanks(t *testing.T) {
	full := fullTrace()
	bare := &Trace{Queues: full.Queues, Jobs: full.Jobs, Starts: full.Starts}
	want := &Trace{Queues: full.Queues, Jobs: full.Path(2), Starts: []int32{0, 3}}
	if got := bare.Select([]int32{2}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
	if id := bare.Named().Select([]int32{2}).ID(0); id != "3" || bare.IDs != nil {
		t.Errorf("the third task is called %q, and the source has the ids %q", id, bare.IDs)
	}
}

func TestAWindowKeepsLabelsAndLeavesItsSourceAlone(t *testing.T) {
	all := fullTrace()
	w := all.Window(3, 6)
	if w.Tasks() != 2 || w.Label("class").Value(0) != "" || w.Label("class").Value(1) != "GET /" || !slices.Equal(w.Counters, []int64{1, 6}) {
		t.Errorf("got %+v", w)
	}
	if !reflect.DeepEqual(all, fullTrace()) {
		t.Errorf("the source became %+v", all)
	}
}

func TestRenamedChangesOnlyText(t *testing.T) {
	all := fullTrace()
	aliases := []Queue{{"A", "A"}, {"B", "B"}, {"unvisited", "unvisited"}}
	want := fullTrace()
	want.Queues = aliases[:2]
	want.IDs = nil
	for i, value := range want.Labels[0].Values {
		want.Labels[0].Values[i] = strings.ToLower(value)
	}
	all.Labels = append(all.Labels, NewLabel("user", all.Tasks()))
	got := all.Renamed(aliases, strings.ToLower)
	all.Labels = all.Labels[:1]
	if !reflect.DeepEqual(got, want) || !reflect.DeepEqual(all, fullTrace()) {
		t.Errorf("got %+v from %+v", got, all)
	}
}

func TestWithoutTakesATasksHiddenOnesAndItsLabelsAlong(t *testing.T) {
	all := &Trace{
		Queues: []Queue{{"a", "a"}, {"b", "b"}}, Jobs: []Job{{0, 1, 0}, {1, 2, 1}, {2, 3, 0}}, Starts: []int32{0, 1, 2, 3}, Counters: []int64{4, 10, 13},
		Labels: []Label{{ClassLabel, []string{"", "late", "gone", "early"}, []int32{3, 2, 1}}, {OutcomeLabel, []string{"", Error}, []int32{0, 1, 0}}},
	}
	got := all.Without(func(task int) bool { return task == 1 })
	got.TidyLabels()
	want := &Trace{
		Queues: all.Queues[:1], Jobs: []Job{{0, 1, 0}, {2, 3, 0}}, Starts: []int32{0, 1, 2}, Counters: []int64{4, 7},
		Labels: []Label{{ClassLabel, []string{"", "early", "late"}, []int32{1, 2}}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}
