package network

import (
	"fmt"
	"math"
	"testing"
)

// loop sends tasks to a, then to b, and from there a fifth of them back.
func loop(t *testing.T) *Network {
	t.Helper()
	n := new(Network)
	if err := Decode([]byte(`{"queues": [{"name": "a", "discipline": "fcfs", "mean": 1}, {"name": "b", "discipline": "ps", "mean": 1}],
		"routes": {"start": ["a"], "a": ["b"], "b": {"a": 0.2, "end": 0.8}}}`), n); err != nil {
		t.Fatal(err)
	}
	return n
}

func TestEditsKeepTheRoutesWhole(t *testing.T) {
	for _, c := range []struct {
		change      func(*Network) error
		routes      string
		jobsPerTask float64
	}{
		{func(n *Network) error { return n.Rename(0, "z") }, "map[b:map[end:0.8 z:0.2] start:map[z:1] z:map[b:1]]", 2.5},
		{func(n *Network) error { n.Append(); return nil }, "map[a:map[b:1] b:map[a:0.2 queue2:0.8] queue2:map[end:1] start:map[a:1]]", 3.5},
		{func(n *Network) error { n.Replicate(0); return nil }, "map[a:map[b:1] a2:map[b:1] b:map[a:0.1 a2:0.1 end:0.8] start:map[a:0.5 a2:0.5]]", 2.5},
		{func(n *Network) error { return n.Remove(0) }, "map[b:map[end:1] start:map[b:1]]", 1},
		{func(n *Network) error { return n.Remove(1) }, "map[a:map[a:0.2 end:0.8] start:map[a:1]]", 1.25},
		{func(n *Network) error { return n.SetShare("b", "b", 0.5) }, "map[a:map[b:1] b:map[a:0.1 b:0.5 end:0.4] start:map[a:1]]", 3.75},
	} {
		original := loop(t)
		n, err := original.Edited(c.change)
		if err != nil {
			t.Fatalf("%s: %v", c.routes, err)
		}
		if fmt.Sprint(n.Routes) != c.routes || math.Abs(n.JobsPerTask()-c.jobsPerTask) > 1e-9 {
			t.Errorf("got %v with %v jobs a task, want %s with %v", n.Routes, n.JobsPerTask(), c.routes, c.jobsPerTask)
		}
		if fmt.Sprint(original) != fmt.Sprint(loop(t)) {
			t.Errorf("the original became %v", original)
		}
	}
}

func TestAnEditThatWouldBreakTheNetworkIsRefused(t *testing.T) {
	for name, change := range map[string]func(*Network) error{
		"a name that is taken": func(n *Network) error { return n.Rename(0, End) },
		"no way on":            func(n *Network) error { return n.SetShare("a", "b", 0) },
		"no way to the end":    func(n *Network) error { return n.SetShare("b", End, 0) },
		"no queue":             func(n *Network) error { _ = n.Remove(0); return n.Remove(0) },
	} {
		if _, err := loop(t).Edited(change); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
