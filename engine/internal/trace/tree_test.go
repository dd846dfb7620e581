package trace

import (
	"slices"
	"testing"
)

func TestAPathIsReadAsNestedCalls(t *testing.T) {
	// web calls db, then cache, and answers.
	data := &Trace{Starts: []int32{0, 5}, Jobs: []Job{{0, 1, 0}, {1, 2, 1}, {2, 3, 0}, {3, 4, 2}, {4, 5, 0}}}
	var tree Tree
	tree.Load(data, 0)
	want := []Visit{{0, 0, NoCaller, 5}, {1, 1, 0, 2}, {2, 3, 0, 4}}
	if !slices.Equal(tree.Visits, want) || !slices.Equal(tree.VisitOf, []int32{0, 1, 0, 2, 0}) {
		t.Errorf("%+v", tree)
	}
}

func TestSpansKeepTheirOwnTree(t *testing.T) {
	// Two calls at once, and work that no one waits for.
	data := &Trace{
		Starts: []int32{0, 4}, Jobs: []Job{{0, 1, 0}, {1, 3, 1}, {1, 2, 2}, {2, 9, 1}},
		Calls: []Call{{Release: 3, Visit: 1}, {Release: 3, Visit: 4, Caller: 1}, {Release: 2, Visit: 2, Caller: 1}, {Release: 9, Visit: 3}},
	}
	var tree Tree
	tree.Load(data, 0)
	if want := []Visit{{0, 0, NoCaller, 3}, {1, 1, 0, 3}, {2, 2, 0, 2}, {1, 3, NoCaller, 9}}; !slices.Equal(tree.Visits, want) {
		t.Errorf("%+v", tree)
	}
}

func TestAVisitIsReleasedWhenTheLastOfItsCallsEnds(t *testing.T) {
	var tree Tree
	tree.LoadPath([]Job{{0, 1, 0}, {1, 9, 1}, {1, 3, 2}})
	for v, want := range []float64{9, 9, 3} {
		if got := tree.Visits[v].Release; got != want {
			t.Errorf("visit %d is released at %v, want %v", v, got, want)
		}
	}
}
