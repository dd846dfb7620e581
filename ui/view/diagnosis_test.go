package view

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func TestTheAnswerCountsTimeOutsideQueuesAndRanksItsFindings(t *testing.T) {
	r := finished("db").Result
	r.Breakdown.Response, r.Breakdown.Other = 0.6, 0.2
	r.Summary, r.Findings = []string{"Nothing else."}, []engine.Finding{{Kind: "misfit", Text: "Fit it with --from."}}
	for i := range 7 {
		r.Findings = append(r.Findings, engine.Finding{Kind: "overloaded", Text: fmt.Sprint("web", i)})
	}
	wantInOrder(t, answer(r, nil),
		"took 600 ms", "50% of that", "200 ms outside any queue",
		"Poor fit Fit it with From", "Overloaded web3", "3 more findings", "Overloaded web4", "web6", "Nothing else.",
	)
}

func TestAQuestionIsAskedOnceAndOffersItsFacts(t *testing.T) {
	const text = "How does my app serve? Say, as in --set my app.servers=2 --set my app.discipline=fcfs, or --set my app.discipline=delay."
	s := finished("db")
	s.Result.Questions = []engine.Question{{Tier: "my app", Text: text}}
	s.Result.Notes = []engine.Note{{Code: "question", Text: text, Option: "set"}, {Text: "Mind the gap."}}
	wantText(t, s,
		`data-control="facts" data-tab="setup" class="suggestion" data-facts="my app.servers=2, my app.discipline=fcfs"`,
		`</button>, or <button`, `data-facts="my app.discipline=delay"`, "</button>.</li>", "Mind the gap.",
	)
	if html := HTML(s); strings.Count(html, "How does my app serve?") != 1 || strings.Contains(html, "--set") {
		t.Errorf("the question is repeated, or names a flag:\n%s", html)
	}
}

func TestTheBreakdownAddsUp(t *testing.T) {
	r := finished("db").Result
	if text := textOf(t, breakdown(r)); strings.Contains(text, "slowest") || strings.Contains(text, "Outside") {
		t.Errorf("a tail or a rest that there is not: %s", text)
	}
	r.Tail = engine.Breakdown{Requests: 60, Response: 2, Other: 0.5, Tiers: []engine.TierTime{
		{Tier: "db", Wait: 1, Service: 0.5, WaitLow: 0.9, WaitHigh: 1.2},
	}}
	wantInOrder(t, breakdown(r),
		"All requests 1,200 requests · 400 ms", "db 100 ms 300 ms 100%",
		"The slowest 5% 60 requests · 2.00 s", "db 500 ms 300–600 ms 1.00 s 0.90–1.20 s 75%", "Outside any queue 500 ms", "25%",
	)
}

func TestTheSmallestOfManyTiersShareARow(t *testing.T) {
	b := engine.Breakdown{Response: 105}
	for i := 1; i <= 14; i++ {
		b.Tiers = append(b.Tiers, engine.TierTime{Tier: fmt.Sprint("t", i), Service: float64(i)})
	}
	wantInOrder(t, breakdownTable("", b), "Share t4 ", "t14 ", "3 other tiers 6.00 s")
}

func TestAWaterfallPlacesItsStepsAndMarksParallelOnes(t *testing.T) {
	r := engine.Request{ID: "a1", Entry: 75, Response: 4, Other: 0.5, Steps: []engine.Step{
		{Queue: "db", Wait: 1, Service: 2, WaitLow: 1, WaitHigh: 1, Critical: 1},
		{Queue: "cache", Start: 1, Service: 1},
		{Queue: "mail", Start: 2.5, Service: 1, Critical: 0.5},
	}}
	wantInOrder(t, waterfall(r),
		"Request a1 entered 75 s into the log and took 4.00 s: 1.00 s waiting, 2.50 s working, 500 ms outside any queue.",
		"db 0 ms 1.00 s 2.00 s", "cache off the critical path", "mail 50% on the critical path",
	)
	s := finished("db")
	s.Lookup.Found = &r
	wantText(t, s, `"before" style="width:62.5%"`, `"waiting" style="width:25.0%"></span><span class="working" style="width:50.0%"`)
}

func TestALongWaterfallKeepsItsLongestSteps(t *testing.T) {
	var r engine.Request
	for i := range maxSteps + 2 {
		r.Steps = append(r.Steps, engine.Step{Queue: fmt.Sprint("q", i), Service: float64(i), Critical: 1})
	}
	wantInOrder(t, waterfall(r), "Working q2 ", "q61 ", "60 longest of its 62 steps")
}

func TestTheQueueTableSaysWhatElseTheDataAllow(t *testing.T) {
	r := finished("db").Result
	if text := textOf(t, queueTable(r, 600)); strings.Contains(text, "likely") || strings.Contains(text, "fitted") || strings.Contains(text, "calls") {
		t.Errorf("a doubt that there is not: %s", text)
	}
	q := &r.Queues[0]
	q.Holds, q.ServersAtLeast = true, 3
	q.Candidates = []engine.Candidate{
		{Probability: 0.8},
		{Discipline: "fcfs", Servers: new(2), Holds: true, Probability: 0.198, MeanService: 0.08, MeanWait: 0.02},
		{Discipline: "delay", Probability: 0.002},
	}
	r.Windows = []engine.Window{{From: 0, Until: 60}, {From: 300, Until: 360}}
	wantInOrder(t, queueTable(r, 600),
		"20% of the log’s 10 min was fitted, in 2 windows.", "0 s to 60 s, 300 s to 360 s",
		"at least 3 servers", "Keeps its worker during calls", "80% likely; 2 alternatives",
		"20%: FCFS, 2 servers, kept during calls 80.0 ms working, 20.0 ms waiting", "under 1%: No queueing",
	)
}
