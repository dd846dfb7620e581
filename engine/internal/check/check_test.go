package check

import (
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/fitted"
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/engine/internal/simulate"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func pool(facts string) string { return `{"queues": [{"name": "app", ` + facts + `}]}` }

func checksOf(t *testing.T, recorded *trace.Trace, facts ...string) []Check {
	t.Helper()
	p, _ := fitted.Fit(t, recorded, facts...)
	levels, byClass := FindLevels(p)
	checks, _ := Run(p, levels, byClass, false, 1)
	if len(checks) == 0 {
		t.Fatal("nothing was checked")
	}
	return checks
}

func TestATrueModelHasNoMisfit(t *testing.T) {
	files := []string{`{"queues": [{"name": "app", "discipline": "fcfs", "servers": 2, "mean": 0.07}, {"name": "db", "discipline": "ps", "mean": 0.05}],
		"routes": {"start": ["app"], "app": ["db", "end"], "db": ["app"]}}`}
	for _, name := range discipline.Names() {
		files = append(files, pool(`"discipline": "`+name+`", "mean": 0.1`))
	}
	for _, file := range files {
		for seed := range uint64(3) {
			for _, c := range checksOf(t, fitted.Simulate(t, file, 2000, 7, seed)) {
				if c.Misfit != nil {
					t.Errorf("%s, seed %d: %+v", file, seed, c.Misfit)
				}
			}
		}
	}
}

func TestAWrongStructureIsAMisfit(t *testing.T) {
	for truth, stated := range map[string][]string{
		`"discipline": "fcfs", "mean": 0.1`:                {"app.discipline=delay"},
		`"discipline": "ps", "mean": 0.1`:                  {"app.discipline=fcfs", "app.servers=1"},
		`"discipline": "fcfs", "servers": 4, "mean": 0.45`: {"app.discipline=fcfs", "app.servers=2"},
	} {
		if c := checksOf(t, fitted.Simulate(t, pool(truth), 2000, 7, 1), stated...)[0]; c.Misfit == nil {
			t.Errorf("%s passes for %v", truth, stated)
		}
	}
}

func TestASlowdownIsALevelAndNoMisfit(t *testing.T) {
	const tasks, slowFrom = 2000, 1200.0
	recorded := fitted.Simulate(t, pool(`"discipline": "delay", "service": "gamma", "cv": 0.3, "mean": 0.1`), tasks, 1, 1)
	for i, j := range recorded.Jobs {
		if j.Arrival > slowFrom {
			recorded.Jobs[i].Departure += j.Departure - j.Arrival
		}
	}
	p, _ := fitted.Fit(t, recorded, "app.discipline=delay")
	levels, _ := FindLevels(p)
	if l := levels[0]; len(l) != 2 || math.Abs(l[1].From-slowFrom) > 10 || math.Abs(l[1].Mean/l[0].Mean-2) > 0.1 {
		t.Fatalf("got %+v", l)
	}
	checks, _ := Run(p, levels, nil, false, 1)
	if misfit := checks[0].Misfit; misfit != nil {
		t.Errorf("got %+v", misfit)
	}
}

// One server, and every service takes a second. The backlog ends at 0.5, and a hidden job goes next.
// The first task leaves at 2.5, and its server stays held until 3; it comes back 1 later, as it did in the trace.
func TestASceneIsPlayedWithItsBacklogHiddenJobsAndReturns(t *testing.T) {
	c := scene{stretch: &stretch{from: 0, until: 4.5}, backlog: []float64{0.5}}
	first := visit{job: job{arrival: 0.2, departure: 1}, held: 0.5}
	c.script(&first, nil)
	c.visits = append(c.visits, first)
	second := visit{job: job{arrival: 2.5, departure: 3}}
	c.script(&second, &first)
	c.visits = append(c.visits, second)

	got := c.play(nil, simulate.Apart(discipline.FCFS.With(1)), []float64{0.1}, func(*visit, float64) float64 { return 1 }, random.New(1, 0))
	if want := [...]outcome{{0.2, 2.5}, {4, 4.5}}; len(got) != 2 || [2]outcome(got) != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
