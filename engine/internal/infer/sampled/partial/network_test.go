package partial

import (
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// oneQueue returns a trace of one job per task, each staying for the given time.
func oneQueue(entries []float64, stay float64) *trace.Trace {
	t := &trace.Trace{Queues: []trace.Queue{{Name: "q", Tier: "q"}}, Starts: []int32{0}}
	for i, entry := range entries {
		t.Jobs, t.Starts = append(t.Jobs, trace.Job{Arrival: entry, Departure: entry + stay}), append(t.Starts, int32(i+1))
	}
	return t
}

func build(t *testing.T, observed *trace.Trace, discipline string) *Network {
	t.Helper()
	m, err := model.ForTrace(observed, nil, []string{"q.discipline=" + discipline, "q.servers=1", "q.service=exponential"})
	if err != nil {
		t.Fatal(err)
	}
	p, err := Build(observed, m)
	if err != nil {
		t.Fatal(err)
	}
	for i, s := range p.Segments {
		if !(s.End > s.Start && s.Hidden >= 0) || i > 0 && s.Start != p.Segments[i-1].End {
			t.Fatalf("segment %d does not adjoin, or is empty: %+v", i, p.Segments)
		}
	}
	if _, n := p.ExpectedTasks(); int(n) != observed.Tasks() {
		t.Fatalf("the segments hold %v of %d observed tasks", n, observed.Tasks())
	}
	return p
}

func TestACounterFixesTheHiddenTasksBetweenObservedOnes(t *testing.T) {
	observed := oneQueue([]float64{2, 3, 7}, 1)
	observed.Counters = []int64{3, 4, 9}
	p := build(t, observed, "ps")
	want := []Segment{{Start: 0, End: 2, Hidden: 2}, {Start: 2, End: 3, Observed: 1}, {Start: 3, End: 7, Hidden: 4, Observed: 1}}
	if last := p.Segments[len(p.Segments)-1]; !slices.Equal(p.Segments[:3], want) || p.Hidden != 6 || last.Tally != Poisson || last.End != 8 {
		t.Errorf("%d hidden in %+v", p.Hidden, p.Segments)
	}

	observed.Counters = []int64{1e12 + 3, 1e12 + 4, 1e12 + 9}
	if p = build(t, observed, "ps"); p.Hidden != 4 || p.Segments[0].Tally != Poisson || p.Segments[0].Hidden > 100 {
		t.Errorf("with a counter that had long been running, %d hidden in %+v", p.Hidden, p.Segments)
	}
}

func TestCountsLeaveOutTheObservedTasks(t *testing.T) {
	observed := oneQueue([]float64{1, 5, 12, 15, 25}, 1)
	observed.Counts = []trace.Interval{{Start: 0, Tasks: 7}, {Start: 10, Tasks: 102}, {Start: 20, Tasks: 1}}
	p := build(t, observed, "ps")
	want := []Segment{
		{Start: 0, End: 10, Hidden: 5, Observed: 2},
		{Start: 10, End: 20, Tally: Counted, Hidden: 100, Count: 100, Slack: 1.5, Observed: 2},
		{Start: 20, End: 30, Observed: 1},
	}
	if !slices.Equal(p.Segments, want) || p.Hidden != 105 {
		t.Errorf("%d hidden in %+v", p.Hidden, p.Segments)
	}
}

func TestASamplingRateFollowsTheLoadAndSkipsPauses(t *testing.T) {
	rng := random.New(1, 0)
	steady, ramp := simulate.Constant(800, 2, rng), simulate.Ramp(800, 0.2, 8, rng)
	paused := slices.Clone(steady)
	for i := 400; i < len(paused); i++ {
		paused[i] += 7200
	}
	var steps []float64
	for _, entries := range [][]float64{steady, ramp, paused} {
		observed := oneQueue(entries, 0.1)
		observed.SampleRate = 0.2
		p := build(t, observed, "ps")
		if hidden, _ := p.ExpectedTasks(); p.Hidden != 3200 || math.Abs(hidden/3200-1) > 0.02 {
			t.Errorf("%d hidden tasks, and %v in the segments", p.Hidden, hidden)
		}
		for _, s := range p.Segments {
			if s.End-s.Start > 1000 && s.Hidden > 0 {
				t.Errorf("tasks enter during the pause: %+v", s)
			}
		}
		steps = append(steps, p.Load.Step)
	}
	if steps[1] <= steps[0] {
		t.Errorf("the load's step is %v when steady and %v on a ramp", steps[0], steps[1])
	}
}

func TestTiesArePartedInAPossibleOrder(t *testing.T) {
	observed := oneQueue([]float64{5, 5, 5, 6, 6}, 0)
	observed.Jobs[0].Departure, observed.Jobs[1].Departure, observed.SampleRate = 6, 6, 0.5
	p := build(t, observed, "fcfs")
	for i, j := range p.Jobs {
		original := observed.Jobs[j.Source]
		if j.Departure <= j.Arrival || math.Abs(j.Arrival-original.Arrival)+math.Abs(j.Departure-original.Departure) > 1e-8 ||
			i > 0 && (j.Arrival <= p.Jobs[i-1].Arrival || j.Departure <= p.Jobs[i-1].Departure) {
			t.Fatalf("job %d of %+v", i, p.Jobs)
		}
	}
}

func TestAnOvertakerIsCountedAsImpossible(t *testing.T) {
	observed := oneQueue([]float64{0, 1, 10}, 3)
	observed.Jobs[1].Departure, observed.SampleRate = 2, 0.5
	if fcfs, ps := build(t, observed, "fcfs"), build(t, observed, "ps"); fcfs.Impossible != 1 || ps.Impossible != 0 {
		t.Errorf("%d impossible under FCFS and %d under PS", fcfs.Impossible, ps.Impossible)
	}
}

func TestTheGuessInvertsTheMM1Formula(t *testing.T) {
	if got := ServiceBehind(0.1/(1-0.8), 8, 1); math.Abs(got-0.1) > 1e-9 {
		t.Errorf("got %v, want 0.1", got)
	}
}
