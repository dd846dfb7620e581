package partial

import (
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
)

func TestNarrowingKeepsTheLoadAroundEachFittedTask(t *testing.T) {
	const share, stay = 0.001, 0.01
	observed := oneQueue(simulate.Constant(2000, 0.1, random.New(1, 0)), stay)
	observed.SampleRate = share
	whole := build(t, observed, "ps")
	fitsAChain := !limit.ChainJobs.Passed(int(whole.ExpectedJobs())) // natively, but not in a browser
	if p, windows := whole.Narrow((*Network).ExpectedJobs, 3e6, 10); (p == whole) != fitsAChain || windows != nil {
		t.Error("a network within its budget must be narrowed only if a chain cannot hold it")
	}
	for budget, wantWindows := range map[float64]int{100_000: 0, 10_000: 10} {
		p, windows := whole.Narrow((*Network).ExpectedJobs, budget, 10)
		hidden, fitted := p.ExpectedTasks()
		if len(windows) != wantWindows || p.ExpectedJobs() > budget || int(fitted) != len(p.Jobs) || !p.Narrowed {
			t.Errorf("a budget of %v gave %v jobs, %v fitted, in %d windows", budget, p.ExpectedJobs(), fitted, len(windows))
		}
		if want := fitted * (warmResponses + 1) * stay * 0.1 / share; math.Abs(hidden/want-1) > 0.25 {
			t.Errorf("%v hidden tasks, want about %v", hidden, want)
		}
		for i, s := range p.Segments[1:] {
			if s.Start != p.Segments[i].End || s.End <= s.Start || s.Observed > 0 && s.Hidden == 0 {
				t.Fatalf("segment %+v follows %+v", s, p.Segments[i])
			}
		}
		for i, b := range p.Load.Bins {
			if was := whole.Segments[whole.Load.Bins[i].First]; p.Segments[b.First].Start != was.Start || p.Segments[b.End-1].End != was.End {
				t.Fatalf("load bin %d has moved", i)
			}
		}
	}
}

func TestAFeedDrawsTheHiddenJobsOfItsQueue(t *testing.T) {
	rng := random.New(2, 0)
	observed := oneQueue(simulate.Ramp(600, 0.5, 4, rng), 0.1)
	observed.SampleRate = 0.1
	arrivals, middle := build(t, observed, "ps").Feeds()[0].Draw(rng), observed.Entry(300)
	early := 0
	for i, arrival := range arrivals {
		if i > 0 && arrival < arrivals[i-1] {
			t.Fatal("the arrivals are not in order")
		}
		if arrival < middle {
			early++
		}
	}
	if math.Abs(float64(len(arrivals))/5400-1) > 0.07 || math.Abs(float64(early)/2700-1) > 0.1 {
		t.Errorf("%d arrivals, %d of them in the first half; want 5400 and 2700", len(arrivals), early)
	}
}

func TestAFewJobsWithNoDurationAreLeftOut(t *testing.T) {
	observed := oneQueue(simulate.Constant(100, 1, random.New(3, 0)), 0.1)
	observed.SampleRate, observed.Resolution = 0.5, 0.001
	observed.Jobs[7].Departure = observed.Jobs[7].Arrival
	if p := build(t, observed, "ps"); p.Impossible != 1 || !p.Jobs[7].Impossible {
		t.Errorf("%d are impossible", p.Impossible)
	}
	observed.Jobs[8].Departure = observed.Jobs[8].Arrival + 0.001
	if p := build(t, observed, "ps"); p.Impossible != 0 {
		t.Errorf("where a job took one tick, %d are impossible", p.Impossible)
	}
}
