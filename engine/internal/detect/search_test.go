package detect

import (
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/planted"
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/pace"
	"github.com/sojourn/sojourn/engine/internal/posterior"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
	"github.com/sojourn/sojourn/internal/longtest"
)

func named(t testing.TB, name string) planted.Case {
	t.Helper()
	cases := planted.Cases()
	i := slices.IndexFunc(cases, func(c planted.Case) bool { return c.Name == name })
	if i < 0 {
		t.Fatalf("no case %q", name)
	}
	return cases[i]
}

// fitted states a case's structure, which saves most of the time.
func fitted(t testing.TB, c planted.Case, data *trace.Trace) *posterior.Posterior {
	t.Helper()
	p, err := planted.Fit(data, c.Structure()...)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestScoresAreStandardNormalIfNothingIsHidden(t *testing.T) {
	for i, name := range []string{
		"lognormal, cv 1", "ramp, with work growing by half", "least connections", "pools of 3", "processor sharing", "a logged database",
	} {
		c, sets := named(t, name), 20
		var sum, squares, n float64
		for set := range sets {
			s := Screen(fitted(t, c, c.Draw(1000, random.New(uint64(set), i))), nil, pace.Pace{})
			for _, g := range s.Groups {
				if len(g.Queues) == 2 {
					for _, b := range g.blocking {
						sum, squares, n = sum+b.z(), squares+b.z()*b.z(), n+1
					}
				}
			}
		}
		if mean, variance := sum/n, squares/n; n != float64(20*sets) || math.Abs(mean) > 0.25 || math.Abs(variance-1) > 0.3 {
			t.Errorf("%s: %v scores with mean %.2f and variance %.2f", name, n, mean, variance)
		}
	}
}

func TestLongTracesGiveExactlyTheGroups(t *testing.T) {
	for i, name := range []string{
		"pair", "pair, servers held", "pair, pools of 3", "three queues", "whole tier", "two pairs, 75% busy",
		"an unlogged queue each, at two", "an unlogged delay after every queue",
	} {
		c := named(t, name)
		var got [][]int
		for _, g := range Screen(fitted(t, c, c.Draw(12_000, random.New(1, i))), nil, pace.Pace{}).Found {
			if got = append(got, g.Queues); len(c.Shared()) > 0 && g.Held != c.Stages[0].Held {
				t.Errorf("%s: held is %v", name, g.Held)
			}
		}
		if !c.Exactly(got) {
			t.Errorf("%s: found %v, want %v", name, got, c.Shared())
		}
	}
}

func manyQueues(t testing.TB, tasks int) *posterior.Posterior {
	c := planted.Paper(nil, 0)
	c.Means = slices.Repeat([]float64{25}, 50)
	c.Stages = []planted.Stage{{Behind: []int{7, 20, 21, 40}, Mean: 8, Kind: discipline.FCFS}}
	rng := random.New(1, 0)
	return fitted(t, c, c.Run(simulate.Constant(tasks, 1, rng), rng))
}

func TestAnExcerptOfManyQueues(t *testing.T) {
	longtest.Skip(t)
	s := Screen(manyQueues(t, 70_000), nil, pace.Pace{})
	if s.Share > 0.9 || len(s.Found) != 1 || !slices.Equal(s.Found[0].Queues, []int{7, 20, 21, 40}) {
		t.Errorf("searched %v of the trace, and found %+v", s.Share, s.Found)
	}
}

func BenchmarkMillionJobs(b *testing.B) {
	p := manyQueues(b, 1_000_000)
	for b.Loop() {
		Screen(p, nil, pace.Pace{})
	}
}

func TestSharesOfTheLevelAddUpToOneAtMost(t *testing.T) {
	const n = 8
	s := &Search{excerpt: &excerpt{stations: make([]*station, n)}, pairs: n * (n - 1) / 2, wholeTiers: [][]int{{0, 1, 2}, {3, 4, 5, 6, 7}}}
	total := 0.0
	for set := range 1 << n {
		var members []int
		for i := range n {
			if set>>i&1 == 1 {
				members = append(members, i)
			}
		}
		if len(members) > 1 {
			total += math.Exp(s.logShare(members))
		}
	}
	if total > 1 || total < 0.9 {
		t.Errorf("the shares add up to %v", total)
	}
}
