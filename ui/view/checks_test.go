package view

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/state"
)

// checkOf has a tail that is slower than its replays', and a queue that is always empty.
func checkOf(queue string, jobs int) engine.Check {
	none := []float64{0, 0}
	return engine.Check{
		Queue: queue, Jobs: jobs, Percentiles: []float64{50, 99},
		Response:    engine.Comparison{Observed: []float64{0.1, 0.8}, Low: []float64{0.08, 0.2}, Median: []float64{0.1, 0.3}, High: []float64{0.12, 0.4}},
		QueueLength: engine.Comparison{Observed: none, Low: none, Median: none, High: none},
	}
}

func TestACheckIsDrawnAndToldInWords(t *testing.T) {
	s := finished("db")
	s.Tab = state.TabStatistics
	wantText(t, s,
		`<circle class="observed" cx="75.00%" cy="0.00%"`, `y="50.00%" height="25.00%"`, `y1="62.50%"`, // p99, on an axis to 800 ms
		"Time at the queue at db: the log is above the replays’ range at p99",
		"Queue length on arrival at db: the log is within",
	)
	wantInOrder(t, checks(s.Result), "No difference", "Time at the queue (ms)", "The numbers", "p99 800 300 200–400", "(requests)", "p99 0 0 0")
	if strings.Contains(HTML(s), "NaN") {
		t.Error("an empty queue has no scale")
	}
}

func TestOfManyChecksTheMisfitsComeFirst(t *testing.T) {
	r := &engine.Result{Queues: make([]engine.QueueResult, 10), Findings: []engine.Finding{
		{Kind: "slow", Queues: []string{"q3"}}, {Kind: "misfit", Queues: []string{"q2", "q1"}},
	}}
	for i := range 30 {
		r.Queues = append(r.Queues, engine.QueueResult{Name: fmt.Sprint("q", i), Jobs: 100 + i, MeanService: engine.Estimate{Mean: 1}})
		r.Checks = append(r.Checks, checkOf(fmt.Sprint("q", i), 100+i))
	}
	wantInOrder(t, checks(r), "fits 2 queues poorly", "30 of the 40", "first 24", "q2 Poor fit", "q1 Poor fit", "q29 129", "21 more queues", "q28 128")
	if n := strings.Count(textOf(t, checks(r)), "compared"); n != maxPlotted {
		t.Errorf("%d queues are drawn, want %d", n, maxPlotted)
	}
}
