package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

const twoTiers = `{"queues": [
	{"name": "web1", "tier": "web", "discipline": "ps", "mean": 0.4},
	{"name": "web2", "tier": "web", "discipline": "ps", "mean": 0.4},
	{"name": "db", "discipline": "fcfs", "servers": 2, "mean": 0.5}],
	"routes": {"start": ["web1", "web2"], "web1": ["db"], "web2": ["db"], "db": ["end"]}}`

func mustModel(t testing.TB, text string) *Model {
	t.Helper()
	m, err := ParseModel("model.json", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func mustSimulate(t testing.TB, m *Model, opts SimulateOptions) *Simulation {
	t.Helper()
	s, err := Simulate(m, opts)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func mustRead(t testing.TB, table string, opts ReadOptions) *Trace {
	t.Helper()
	trace, err := Read([]File{{"trace.csv", strings.NewReader(table)}}, opts)
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func smallSample(t testing.TB) (*Trace, *Model) {
	m := mustModel(t, twoTiers)
	return mustSimulate(t, m, SimulateOptions{Rate: 2, Tasks: 400, Observe: 0.4, Seed: 1}).Trace(), m
}

func warned(result *Result, words string) bool {
	return slices.ContainsFunc(result.Warnings, func(w string) bool { return strings.Contains(w, words) })
}

func ExampleFit() {
	table := "arrival,departure\n0,3\n1,5\n2,6\n"
	trace, _ := Read([]File{{"jobs.csv", strings.NewReader(table)}}, ReadOptions{})
	result, _ := Fit(context.Background(), trace, FitOptions{Set: []string{"*.discipline=fcfs", "*.servers=1"}})
	fmt.Printf("mean wait %.2f s\n", result.Queues[0].MeanWait.Mean)
	// Output: mean wait 1.67 s
}

func TestARunStopsAtConvergence(t *testing.T) {
	trace, m := smallSample(t)
	var fractions []float64
	result := mustFit(t, trace, FitOptions{Model: m, Progress: func(p Progress) { fractions = append(fractions, p.Fraction) }})
	if !result.Converged || result.Stop != StopConverged {
		t.Fatalf("converged %v, stop %q", result.Converged, result.Stop)
	}
	for _, q := range result.Queues {
		if e := q.MeanService; e.Rhat > 1.01 || e.ESS < 400 {
			t.Errorf("%s has not converged: %+v", q.Name, e)
		}
		for _, e := range []Estimate{q.MeanService, q.MeanWait, q.Utilization} {
			if e.Rhat < 0.9 || e.ESS <= 0 || !(e.Low < e.Mean && e.Mean < e.High) {
				t.Errorf("%s: %+v", q.Name, e)
			}
		}
	}
	checkMeans(t, result, m)
	if !slices.IsSorted(fractions) || fractions[len(fractions)-1] != 1 {
		t.Errorf("progress went %v", fractions)
	}
}

func TestSteppingChainsByHandGivesFitsResult(t *testing.T) {
	longtest.Skip(t)
	trace, m := smallSample(t)
	opts := FitOptions{Model: m, Chains: 3, Seed: 5}
	run, err := NewRun(trace, opts)
	if err != nil {
		t.Fatal(err)
	}
	if before := run.Result(); before.Sweeps != 0 || len(before.Queues) != 3 || before.Model() != nil {
		t.Errorf("before any draw: %+v", before)
	}
	var chains []*Chain
	for i := range run.Chains() {
		chain, err := NewChain(run.Plan(), i)
		if err != nil {
			t.Fatal(err)
		}
		chains = append(chains, chain)
	}
	drawn := make([]int, len(chains))
	for step := 0; !run.Done(); step++ {
		// Chain 0 runs far ahead of the others.
		if err := run.Add(chains[max(step%5-2, 0)].Next()); err != nil {
			t.Fatal(err)
		}
		for _, d := range run.TakeDraws() {
			if d.First != drawn[d.Chain] {
				t.Fatalf("chain %d went on at draw %d, not %d", d.Chain, d.First, drawn[d.Chain])
			}
			drawn[d.Chain] += len(d.MeanService) / 3
		}
		if _, err := json.Marshal(run.Result()); err != nil {
			t.Fatal(err)
		}
	}
	stepped, whole := run.Result(), mustFit(t, trace, opts)
	a, _ := json.Marshal(stepped)
	b, _ := json.Marshal(whole)
	if !bytes.Equal(a, b) || !reflect.DeepEqual(fittedJobs(t, stepped), fittedJobs(t, whole)) {
		t.Errorf("results differ:\n%s\n%s", a, b)
	}
	opts.Seed++
	if other := mustFit(t, trace, opts); other.Queues[0].MeanService == whole.Queues[0].MeanService {
		t.Error("another seed gave the same result")
	}
}

func TestAStoppedFitKeepsItsDraws(t *testing.T) {
	trace, m := smallSample(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := Fit(ctx, trace, FitOptions{Model: m, Progress: func(p Progress) {
		if p.Sweeps > 20 {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if result.Converged || result.Stop != StopInterrupted || !warned(result, "Not converged") || result.Queues[0].MeanService.Mean <= 0 {
		t.Errorf("got %+v", result)
	}
	if rows := fittedJobs(t, result); len(rows) != 2*result.Tasks.Observed {
		t.Errorf("%d jobs for %d tasks", len(rows), result.Tasks.Observed)
	}
}

func TestFixedSweepsAreAllMade(t *testing.T) {
	trace, m := smallSample(t)
	for _, sweeps := range []int{1, 2, 7, 300} {
		result := mustFit(t, trace, FitOptions{Model: m, Chains: 2, Sweeps: sweeps})
		var draws bytes.Buffer
		if err := result.WriteDraws(&draws); err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(strings.TrimSpace(draws.String()), "\n")
		if result.Sweeps != sweeps || result.Stop != StopSweeps || lines[0] != "chain,draw,web1,web2,db" || len(lines) != 1+2*(sweeps-result.Warmup) {
			t.Errorf("asked for %d: %d sweeps, %d of warm-up, stop %q, %d lines under %q", sweeps, result.Sweeps, result.Warmup, result.Stop, len(lines), lines[0])
		}
	}
}

func TestJobIntervalsCoverTheTrueWaits(t *testing.T) {
	longtest.Skip(t)
	m := mustModel(t, twoTiers)
	simulation := mustSimulate(t, m, SimulateOptions{Rate: 3, Tasks: 2000, Observe: 0.4, Seed: 2})
	truth := map[[2]string]float64{}
	for _, row := range truthRows(t, simulation) {
		truth[[2]string{row.task, row.queue}] = row.wait
	}
	var covered, total float64
	for _, row := range fittedJobs(t, mustFit(t, simulation.Trace(), FitOptions{Model: m, Sweeps: 400})) {
		if math.Abs(row.wait+row.service-(row.departure-row.arrival)) > 1e-5 {
			t.Fatalf("wait and service do not make up the response: %+v", row)
		}
		if wait := truth[[2]string{row.task, row.queue}]; row.rest[0]-1e-6 <= wait && wait <= row.rest[1]+1e-6 {
			covered++
		}
		total++
	}
	// Waits of exactly 0 take an interval above its 90%.
	if share := covered / total; share < 0.86 || share > 0.97 {
		t.Errorf("90%% intervals cover %.1f%% of the waits", 100*share)
	}
}

func TestASavedModelSimulatesAndFitsAgain(t *testing.T) {
	longtest.Skip(t)
	m := mustModel(t, twoTiers)
	for _, observe := range []float64{1, 0.5} {
		trace := mustSimulate(t, m, SimulateOptions{Rate: 3, Tasks: 1500, Observe: observe, Seed: 3}).Trace()
		facts := []string{"web.discipline=ps", "web.servers=1", "db.discipline=fcfs", "db.servers=2"}
		result := mustFit(t, trace, FitOptions{Set: facts, Sweeps: 200})
		checkMeans(t, result, m)
		text, err := json.Marshal(result.Model())
		if err != nil {
			t.Fatal(err)
		}
		saved := mustModel(t, string(text))
		again := mustSimulate(t, saved, SimulateOptions{Rate: 3, Tasks: 1500, Seed: 4}).Trace()
		checkMeans(t, mustFit(t, again, FitOptions{Model: saved}), saved)
	}
}

func TestTheTimelineAddsUpToTheResponseTime(t *testing.T) {
	trace := mustSimulate(t, mustModel(t, twoTiers), SimulateOptions{Rate: 1, EndRate: 3.5, Tasks: 2000, Seed: 1}).Trace()
	timeline := mustFit(t, trace, FitOptions{}).Timeline
	var tasks, total float64
	for bin, rate := range timeline.Rate {
		tasks += rate * timeline.BinWidth
		for _, tier := range timeline.Tiers {
			total += rate * timeline.BinWidth * (tier.Wait[bin] + tier.Service[bin])
		}
	}
	if want := trace.Inspect().MeanResponse; len(timeline.Tiers) != 2 || math.Abs(tasks-2000) > 1e-6 || math.Abs(total/tasks/want-1) > 1e-4 {
		t.Errorf("%d tiers, %v tasks, mean response %v; want 2, 2000, %v", len(timeline.Tiers), tasks, total/tasks, want)
	}
}

func TestTinyAndDegenerateTracesGiveFiniteResults(t *testing.T) {
	longtest.Skip(t)
	for name, table := range map[string]string{
		"one job":       "arrival,departure,counter\n1,2,3\n",
		"no time":       "arrival,departure,counter\n5,5,2\n5,5,4\n5,5,9\n",
		"all at once":   "arrival,departure,counter\n0,1,1\n0,1,3\n0,2,5\n0,2,8\n",
		"a long pause":  "arrival,departure,counter\n0,1,1\n1,2,3\n90000,90001,5\n90002,90003,7\n",
		"an old count":  "arrival,departure,counter\n1700000000,1700000001,900000001\n1700000002,1700000004,900000004\n",
		"hidden inside": "task,queue,arrival,departure,counter\n1,a,0,,2\n1,b,,3,2\n2,a,1,,3\n2,b,,4,3\n",
	} {
		lines := strings.Split(table, "\n")
		for i, line := range lines {
			lines[i] = line[:max(strings.LastIndex(line, ","), 0)]
		}
		uncounted := strings.Join(lines, "\n")
		for scheme, trace := range map[string]*Trace{
			"counter": mustRead(t, table, ReadOptions{}), "complete": mustRead(t, uncounted, ReadOptions{}),
			"rate": mustRead(t, uncounted, ReadOptions{SampleRate: 0.3}),
		} {
			for _, facts := range [][]string{nil, {"*.discipline=fcfs", "*.service=gamma"}, {"*.discipline=rss", "*.service=lognormal"}, {"*.discipline=ps", "*.service=mixture"}} {
				for _, sampler := range []string{"auto", "slice"} {
					result, err := Fit(t.Context(), trace, FitOptions{Set: facts, Sampler: sampler, Sweeps: 60, Chains: 2})
					if err == nil {
						_, err = json.Marshal(result)
					}
					if err != nil {
						t.Errorf("%s, %s, %v, %s: %v", name, scheme, facts, sampler, err)
					}
				}
			}
		}
	}
}

func TestFitNamesWhatItCannotUse(t *testing.T) {
	trace, m := smallSample(t)
	var option *OptionError
	for _, opts := range []FitOptions{{Method: "map"}, {Sampler: "hmc"}, {Chains: -1}, {Sweeps: -1}, {Sweeps: 1 << 30}, {Set: []string{"cache.servers=2"}}} {
		if _, err := Fit(t.Context(), trace, opts); !errors.As(err, &option) {
			t.Errorf("%+v: got %v, want an OptionError", opts, err)
		}
	}
	var input *InputError
	_, err := Fit(t.Context(), trace, FitOptions{Model: m, Set: []string{"db.servers=1"}})
	if !errors.As(err, &input) || !strings.Contains(err.Error(), `"db" cannot be first come, first served with 1`) {
		t.Errorf("too few servers: got %v", err)
	}
	_, err = Fit(t.Context(), mustRead(t, "arrival,departure\n0,1\n2,3\n", ReadOptions{SampleRate: 1e-9}), FitOptions{})
	if !errors.As(err, &input) || !strings.Contains(err.Error(), "the limit is") {
		t.Errorf("too many hidden tasks: got %v", err)
	}
}
