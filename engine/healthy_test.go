package engine

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/internal/longtest"
)

var (
	healthySeed    = flag.Uint64("healthy.seed", 1, "the seed of the healthy systems")
	healthySystems = flag.Int("healthy.systems", 100, "how many healthy systems to fit")
)

// healthyModel draws 1 to 3 tiers of 1 to 4 equal replicas, which are at most 60% busy
// when one task enters per second.
func healthyModel(rng *rand.Rand) string {
	var queues, routes []string
	previous := []string{`"start"`}
	for tier := range 1 + rng.IntN(3) {
		discipline := []string{"fcfs", "fcfs", "fcfs", "ps", "rss", "delay"}[rng.IntN(6)]
		servers, replicas := []int{1, 1, 2, 4, 8}[rng.IntN(5)], []int{1, 1, 2, 4}[rng.IntN(4)]
		if discipline == "rss" {
			servers = 1
		}
		service := []string{
			`"exponential"`, fmt.Sprintf(`"gamma", "cv": %f`, 0.2+rng.Float64()),
			fmt.Sprintf(`"lognormal", "cv": %f`, 0.3+1.2*rng.Float64()), fmt.Sprintf(`"mixture", "cv": %f`, 1+rng.Float64()),
		}[rng.IntN(4)]
		mean := min(0.15+0.5*rng.Float64(), 0.6) * float64(servers*replicas)
		var names []string
		for replica := range replicas {
			names = append(names, fmt.Sprintf(`"t%d-%d"`, tier, replica))
			queues = append(queues, fmt.Sprintf(`{"name": %s, "tier": "t%d", "discipline": %q, "servers": %d, "service": %s, "mean": %f}`,
				names[replica], tier, discipline, servers, service, mean))
		}
		for _, from := range previous {
			routes = append(routes, from+": ["+strings.Join(names, ", ")+"]")
		}
		previous = names
	}
	for _, from := range previous {
		routes = append(routes, from+`: ["end"]`)
	}
	return `{"queues": [` + strings.Join(queues, ",\n") + `], "routes": {` + strings.Join(routes, ", ") + "}}"
}

func TestFewHealthySystemsGetAFinding(t *testing.T) {
	longtest.Skip(t)
	var alarms, calledHealthy int
	for i := range *healthySystems {
		rng := random.New(*healthySeed, i)
		m := mustModel(t, healthyModel(rng))
		load := SimulateOptions{Rate: 1, Tasks: int(200 * math.Pow(25, rng.Float64())), Seed: rng.Uint64()}
		if rng.IntN(3) == 0 {
			load.Rate, load.EndRate = 0.5, 1
		}
		opts := FitOptions{Chains: 1, Sweeps: 200}
		if i%8 == 0 {
			load.Tasks, load.Observe = min(load.Tasks, 1200), 0.2+0.3*rng.Float64()
			opts = FitOptions{Model: m, Chains: 2, Sweeps: 160}
		}
		result := mustFit(t, mustSimulate(t, m, load).Trace(), opts)
		if len(result.Findings) > 0 {
			alarms++
			t.Logf("system %d (%+v): %s", i, result.Tasks, result.Findings[0].Text)
		} else if strings.Contains(result.Summary[0], "looks healthy") {
			calledHealthy++
		}
	}
	t.Logf("of %d systems, %d got a finding and %d were called healthy", *healthySystems, alarms, calledHealthy)
	if 100*alarms > 5**healthySystems || 100*calledHealthy < 60**healthySystems {
		t.Error("want at most 5% with a finding, and at least 60% called healthy")
	}
}
