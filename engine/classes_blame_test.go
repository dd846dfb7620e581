package engine

import (
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/site"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/internal/longtest"
)

// worstBlame returns the largest error in any class's share of the waiting caused.
func worstBlame(t *testing.T, r *Result, requests []site.Request) (worst float64) {
	t.Helper()
	blame := map[string]float64{}
	var waited float64
	for i, request := range requests {
		if request.Start > request.Arrival {
			waited += request.Start - request.Arrival
			for name, wait := range site.Behind(requests, i) {
				blame[name] += wait
			}
		}
	}
	for name, wait := range blame {
		worst = max(worst, math.Abs(classNamed(t, r, name).CausedWaitShare-wait/waited))
	}
	return worst
}

// randomSite has 2 to 6 endpoints and about 2,000 requests, at 1 to 12 servers that are 60% to 90% busy. One in four has a priority.
func randomSite(seed uint64) site.Site {
	rng := random.New(seed, 0)
	s := site.Site{Servers: []int{1 + rng.IntN(12)}}
	var rate, work float64
	ranks := 1 + rng.IntN(4)/3
	for i := range 2 + rng.IntN(5) {
		e := site.Endpoint{Name: "page" + string(rune('a'+i)), Mean: 0.02 * math.Pow(100, rng.Float64()), CV: 0.3 + 0.9*rng.Float64(), Rank: i % ranks}
		e.Rate = (0.2 + rng.Float64()) / math.Sqrt(e.Mean)
		s.Endpoints, rate, work = append(s.Endpoints, e), rate+e.Rate, work+e.Rate*e.Mean
	}
	load := (0.6 + 0.3*rng.Float64()) * float64(s.Servers[0]) / work
	for i := range s.Endpoints {
		s.Endpoints[i].Rate *= load
	}
	s.Seconds = 2000 / (rate * load)
	return s
}

func TestBlameOnRandomSites(t *testing.T) {
	longtest.Skip(t)
	var worst float64
	for seed := range uint64(*classSets) {
		s := randomSite(seed)
		requests := s.Run(seed)
		r := fitRequests(t, requests)
		miss := worstBlame(t, r, requests)
		if worst = max(worst, miss); miss > 0.05 {
			t.Errorf("site %d: blame is off by %.0f points, with %s for %+v", seed, 100*miss, poolOf(r), s)
		}
	}
	t.Logf("on %d sites, blame is off by at most %.1f points", *classSets, 100*worst)
}
