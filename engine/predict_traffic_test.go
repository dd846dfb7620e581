package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

// fitGaps fits one exponential server of 0.1 s, whose arrivals are so far apart.
func fitGaps(t *testing.T, gap func(b *bench, i int) float64) *Result {
	b, now := newBench(1), 0.0
	for i := range 10_000 {
		now += gap(b, i)
		b.serve("app", now, 0.1*b.ExpFloat64())
	}
	return b.fit(t, 1, "app.discipline=fcfs", "app.servers=1", "app.service=exponential")
}

func TestMoreLoadKeepsTheBurstiness(t *testing.T) {
	// At a utilisation of 0.8, Poisson arrivals take 0.5 s. D/M/1 has the root 0.6286, and
	// batches of four take 0.1 * (4 + 1) / 2 / 0.2.
	const periodic = 0.1 / (1 - 0.6286)
	var late float64
	for name, c := range map[string]struct {
		gap      func(b *bench, i int) float64
		arrivals string
		response float64
	}{
		"a timer": {func(*bench, int) float64 { return 0.25 }, "regular", periodic},
		"a timer with jitter": {func(b *bench, _ int) float64 {
			before := late
			late = 0.05 * b.Float64()
			return 0.25 + late - before
		}, "regular", periodic},
		"batches": {func(b *bench, i int) float64 {
			if i%4 > 0 {
				return 1e-5
			}
			return b.ExpFloat64()
		}, "bursty", 1.25},
	} {
		f := earlyAnswer(t, fitGaps(t, c.gap), PredictOptions{Load: 2}, 2)
		if within(t, name, f.Response.Mean.Mean, c.response, 0.15); f.Arrivals != c.arrivals {
			t.Errorf("%s: %s", name, f.Arrivals)
		}
	}
}

func TestClosedLoopClientsAreNotTakenForPoisson(t *testing.T) {
	b, next := newBench(1), []float64{0, 0.1, 0.2}
	for range 3000 {
		client := slices.Index(next, slices.Min(next))
		next[client] = b.serve("app", next[client], b.work(0.1)) + 0.25
	}
	result := b.fit(t, 1)
	recorded := roughly(t, result, PredictOptions{})
	within(t, "the mean at the recorded load", recorded.Response.Mean.Mean, recorded.Recorded.Mean, 0.1)
	if poisson := roughly(t, result, PredictOptions{Rate: recorded.Rate}); poisson.Response.Mean.Low < 2*recorded.Recorded.Mean {
		t.Errorf("Poisson arrivals should wait far longer: %+v against %v", poisson.Response.Mean, recorded.Recorded.Mean)
	}
}

func TestThePeakDecidesStabilityAndAPauseIsNoPartOfTheLoad(t *testing.T) {
	b := newBench(1)
	arrive := func(now float64) { b.serve("app", now, b.work(0.1)) }
	result := b.poisson(2, 0, 1500, arrive).poisson(6, 1500, 2000, arrive).poisson(2, 90_000, 90_500, arrive).fit(t, 1)
	f := roughly(t, result, PredictOptions{Load: 2})
	within(t, "the mean rate", f.Rate, 5.6, 0.06)
	if within(t, "the peak rate", f.PeakRate, 12, 0.1); f.Stable {
		t.Errorf("%+v", f)
	}
}

func TestTheBalancerIsRecognised(t *testing.T) {
	names := []string{"a", "b", "c", "d"}
	for balance, choose := range map[string]func(b *bench, i int, now float64) string{
		"random":      func(b *bench, _ int, _ float64) string { return names[b.IntN(4)] },
		"round_robin": func(_ *bench, i int, _ float64) string { return names[i%4] },
		"least_busy": func(b *bench, i int, now float64) string {
			inTurn := slices.Concat(names[i%4:], names[:i%4])
			return slices.MinFunc(inTurn, func(x, y string) int { return int(b.present(x, now) - b.present(y, now)) })
		},
	} {
		record := func(rate float64) *Result {
			b := newBench(1)
			return b.poisson(rate, 0, 8000/rate, func(now float64) { b.serve(choose(b, len(b.rows), now), now, b.work(0.1)) }).fit(t, 1, "*.servers=1", "*.discipline=fcfs")
		}
		f := roughly(t, record(16), PredictOptions{Rate: 28})
		if within(t, balance, f.Response.Mean.Mean, record(28).Breakdown.Response, 0.1); f.Queues[0].Balance != balance {
			t.Errorf("%s is taken for %s", balance, f.Queues[0].Balance)
		}
	}
}

func scheduleOf(seconds float64, counts ...int) *File {
	var text strings.Builder
	for i, count := range counts {
		fmt.Fprintf(&text, "%v,%d\n", 100+float64(i)*seconds, count)
	}
	return &File{"schedule.csv", strings.NewReader(text.String())}
}

func TestAScheduleIsFollowedBinByBin(t *testing.T) {
	longtest.Skip(t)
	result := textbooks[0].fit(t, 50_000, 2)
	// Hours are too long to simulate whole, and must give the same backlog.
	for _, seconds := range []int{200, 72_000} {
		f := roughly(t, result, PredictOptions{Schedule: scheduleOf(float64(seconds), 5*seconds, 0, 15*seconds, 2*seconds)})
		if f.Stable || f.Response != nil || len(f.Bins) != 4 || f.Bins[1].Response != nil || f.Bins[3].Start != float64(100+3*seconds) {
			t.Fatalf("%+v", f)
		}
		within(t, "a settled bin", f.Bins[0].Response.Mean, 0.2, 0.05)
		// The delay grows to half the interval, and then falls by 0.8 s a second.
		within(t, "an overloaded bin", f.Bins[2].Response.Mean, float64(seconds)/4, 0.05)
		within(t, "a draining bin", f.Bins[3].Response.Mean, float64(seconds)*0.25*0.625, 0.08)
		if says(f.Warnings, "only part of each interval") != (seconds > 200) {
			t.Errorf("%d s: %q", seconds, f.Warnings)
		}
	}
}

func TestBinsCoverWhatIsThenMeasured(t *testing.T) {
	longtest.Skip(t)
	m, counts := onePool(t, "fcfs", 2, 0.2), []int{}
	for i := range 400 {
		counts = append(counts, 20+i*7%21)
	}
	result := mustFit(t, mustSimulate(t, m, SimulateOptions{Rate: 5, Tasks: 10_000, Seed: 1}).Trace(), FitOptions{})
	f := mustPredict(t, result, PredictOptions{Schedule: scheduleOf(5, counts...)})
	measured := make([]float64, len(counts))
	for _, job := range truthRows(t, mustSimulate(t, m, SimulateOptions{Schedule: scheduleOf(5, counts...), Seed: 2})) {
		bin := int(math.Floor((job.arrival - 100) / 5))
		measured[bin] += (job.departure - job.arrival) / float64(counts[bin])
	}
	var covered float64
	for i, bin := range f.Bins {
		if bin.Response.Low <= measured[i] && measured[i] <= bin.Response.High {
			covered++
		}
	}
	within(t, "the share of bins covered", covered/float64(len(counts)), 0.9, 0.055)
}

func TestAForecastThatMissesItsOwnLogSaysSo(t *testing.T) {
	// The work gets ten times slower, and the traffic ten times lighter. No one mean fits both.
	b := newBench(1)
	b.poisson(50, 0, 100, func(now float64) { b.serve("app", now, b.work(0.01)) })
	b.poisson(5, 100, 200, func(now float64) { b.serve("app", now, b.work(0.1)) })
	for warns, result := range map[bool]*Result{true: b.fit(t, 1), false: textbooks[0].fit(t, 2000, 1)} {
		if f := earlyAnswer(t, result, PredictOptions{Rate: 1}, 2); says(f.Warnings, "not rely on this forecast") != warns {
			t.Errorf("%q", f.Warnings)
		}
	}
}
