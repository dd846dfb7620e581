package trace

import (
	"math"
	"testing"
)

func TestCheck(t *testing.T) {
	nan := math.NaN()
	valid := func() *Trace {
		return &Trace{
			Queues:   []Queue{{"a", "a"}},
			Jobs:     []Job{{1, nan, 0}, {nan, 3, 0}, {2, 4, 0}},
			Starts:   []int32{0, 2, 3},
			Counters: []int64{2, 5},

			Calls:     []Call{{Release: nan, Critical: 1}, {Release: 3, Critical: 1}, {Release: 5, Critical: 0.5}},
			Responses: []float64{2, 3},
		}
	}
	if err := valid().Check(); err != nil {
		t.Fatal(err)
	}
	for name, damage := range map[string]func(*Trace){
		"no tasks":           func(t *Trace) { t.Starts = nil },
		"empty task":         func(t *Trace) { t.Starts[1] = 0 },
		"stray job":          func(t *Trace) { t.Jobs = append(t.Jobs, Job{}) },
		"unknown queue":      func(t *Trace) { t.Jobs[2].Queue = 1 },
		"out of order":       func(t *Trace) { t.Jobs[2].Arrival = 0 },
		"no exit":            func(t *Trace) { t.Jobs[2].Departure = nan },
		"infinite time":      func(t *Trace) { t.Jobs[2].Departure = math.Inf(1) },
		"exit before entry":  func(t *Trace) { t.Jobs[1].Departure = 0.5 },
		"hidden on one side": func(t *Trace) { t.Jobs[0].Departure = 2 },
		"counter falls":      func(t *Trace) { t.Counters[1] = 2 },
		"too few ids":        func(t *Trace) { t.IDs = []string{"x"} },
		"too few calls":      func(t *Trace) { t.Calls = t.Calls[:2] },
		"no responses":       func(t *Trace) { t.Responses = nil },
		"unknown response":   func(t *Trace) { t.Responses[0] = nan },
		"early release":      func(t *Trace) { t.Calls[2].Release = 3 },
		"share above one":    func(t *Trace) { t.Calls[2].Critical = 1.5 },
		"two samplings":      func(t *Trace) { t.SampleRate = 0.5 },
		"unordered counts":   func(t *Trace) { t.Counters, t.Counts = nil, []Interval{{1, 1}, {0, 1}} },
	} {
		trace := valid()
		if damage(trace); trace.Check() == nil {
			t.Errorf("%s: passed the check", name)
		}
	}
}

func TestExitIsTheLatestDeparture(t *testing.T) {
	parallel := Trace{Jobs: []Job{{1, 9, 0}, {2, 3, 0}}, Starts: []int32{0, 2}}
	if _, last := parallel.Span(); parallel.Exit(0) != 9 || last != 9 {
		t.Errorf("exit %v and end of span %v, want 9", parallel.Exit(0), last)
	}
}
