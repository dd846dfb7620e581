package diagnose

import (
	"testing"

	"github.com/sojourn/sojourn/engine/internal/breakdown"
	"github.com/sojourn/sojourn/engine/internal/check"
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

func TestACalmSystemIsCalledHealthy(t *testing.T) {
	e := plant("web", "db")
	e.load(1, 0, bins, 1, 0.4, 0.1)
	e.wantFindings(t)
	wantSaid(t, Diagnose(e.Evidence).Summary, "The system looks healthy", "The busiest queue, db, is 40% busy")
}

func TestADoubtKeepsASystemFromBeingCalledHealthy(t *testing.T) {
	for doubt, raise := range map[string]func(planted){
		"the fit has not converged":                        func(e planted) { e.Converged = false },
		"how much of the time at db is waiting depends on": func(e planted) { e.Candidates[0] = nil },
		"db was 72% busy, which may be overload":           func(e planted) { e.load(0, 0, bins, 0.1, 7.2, 7.2) },
	} {
		e := plant("db")
		raise(e)
		e.wantFindings(t)
		wantSaid(t, Diagnose(e.Evidence).Summary, "Nothing is clearly wrong, but "+doubt)
	}
}

func TestAnOverloadIsFoundInItsStretch(t *testing.T) {
	e := plant("web", "db")
	e.load(1, 3, 6, 4.5, 0.2, 2)
	wantSaid(t, e.wantFindings(t, "overloaded db 300-600"),
		"db is overloaded. From 300 s to 600 s into the trace it was 90% busy, and requests waited 2.0 s (1.8 to 2.2 s) on average for 200 ms of work. More servers")

	e.load(1, 8, bins, 6, 0.2, 20)
	wantSaid(t, e.wantFindings(t, "overloaded db 800-1000"), "until its end it was sent 120% of what it can serve", "the worst of 2 such stretches")
}

func TestLongWaitsAtAnIdleQueueAreBursts(t *testing.T) {
	e := plant("db")
	e.load(0, 0, bins, 1, 0.2, 2)
	wantSaid(t, e.wantFindings(t, "overloaded db 0-1000"), "overloaded in bursts. Over the whole trace it was only 20% busy", "Smoother arrivals")
}

func TestNoOverloadIsFoundOnShakyGround(t *testing.T) {
	for name, shake := range map[string]func(planted){
		"an assumed structure":     func(e planted) { e.Candidates[0] = nil },
		"chains that disagree":     func(e planted) { e.Estimates[0][posterior.MeanService].Rhat = 1.5 },
		"a pool that never filled": func(e planted) { e.AtLeast[0] = 1 },
		"a rival with no waiting": func(e planted) {
			e.Candidates[0][0].Weight = 0.7
			e.Candidates[0] = append(e.Candidates[0], posterior.Candidate{Structure: noLimit, Weight: 0.3, MeanService: 2.2})
		},
	} {
		t.Run(name, func(t *testing.T) {
			e := plant("db")
			e.load(0, 0, bins, 4.5, 0.2, 2)
			e.wantFindings(t, "overloaded db 0-1000")
			shake(e)
			e.wantFindings(t)
		})
	}
}

func TestASlowReplicaIsToldFromItsSiblings(t *testing.T) {
	e := plant("web1", "web2", "web3")
	e.load(1, 0, bins, 1, 0.24, 0.05)
	e.wantFindings(t)

	e.load(1, 0, bins, 1, 0.4, 0.05)
	wantSaid(t, e.wantFindings(t, "slow web2 0-1000"), "web2 is 2.0 times as slow as the other replicas, waiting aside: 400 ms of work per request against 200 ms")

	e.load(1, 0, bins, 1, 0.9, 4)
	wantSaid(t, e.wantFindings(t, "slow web2 0-1000", "overloaded web2 0-1000"), "at the speed of the other replicas it would have been 20% busy")
}

func TestReplicasThatSlowDownTogetherAreOneFinding(t *testing.T) {
	e := plant("web1", "web2", "db")
	e.slowDown(0, 0.4, 0.05)
	e.slowDown(1, 0.4, 0.05)
	wantSaid(t, e.wantFindings(t, "slow web1,web2 500-1000"),
		"The work at the 2 replicas of web took 2.0 times (1.9 to 2.1) as long from 500 s into the trace until its end: 400 ms per request against 200 ms before")
}

func TestASlowdownTakesTheBlameForTheQueueThatItCauses(t *testing.T) {
	e := plant("db")
	e.slowDown(0, 0.95, 5)
	wantSaid(t, e.wantFindings(t, "slow db 500-1000"), "Requests then queued at db for 5.0 s", "not a lack of servers")
}

func TestAMisfitNamesItsSymptomAndCause(t *testing.T) {
	symptom := func(m check.Measure) check.Symptom {
		return check.Symptom{Measure: m, Percentile: 99, Observed: 0.9, Low: 0.2, High: 0.4}
	}
	for m, phrases := range map[check.Misfit][]string{
		{Symptom: symptom(check.Response), Cause: check.Shape}:       {"the p99 of its response time is 900 ms, where the model gives 200 to 400 ms", "misses the shape"},
		{Symptom: symptom(check.Present), Cause: check.ClosedLoop}:   {"the p99 of its queue length is 1", "Arrivals slow down"},
		{Symptom: symptom(check.Overtaking), Cause: check.Structure}: {"90% of requests overtake", "20 to 40%", "contradicts 1 server in order of arrival"},
		{Symptom: symptom(check.Impossible), Cause: check.Structure}: {"90% of its requests ended before", "many were aborted"},
		{Symptom: symptom(check.Crowding), Cause: check.Unknown}:     {"crowded take 0.9 times as long", "The cause is not clear"},
		{Cause: check.SharedResource, Other: 0, Ratio: 1.5}:          {"1.5 times as long while web is crowded"},
		{Cause: check.RisesWithLoad, Ratio: 1.5}:                     {"1.5 times as long when it is crowded", "less room than 1 server"},
		{Cause: check.FallsWithLoad, Ratio: 0.7}:                     {"30% less when it is crowded"},
		{Cause: check.Runs, Ratio: 2}:                                {"come in runs", "2.0 times as long after slow work"},
	} {
		e := plant("web", "db")
		e.misfit(1, m)
		wantSaid(t, e.wantFindings(t, "misfit db 0-1000"), append([]string{"The model does not fit db"}, phrases...)...)
	}
}

func TestAMisfitComesBeforeTheFindingThatItPutsInDoubt(t *testing.T) {
	e := plant("db")
	e.load(0, 0, bins, 4.5, 0.2, 2)
	e.misfit(0, check.Misfit{Cause: check.RisesWithLoad, Ratio: 1.5})
	wantSaid(t, e.wantFindings(t, "misfit db 0-1000", "overloaded db 0-1000"), "read its misfit before acting")
}

func TestAQuestionAsksForTheFactInWhichCandidatesDiffer(t *testing.T) {
	for rival, phrases := range map[discipline.Structure][]string{
		{Discipline: discipline.FCFS, Servers: 2}:              {"How many requests can db work on at once?", "(70% likely", "2 servers in order of arrival (30% likely", "--set db.servers=1."},
		{Discipline: discipline.PS, Servers: 1}:                {"How does db serve requests?", "--set db.discipline=fcfs."},
		{Discipline: discipline.FCFS, Servers: 1, Holds: true}: {"Does db keep a worker", "--set db.holds=false."},
		noLimit: {"a pool with no limit", "--set db.discipline=delay for no limit."},
	} {
		e := plant("db")
		e.Candidates[0][0].Weight = 0.7
		e.Candidates[0] = append(e.Candidates[0], posterior.Candidate{Structure: rival, Weight: 0.3, MeanService: 0.25})
		questions := Diagnose(e.Evidence).Questions
		wantSaid(t, wantNotes(t, FitNotes(e.Evidence, Method{}, questions), "question --set"), phrases...)

		e.Candidates[0][1].MeanService = 0.201
		e.Candidates[0][1].MeanWait = 0.049
		if questions := Diagnose(e.Evidence).Questions; questions != nil {
			t.Errorf("asked %q, though the answer would change nothing", questions)
		}
	}
}

func TestTheSummarySaysWhereTimeGoes(t *testing.T) {
	e := plant("web1", "web2")
	e.All = breakdown.Breakdown{Response: 1, Other: 0.1, Tiers: []breakdown.Tier{{Tier: "web", Wait: 0.6, WaitLow: 0.5, WaitHigh: 0.7, Service: 0.3}}}
	e.Tail = breakdown.Breakdown{Tasks: 50, Response: 3, Tiers: []breakdown.Tier{{Tier: "web", Service: 3}}}
	e.AtLeast = []int{5, 4}
	wantSaid(t, Diagnose(e.Evidence).Summary,
		"The mean request takes 1.0 s: 60% (50 to 70%) waiting at web, 30% (20 to 40%) work at web, 10% outside any queue",
		"The slowest 5% take 3.0 s: 100% work at web. Next to none of it is waiting.",
		"Pools that never filled", "at least 4 at the 2 replicas of web.")
}
