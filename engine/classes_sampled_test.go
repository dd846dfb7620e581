package engine

import (
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/site"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/internal/longtest"
)

var classSweeps = flag.Int("class-sweeps", 400, "sweeps of the fits to samples of sites")

func fitSampleOf(t *testing.T, requests []site.Request, share float64, facts ...string) *Result {
	t.Helper()
	rng := random.New(1, 0)
	sample := slices.DeleteFunc(slices.Clone(requests), func(site.Request) bool { return rng.Float64() > share })
	return mustFit(t, mustRead(t, site.Table(sample).String(), ReadOptions{SampleRate: share}), FitOptions{Set: facts, Chains: 2, Sweeps: *classSweeps})
}

func TestASampleNamesTheCauseOfWaiting(t *testing.T) {
	longtest.Skip(t)
	s := shop(site.Endpoint{Name: "ping", Rate: 2, Mean: 2e-4, CV: 0.5, Pool: site.NoPool})
	requests := s.Run(1)
	r := fitSampleOf(t, requests, 0.3)
	if poolOf(r) != "app fcfs 3" || slices.Contains(causesOf(r), "model") || !classNamed(t, r, "ping").Direct {
		t.Errorf("got %s, with %v and %+v", poolOf(r), causesOf(r), r.Classes)
	}
	for _, e := range s.Endpoints[:3] {
		c := classNamed(t, r, e.Name)
		if within(t, e.Name+"'s work", c.Service.Mean, e.Mean, 0.2); math.Abs(c.Service.Mean+c.Wait.Mean-c.Response.Mean) > 1e-6 {
			t.Errorf("its work and wait do not add up: %+v", c)
		}
	}
	// Short chains name the cause. Its share settles only once they have swapped many hidden searches for exports.
	miss := worstBlame(t, r, requests)
	if t.Logf("blame is off by %.0f points", 100*miss); causesOf(r)[0] != "class export" || *classSweeps >= 4000 && miss > 0.05 {
		t.Errorf("the findings are %v", causesOf(r))
	}
}

func TestOnASampleAMixIsNoSlowdownAndNoSlowReplica(t *testing.T) {
	longtest.Skip(t)
	changing := shop()
	changing.Servers, changing.Seconds, changing.Change = []int{6}, 160, 80
	changing.Endpoints[0].LaterRate, changing.Endpoints[1].LaterRate = 0.3, 3
	if causes := causesOf(fitSampleOf(t, changing.Run(1), 0.4, "app.discipline=fcfs", "app.servers=6")); causes != nil {
		t.Errorf("with more searches later: %v", causes)
	}
	pools := []string{"*.discipline=fcfs", "*.servers=4"}
	if causes := causesOf(fitSampleOf(t, replicas(6, 1).Run(1), 0.4, pools...)); causes != nil {
		t.Errorf("with more searches at one replica: %v", causes)
	}
	if r := fitSampleOf(t, replicas(0.1, 1.6).Run(1), 0.4, pools...); !slices.Equal(causesOf(r), []string{"replica"}) || r.Findings[0].Queue != "web2" {
		t.Errorf("with slower work at one replica: %+v", r.Findings)
	}
}
