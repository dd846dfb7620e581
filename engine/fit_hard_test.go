package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/random"
	"github.com/sojourn/sojourn/internal/longtest"
)

func onePool(t *testing.T, discipline string, servers int, mean float64) *Model {
	return mustModel(t, fmt.Sprintf(`{"queues": [{"name": "app", "discipline": %q, "servers": %d, "service": "gamma", "mean": %v, "cv": 0.6}]}`, discipline, servers, mean))
}

// sampleOf returns a table of each row with the given chance, stamped to the millisecond.
func sampleOf(rows []jobRow, share float64) string {
	rng, text := random.New(1, 0), []byte("queue,arrival,departure\n")
	for _, r := range rows {
		if rng.Float64() < share {
			text = fmt.Appendf(text, "%s,%.3f,%.3f\n", r.queue, r.arrival, r.departure)
		}
	}
	return string(text)
}

func TestASampleWithNoModelFindsThePoolOrSpansIt(t *testing.T) {
	longtest.Skip(t)
	for _, c := range []struct {
		discipline string
		servers    int
	}{{"fcfs", 1}, {"fcfs", 3}, {"ps", 1}, {"delay", 2}} {
		m := onePool(t, c.discipline, c.servers, 0.1)
		full := 10 * float64(c.servers)
		rows := truthRows(t, mustSimulate(t, m, SimulateOptions{Rate: 0.2 * full, EndRate: 0.85 * full, Tasks: 4000, Seed: 1}))
		q := mustFit(t, mustRead(t, sampleOf(rows, 0.2), ReadOptions{SampleRate: 0.2}), FitOptions{Chains: 2, Sweeps: 300}).Queues[0]
		if q.Discipline != c.discipline || c.discipline != "delay" && !hasServers(q, c.servers) || math.Abs(q.MeanService.Mean/0.1-1) > 0.1 {
			t.Errorf("%v: %+v", c, q)
		}
	}
}

func TestDirtyDataNeitherBreaksAFitNorBiasesIt(t *testing.T) {
	longtest.Skip(t)
	m := onePool(t, "fcfs", 2, 0.1)
	clean := truthRows(t, mustSimulate(t, m, SimulateOptions{Rate: 14, Tasks: 6000, Seed: 2}))[1000:] // so it starts in mid-flight
	rng, dirty := random.New(3, 0), slices.Clone(clean)
	var paused float64
	for i := range dirty {
		r := &dirty[i]
		if i > 2500 && paused == 0 && r.wait == 0 {
			paused = 3 * 3600
		}
		r.arrival, r.departure = r.arrival+paused, r.departure+paused
		switch u := rng.Float64(); {
		case u < 0.01:
			r.departure = r.arrival
		case u < 0.04: // the client gave up, and the server carried on
			r.departure = min(r.departure, r.arrival+0.06)
		case i > 0 && r.arrival-dirty[i-1].arrival < 0.002:
			r.arrival, dirty[i-1].arrival = dirty[i-1].arrival, r.arrival
		}
	}
	for _, share := range []float64{1, 0.25} {
		var means []float64
		for _, rows := range [][]jobRow{clean, dirty} {
			q := mustFit(t, mustRead(t, sampleOf(rows, share), ReadOptions{SampleRate: share}), FitOptions{Chains: 2, Sweeps: 300}).Queues[0]
			if means = append(means, q.MeanService.Mean); q.Discipline != "fcfs" || !hasServers(q, 2) {
				t.Errorf("observing %v: %+v", share, q)
			}
		}
		within(t, fmt.Sprintf("observing %v, the dirty log's service", share), means[1], means[0], 0.025)
	}
}

func TestADeployIsNotTakenForQueueing(t *testing.T) {
	longtest.Skip(t)
	rows := truthRows(t, mustSimulate(t, onePool(t, "delay", 1, 0.1), SimulateOptions{Rate: 30, Tasks: 4000, Seed: 4}))
	for i := range rows[2500:] {
		r := &rows[2500+i]
		r.departure = r.arrival + 3*r.service
	}
	for _, share := range []float64{1, 0.2} {
		q := mustFit(t, mustRead(t, sampleOf(rows, share), ReadOptions{SampleRate: share}), FitOptions{Chains: 2, Sweeps: 200}).Queues[0]
		if q.MeanWait.Mean > 0.03*q.MeanService.Mean {
			t.Errorf("observing %v: %+v", share, q)
		}
	}
}

func TestTooMuchHiddenLoadIsFittedAroundTheObservedTasks(t *testing.T) {
	longtest.Skip(t)
	m := onePool(t, "fcfs", 1, 0.01)
	rows := truthRows(t, mustSimulate(t, m, SimulateOptions{Rate: 40, EndRate: 70, Tasks: 300_000, Seed: 5}))
	_, wait := trueMeans(rows, "app")
	for share, windowed := range map[float64]bool{0.001: false, 0.1: true} {
		trace := mustRead(t, sampleOf(rows, share), ReadOptions{SampleRate: share})
		run, err := NewRun(trace, FitOptions{Model: m, Chains: 1})
		if err != nil {
			t.Fatal(err)
		}
		chain, _ := NewChain(run.Plan(), 0)
		for run.Progress().Sweeps < 200 {
			if err := run.Add(chain.Next()); err != nil {
				t.Fatal(err)
			}
		}
		run.Stop(StopTimeLimit)
		result := run.Result()
		q := result.Queues[0]
		if (q.Jobs < trace.Inspect().Jobs) != windowed || result.Tasks.Hidden < 200_000 {
			t.Errorf("observing %v, %d of %+v were fitted", share, q.Jobs, result.Tasks)
		}
		within(t, "service", q.MeanService.Mean, 0.01, 0.08)
		within(t, "wait", q.MeanWait.Mean, wait, 0.25)
		within(t, "utilisation", q.Utilization.Mean, 0.55, 0.15)
		var tasks float64
		for _, rate := range result.Timeline.Rate {
			tasks += rate * result.Timeline.BinWidth
		}
		within(t, "tasks in the timeline", tasks, 300_000, 0.15)
	}
}

func TestWholeSecondStampsAreInferred(t *testing.T) {
	longtest.Skip(t)
	for _, c := range []struct {
		discipline string
		servers    int
	}{{"fcfs", 1}, {"fcfs", 4}, {"ps", 1}, {"delay", 3}} {
		rows := truthRows(t, mustSimulate(t, onePool(t, c.discipline, c.servers, 0.05), SimulateOptions{Rate: 14 * float64(c.servers), Tasks: 2500, Seed: 6}))
		slices.SortFunc(rows, func(a, b jobRow) int { return int(math.Copysign(1, a.departure-b.departure)) })
		var log strings.Builder
		for _, r := range rows {
			second := int(r.departure)
			fmt.Fprintf(&log, "192.0.2.1 - - [31/Jan/2026:12:%02d:%02d +0000] \"GET / HTTP/1.1\" 200 5 rt=%.3f\n", second/60, second%60, r.departure-r.arrival)
		}
		result := mustFit(t, mustRead(t, log.String(), ReadOptions{}), FitOptions{})
		q := result.Queues[0]
		if q.Discipline != c.discipline || c.discipline != "delay" && !hasServers(q, c.servers) || !result.Converged {
			t.Errorf("%v: converged %v, %+v", c, result.Converged, q)
		}
		within(t, fmt.Sprint(c), q.MeanService.Mean, 0.05, 0.05)
	}
}

func TestAHandfulOfRequestsGivesAMeanOfTheirSize(t *testing.T) {
	rng := random.New(1, 0)
	for trial := range 60 {
		log, total, requests := "#Fields: date time s-ip time-taken\n", 0.0, 1+trial%10
		stamp := []string{"2024-01-01 10:00:%02d", "2024-01-01 10:00:%02d.537"}[trial/30]
		for i := range requests {
			took := []int{0, 789, int(math.Exp(4 + 2*rng.NormFloat64()))}[rng.IntN(3)]
			log, total = log+fmt.Sprintf(stamp+" 10.0.0.1 %d\n", i/2, took), total+float64(took)/1000
		}
		e := mustFit(t, mustRead(t, log, ReadOptions{}), FitOptions{}).Queues[0].MeanService
		if e.Mean < e.Low || e.Mean > e.High || e.Mean > 5*total/float64(requests)+0.001 {
			t.Errorf("%+v from\n%s", e, log)
		}
	}
}

func TestChainsAgreeOnAMixtureThatCanBeCutInSeveralWays(t *testing.T) {
	longtest.Skip(t)
	rng, now := random.New(1, 0), 0.0
	rows := make([]jobRow, 1500)
	for i := range rows {
		now += rng.ExpFloat64()
		took := []float64{0.01, 0.01, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 2}[rng.IntN(9)] * math.Exp(0.1*rng.NormFloat64())
		rows[i] = jobRow{queue: "app", arrival: now, departure: now + took}
	}
	sample := mustRead(t, sampleOf(rows, 0.3), ReadOptions{SampleRate: 0.3})
	q := mustFit(t, sample, FitOptions{Set: []string{"app.discipline=delay"}, Chains: 8, Sweeps: 400}).Queues[0]
	if q.Service != "mixture" || max(q.MeanService.Rhat, q.CV.Rhat) > 1.1 {
		t.Errorf("%+v", q)
	}
	within(t, "the mean service", q.MeanService.Mean, 5.02/9, 0.1)
}
