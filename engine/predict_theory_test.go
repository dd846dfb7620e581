package engine

import (
	"context"
	"flag"
	"fmt"
	"math"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

var forecastSets = flag.Int("forecast-sets", 0, "check the coverage of forecasts on this many data sets per case")

// A textbook queue has one server's worth of load at 10 tasks a second.
type textbook struct {
	name, facts string
	response    func(utilization float64) float64
}

func erlangC(servers int, utilization float64) float64 {
	blocking, offered := 1.0, utilization*float64(servers)
	for k := 1; k <= servers; k++ {
		blocking = offered * blocking / (float64(k) + offered*blocking)
	}
	return blocking / (1 - utilization*(1-blocking))
}

var textbooks = []textbook{
	{"M/M/1", `"discipline": "fcfs", "mean": 0.1`, func(u float64) float64 { return 0.1 / (1 - u) }},
	{"M/M/4", `"discipline": "fcfs", "servers": 4, "mean": 0.4`, func(u float64) float64 { return 0.4 + erlangC(4, u)*0.1/(1-u) }},
	{"M/G/1", `"discipline": "fcfs", "service": "lognormal", "mean": 0.1, "cv": 1.5`, func(u float64) float64 { return 0.1 + 0.1*u/(1-u)*(1+1.5*1.5)/2 }},
	{"PS", `"discipline": "ps", "service": "gamma", "mean": 0.1, "cv": 0.5`, func(u float64) float64 { return 0.1 / (1 - u) }},
}

func (q textbook) model(t testing.TB) *Model {
	return mustModel(t, `{"queues": [{"name": "app", `+q.facts+`}]}`)
}

// fit simulates at a utilisation of 0.4, and fits with nothing stated.
func (q textbook) fit(t testing.TB, tasks int, seed uint64) *Result {
	return mustFit(t, mustSimulate(t, q.model(t), SimulateOptions{Rate: 4, Tasks: tasks, Seed: seed}).Trace(), FitOptions{Seed: seed})
}

func mustPredict(t testing.TB, result *Result, opts PredictOptions) *Forecast {
	t.Helper()
	forecast, err := Predict(context.Background(), result, opts)
	if err != nil {
		t.Fatal(err)
	}
	return forecast
}

// earlyAnswer stops a forecast at its n-th answer. The first takes a hundredth of the time.
func earlyAnswer(t testing.TB, result *Result, opts PredictOptions, n int) *Forecast {
	t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	opts.Progress = stopAtAnswer(n, cancel)
	forecast, err := Predict(ctx, result, opts)
	if err != nil {
		t.Fatal(err)
	}
	return forecast
}

func stopAtAnswer(n int, stop func()) func(float64, *Forecast) {
	return func(_ float64, sofar *Forecast) {
		if sofar == nil {
			return
		}
		n--
		if n == 0 {
			stop()
		}
	}
}

func roughly(t testing.TB, result *Result, opts PredictOptions) *Forecast {
	t.Helper()
	return earlyAnswer(t, result, opts, 1)
}

func TestForecastsMatchClosedForms(t *testing.T) {
	longtest.Skip(t)
	for _, q := range textbooks {
		t.Run(q.name, func(t *testing.T) {
			result := q.fit(t, 20_000, 1)
			for _, opts := range []PredictOptions{{Rate: 8}, {Load: 2}} {
				f := earlyAnswer(t, result, opts, 2)
				if !f.Stable || f.Bottleneck != "app" || f.Arrivals != "poisson" {
					t.Fatalf("%+v", f)
				}
				within(t, "the mean response", f.Response.Mean.Mean, q.response(0.8), 0.15)
				within(t, "the capacity", f.Capacity.Mean, 10, 0.03)
			}
		})
	}
}

// The response of M/M/1 is exponential. Near capacity it is stretched from a lighter load,
// and must not fall short for want of a longer run.
func TestPercentilesHoldUpToCapacity(t *testing.T) {
	longtest.Skip(t)
	m := textbooks[0].model(t)
	result := mustFit(t, mustSimulate(t, m, SimulateOptions{Rate: 4, Tasks: 200_000, Seed: 1}).Trace(), FitOptions{Model: m})
	capacity := roughly(t, result, PredictOptions{}).Capacity.Mean
	for _, utilization := range []float64{0.5, 0.98} {
		opts, mean := PredictOptions{Rate: utilization * capacity}, 1/(capacity*(1-utilization))
		r := mustPredict(t, result, opts).Response
		for p, got := range map[float64]Estimate{1 - 1/math.E: r.Mean, 0.5: r.P50, 0.95: r.P95, 0.99: r.P99} {
			within(t, fmt.Sprintf("quantile %.2f at %v", p, utilization), got.Mean, -mean*math.Log(1-p), 0.1)
		}
		within(t, fmt.Sprint("the first mean at ", utilization), roughly(t, result, opts).Response.Mean.Mean, mean, 0.25)
	}
}

// `make calibrate-forecasts` runs this.
func TestForecastIntervalsCoverClosedForms(t *testing.T) {
	if *forecastSets == 0 {
		t.Skip("takes minutes; give -forecast-sets")
	}
	for _, q := range textbooks {
		var covered [2]int
		for set := range uint64(*forecastSets) {
			result := q.fit(t, 1000, set+1)
			for i, opts := range []PredictOptions{{Rate: 8, Seed: set}, {Load: 2, Seed: set}} {
				if r := mustPredict(t, result, opts).Response; r != nil && r.Mean.Low <= q.response(0.8) && q.response(0.8) <= r.Mean.High {
					covered[i]++
				}
			}
		}
		for i, load := range []string{"--rate", "--load"} {
			percent := 100 * float64(covered[i]) / float64(*forecastSets)
			if t.Logf("%s, %s: %.1f%% covered", q.name, load, percent); percent < 85 || percent > 95 {
				t.Errorf("%s, %s: the coverage is outside 85%% to 95%%", q.name, load)
			}
		}
	}
}
