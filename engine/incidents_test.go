package engine

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/outage"
	"github.com/sojourn/sojourn/internal/longtest"
)

func fitRecording(t *testing.T, log string) *Result {
	t.Helper()
	return mustFit(t, readRecorded(t, "recordings/"+log, ReadOptions{}), FitOptions{Sweeps: 100})
}

func fitOutage(t *testing.T, s outage.System) (*Result, []outage.Request) {
	t.Helper()
	requests := s.Run(1)
	return mustFit(t, mustRead(t, outage.Table(requests), ReadOptions{}), FitOptions{Sweeps: 100}), requests
}

func TestRecordedTimeoutsAndRejections(t *testing.T) {
	longtest.Skip(t)
	for log, want := range map[string]struct {
		servers     int
		work        float64
		cause, says string
	}{
		"retry/access.log":          {3, 0.15, "timeouts", "retry storm"},
		"timeouts-mild/access.log":  {4, 0.2, "timeouts", "served them anyway"},
		"queue-timeout/haproxy.log": {3, 0.15, "timeouts", "More servers"},
		"shed/access.log":           {4, 0.2, "rejections", "whenever 12 were under way"},
	} {
		t.Run(log, func(t *testing.T) {
			r := fitRecording(t, log)
			q := r.Queues[slices.IndexFunc(r.Queues, func(q QueueResult) bool { return q.Name != "static" })]
			if q.Discipline != "fcfs" || !hasServers(q, want.servers) || r.Verdict != "problem" || slices.Contains(causesOf(r), "slowdown") {
				t.Fatalf("%s: got %s, with %+v", r.Verdict, poolOf(r), r.Findings)
			}
			if first := r.Findings[0]; first.Cause != want.cause || !strings.Contains(first.Text, want.says) {
				t.Errorf("the first finding is %+v", first)
			}
			within(t, "the work", q.MeanService.Mean, want.work, 0.1)
			var waited, logged float64
			recording, _, _ := strings.Cut(log, "/")
			for _, row := range classedTruth(t, recording) {
				waited += min(row.wait, row.departure-row.arrival)
				logged += row.departure - row.arrival
			}
			share, _, _ := waitShareOf(r)
			if t.Logf("%.1f%% is waiting, and in truth %.1f%%", 100*share, 100*waited/logged); math.Abs(share-waited/logged) > 0.05 {
				t.Error("that is not within 5 points")
			}
		})
	}
}

func TestRecordedPoolThatGrew(t *testing.T) {
	sizes := fitRecording(t, "autoscale/access.log").Queues[0].ServersOverTime
	if t.Log(sizes); len(sizes) != 2 || sizes[0] != (PoolSize{0, 2}) || sizes[1].Servers != 5 || math.Abs(sizes[1].From-89) > 5 {
		t.Error("it had 2 servers, and 5 from 89 s")
	}
}

func TestRecordedDrainsAreNamed(t *testing.T) {
	r := fitRecording(t, "leastconn/haproxy.log")
	for name, from := range map[string]float64{"app/web1": 80, "app/web2": 105, "app/web3": 130} {
		if !slices.ContainsFunc(r.Findings[:3], func(f Finding) bool {
			return f.Cause == "fewer_servers" && f.Queue == name && math.Abs(f.From-from) < 2 && math.Abs(f.Until-from-25) < 2
		}) || slices.Contains(causesOf(r), "model") {
			t.Errorf("%s was out for 25 s from %v s: %+v", name, from, r.Findings)
		}
	}
}

func TestRecordedPausesAreFound(t *testing.T) {
	r := fitRecording(t, "pause/access.log")
	if len(r.Pauses) != 7 || !slices.Equal(causesOf(r), []string{"pause"}) || !strings.Contains(r.Findings[0].Text, "every 30 s") || !hasServers(r.Queues[0], 4) {
		t.Fatalf("got %s, with %v and %+v", poolOf(r), r.Pauses, r.Findings)
	}
	for i, p := range r.Pauses {
		if from := 28 + 30*float64(i); math.Abs(p.From-from) > 1 || math.Abs(p.Until-from-2) > 1 {
			t.Errorf("got %v, want 2 s from %v", p, from)
		}
	}
	within(t, "the work", r.Queues[0].MeanService.Mean, 0.1, 0.05)
}

func TestAStarvedMachineGetsNoInventedIncident(t *testing.T) {
	longtest.Skip(t)
	r := fitRecording(t, "site-noisy/access.log")
	if slices.ContainsFunc(r.Queues, func(q QueueResult) bool { return q.ServersOverTime != nil }) || r.Verdict != "unsure" {
		t.Errorf("%s: %+v", r.Verdict, r.Queues)
	}
}

// rush is a pool of 3 that is half busy, and sent 130% of what it can serve for a while.
func rush() outage.System {
	return outage.System{Endpoints: []outage.Endpoint{{Rate: 10, Mean: 0.15, CV: 0.6}}, Servers: 3, Seconds: 100, SurgeFrom: 40, SurgeUntil: 60, Surge: 2.6}
}

func TestEachFateOfATimeoutIsTold(t *testing.T) {
	longtest.Skip(t)
	for fate, name := range map[outage.Fate]string{outage.Cancelled: "cancelled", outage.LeavesLine: "leaves_line", outage.ServedAnyway: "served_anyway"} {
		s := rush()
		s.Patience, s.Impatient, s.Fate = 0.7, 0.6, fate
		r, requests := fitOutage(t, s)
		share, _, _ := waitShareOf(r)
		q := r.Queues[0]
		if q.Timeouts == nil || q.Timeouts.Fate != name || !hasServers(q, 3) || math.Abs(share-outage.WaitShare(requests)) > 0.02 {
			t.Errorf("%s: got %+v at %s, and %.2f for a share of %.2f", name, q.Timeouts, poolOf(r), share, outage.WaitShare(requests))
		}
		if causesOf(r)[0] != "timeouts" || strings.Contains(r.Findings[0].Text, "retry") {
			t.Errorf("%s: %+v", name, r.Findings)
		}
	}
}

func TestTimeoutsOfSlowWorkAreNoOverload(t *testing.T) {
	r, _ := fitOutage(t, outage.System{Endpoints: []outage.Endpoint{{Rate: 10, Mean: 0.5, CV: 1}}, Servers: 500, Seconds: 60, Patience: 1, Impatient: 1})
	if share, _, _ := waitShareOf(r); share > 0.02 || len(r.Findings) != 1 || r.Findings[0].Kind != "slow" || r.Findings[0].Cause != "timeouts" {
		t.Errorf("%.2f is waiting: %+v", share, r.Findings)
	}
	within(t, "the work that they needed", r.Queues[0].MeanService.Mean, 0.5, 0.15)
}

func TestAPoolThatShrankIsTheCauseOfItsOverload(t *testing.T) {
	r, _ := fitOutage(t, outage.System{Endpoints: []outage.Endpoint{{Rate: 18, Mean: 0.15, CV: 0.6}}, Servers: 5, Seconds: 160, ResizeAt: 80, Resized: 3})
	q := r.Queues[0]
	if len(q.ServersOverTime) != 2 || !hasServers(q, 3) || !slices.Equal(causesOf(r), []string{"fewer_servers", "load"}) {
		t.Errorf("got %v, with %+v", q.ServersOverTime, r.Findings)
	}
	within(t, "the utilisation", q.Utilization.Mean, 18*0.15/4, 0.06)
}

func TestQueueingThatTheFitMissesMakesItsWaitALowerBound(t *testing.T) {
	s := rush()
	s.Surge = 0
	s.Endpoints[0].Rate = 15
	table := outage.Table(s.Run(1))
	for want, facts := range map[string][]string{"inferred": nil, "at_least": {"app.discipline=delay"}} {
		r := mustFit(t, mustRead(t, table, ReadOptions{}), FitOptions{Set: facts, Sweeps: 100})
		if r.Queues[0].Waits != want || (r.Verdict == "unsure") != (want == "at_least") {
			t.Errorf("with %v, the waits are %s and the verdict %s: %v", facts, r.Queues[0].Waits, r.Verdict, r.Summary)
		}
	}
}

func TestTimeoutsThatCannotBeFittedMakeTheWaitALowerBound(t *testing.T) {
	longtest.Skip(t)
	s := rush()
	s.Patience, s.Impatient, s.Fate = 1, 1, outage.ServedAnyway
	r := mustFit(t, mustRead(t, outage.Table(s.Run(1)), ReadOptions{SampleRate: 0.9}), FitOptions{Set: []string{"app.discipline=delay"}, Chains: 1, Sweeps: 50})
	if r.Queues[0].Waits != "at_least" || r.Verdict != "unsure" || !strings.Contains(strings.Join(r.Summary, " "), "timed out") {
		t.Errorf("the waits are %s and the verdict %s: %v", r.Queues[0].Waits, r.Verdict, r.Summary)
	}
}

func TestManyFailuresAreNeverHealthy(t *testing.T) {
	s := rush()
	s.Surge, s.Servers = 0, 6
	table := outage.Table(s.Run(1))
	if r := mustFit(t, mustRead(t, table, ReadOptions{}), FitOptions{Sweeps: 100}); r.Verdict != "healthy" {
		t.Fatalf("%s: %v", r.Verdict, r.Summary)
	}
	r := mustFit(t, mustRead(t, strings.Replace(table, ",ok,", ",error,", 100), ReadOptions{}), FitOptions{Sweeps: 100})
	if r.Verdict != "unsure" || !strings.Contains(r.Summary[0], "of the requests failed") {
		t.Errorf("%s: %v", r.Verdict, r.Summary)
	}
}

func TestAForecastSaysThatItLacksRejections(t *testing.T) {
	s := rush()
	s.Backlog = 9
	r, _ := fitOutage(t, s)
	forecast, err := Predict(t.Context(), r, PredictOptions{})
	if err != nil || forecast.Notes[0].Code != "incident_left_out" {
		t.Errorf("after %v: %+v, %v", causesOf(r), forecast, err)
	}
}
