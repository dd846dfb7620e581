package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func TestDescribeResult(t *testing.T) {
	estimate := func(mean, low, high float64) engine.Estimate {
		return engine.Estimate{Mean: mean, Low: low, High: high}
	}
	r := &engine.Result{
		Stop: engine.StopTimeLimit, Inference: "chains", Chains: 4, Sweeps: 1200, Verdict: "unsure",
		Tasks:    engine.TaskCounts{Observed: 1, Hidden: 1_234_567},
		Findings: []engine.Finding{{Text: "db\x1b[2J is overloaded."}},
		Notes:    []engine.Note{{Text: "A warning that is long enough to go on past the end of the first line of a terminal."}},
		Queues: []engine.QueueResult{
			{Name: "网关", Discipline: "delay", Service: "gamma", MeanService: estimate(0.00512, 0.005, 0.0053)},
			{
				Name: "db", Discipline: "fcfs", Servers: new(6), ServersAtLeast: 5, Service: "lognormal",
				MeanService: estimate(0.1204, 0.118, 0.1231), MeanWait: estimate(1.5, 1.2, 1.9), Utilization: estimate(0.456, 0, 1),
			},
		},
	}
	const want = `Findings
  - db\x1b[2J is overloaded.

Queue  Discipline  Servers  Distribution  Mean service         Mean wait            Utilisation
网关   delay             -  gamma         5.12 ms (5.00-5.30)     0 ms                        -
db     fcfs             5+  lognormal      120 ms (118-123)    1500 ms (1200-1900)          46%

1 request observed and 1,234,567 hidden. Ranges are 90% intervals.
Not converged: time ran out after 4 chains of 1,200 sweeps. The numbers are
provisional; raise --time-limit.
Verdict: unsure. The split into waiting and work may be off, so check the
findings before you act.

Warnings
  - A warning that is long enough to go on past the end of the first line of a
    terminal.
`
	if got := describeResult(r, defaultClassTable, 80); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestVerdictFollowsConvergence(t *testing.T) {
	for _, c := range []struct {
		result engine.Result
		start  string
	}{
		{engine.Result{Stop: engine.StopExact, Converged: true}, "Complete data"},
		{engine.Result{Stop: engine.StopConverged, Converged: true}, "Converged"},
		{engine.Result{Stop: engine.StopSweeps, Converged: true}, "Converged"},
		{engine.Result{Stop: engine.StopImputed, Converged: true}, "Converged: each request's place"},
		{engine.Result{Stop: engine.StopImputed}, "Not converged"},
		{engine.Result{Stop: engine.StopSweeps}, "Not converged"},
		{engine.Result{Stop: engine.StopInterrupted, Inference: "chains"}, "Not converged: interrupted"},
		{engine.Result{Stop: engine.StopInterrupted, Inference: "imputed"}, "Not finished: interrupted"},
		{engine.Result{Stop: engine.StopTimeLimit, Inference: "exact"}, "Not finished: time ran out"},
	} {
		if got := computation(&c.result); !strings.HasPrefix(got, c.start) {
			t.Errorf("%s: got %q", c.result.Stop, got)
		}
	}
}

func TestTheTableClaimsNothingOfUnexaminedQueues(t *testing.T) {
	r := &engine.Result{Stop: engine.StopTimeLimit, Inference: "exact", Rough: true}
	for i := range 20 {
		q := engine.QueueResult{Name: fmt.Sprint("web", i), Tier: "web", Discipline: "delay", Unexamined: true, MeanService: engine.Estimate{Mean: 0.9}}
		if i >= 15 {
			q = engine.QueueResult{Name: q.Name, Tier: "web", Discipline: "fcfs", Servers: new(2), MeanService: engine.Estimate{Mean: 0.1}}
		}
		r.Queues = append(r.Queues, q)
	}
	r.Queues = append(r.Queues, engine.QueueResult{Name: "db", Tier: "db", Discipline: "delay", Unexamined: true})
	var got []string
	for _, row := range queueRows(r)[1:] {
		got = append(got, strings.Join(row[:3], "|"))
	}
	const want = "web15|fcfs|2 web16|fcfs|2 web17|fcfs|2 2 more of web|| 15 more of web|?|? db|?|?"
	if strings.Join(got, " ") != want {
		t.Errorf("got %q", got)
	}
}

func TestTheTableNamesAnyDiscipline(t *testing.T) {
	r := &engine.Result{Queues: []engine.QueueResult{{Name: "db", Discipline: "lifo", Servers: new(2)}}}
	if row := queueRows(r)[1]; row[1] != "lifo" || row[2] != "2" {
		t.Errorf("got %q", row)
	}
}

func TestPrintable(t *testing.T) {
	const text, want = "é\x1b]0;x\a\u009b\u202e\x9b\r\n", `é\x1b]0;x\a\u009b\u202e` + "\ufffd" + `\r\n`
	if got := printable(text); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFiftyQueuesStayShort(t *testing.T) {
	const question = "How many requests can db work on at once?"
	r := &engine.Result{
		Stop: engine.StopExact, Converged: true, Questions: []engine.Question{{Tier: "db", Text: question}}, Notes: []engine.Note{{Code: "question", Text: question}},
		Queues: []engine.QueueResult{{Name: "db", Tier: "db", Discipline: "fcfs", Servers: new(2), Holds: true}},
	}
	for i := range 49 {
		name := fmt.Sprint("web", i)
		r.Queues = append(r.Queues, engine.QueueResult{Name: name, Tier: "web", Discipline: "delay", MeanService: engine.Estimate{Mean: 0.1 + float64(i)/1000}})
		r.Findings = append(r.Findings, engine.Finding{Queue: name, Kind: "slow", Text: name + " is slow."})
	}
	text := describeResult(r, defaultClassTable, 0)
	for _, want := range []string{"44 slow", "\nweb0 ", "46 more of web", "103 to 148 ms", "fcfs, holds       2?", question} {
		if strings.Count(text, want) != 1 {
			t.Errorf("want %q once", want)
		}
	}
	if strings.Count(text, "\n") > 25 || t.Failed() {
		t.Error(text)
	}
}
