package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/sojourn/sojourn/engine"
)

func describeClasses(r *engine.Result, table classTable, width int) string {
	p := page{width: width}
	table.describe(&p, r)
	return p.String()
}

func TestTheTableOfClassesFitsATerminal(t *testing.T) {
	latency := engine.Latency[float64]{Mean: 0.35, P50: 0.09, P95: 1.3, P99: 2.1}
	r := &engine.Result{Outcomes: map[string]int{"ok": 1}, Classes: []engine.ClassResult{
		{Name: "GET /商品", Requests: 3013, Response: latency, Service: engine.Estimate{Mean: 0.03, Low: 0.029, High: 0.031}, BusyShare: 0.3, CausedWaitShare: 0.1},
		{
			Name: "GET /\x1b[2J" + strings.Repeat("long/", 50), Requests: 9, Response: latency, Outcomes: map[string]int{"ok": 7, "timeout": 2},
			Service: engine.Estimate{Mean: 1.46, Low: 1.2, High: 1.8}, BusyShare: 0.7, CausedWaitShare: 0.9,
		},
		{Name: "static files", Requests: 1606, Direct: true, Response: engine.Latency[float64]{P99: 0.001}},
	}}
	const want = `Endpoint       Count  Errors  p50   p95   p99      Work  Wait  Pool  Caused
GET /\x1b[2Jlong/long/long/long/long/long/long/long/long/long/long/long/long/lo…
                   9       2   90  1300  2100  1460±340     0   70%     90%
GET /商品      3,013       0   90  1300  2100        30     0   30%     10%
Used no pool:
static files   1,606       0    0     0   1.0
`
	got := describeClasses(r, defaultClassTable, 80)
	if !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	for line := range strings.Lines(got) {
		if uniseg.StringWidth(line) > 80 {
			t.Errorf("too wide: %s", line)
		}
	}
	r.Classes = r.Classes[:1]
	if got := describeClasses(r, defaultClassTable, 80); got != "" {
		t.Errorf("one class has a table:\n%s", got)
	}
}

func TestTheTableOfClassesSaysHowManyMore(t *testing.T) {
	r := &engine.Result{}
	for i := range 250 {
		r.Classes = append(r.Classes, engine.ClassResult{Name: fmt.Sprint("job", i), Requests: i})
	}
	text := describeClasses(r, classTable{sort: "count", top: "3"}, 0)
	if strings.Count(text, "job") != 3 || !strings.Contains(text, "\njob249 ") || !strings.Contains(text, "247 more types: --top all") || strings.Contains(text, "Errors") {
		t.Error(text)
	}
	if text := describeClasses(r, classTable{sort: "count", top: "all"}, 0); strings.Count(text, "job") != 250 || strings.Contains(text, "more") {
		t.Error(text)
	}
}

func TestTheTableOfQueuesHasPrioritiesAndOnlyPools(t *testing.T) {
	r := &engine.Result{
		Classes: []engine.ClassResult{{Requests: 5, Direct: true}},
		Queues: []engine.QueueResult{
			{Name: "static", Discipline: "delay"},
			{Name: "workers", Discipline: "fcfs", Servers: new(4), Priority: []string{"a", "b"}, PriorityLevels: []int{1, 2}},
		},
	}
	if rows := queueRows(r)[1:]; len(rows) != 1 || rows[0][1] != "priority" {
		t.Errorf("got %q", rows)
	}
}
