package present

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func TestEachColumnSortsByItsOwnFigure(t *testing.T) {
	// Each class but the first leads in the column that it is named after.
	classes := []engine.ClassResult{
		{Name: "Z", Outcomes: map[string]int{"ok": 9, "error": 1}},
		{Name: Count, Requests: 1},
		{Name: Errors, Outcomes: map[string]int{"timeout": 1, "rejected": 1}},
		{Name: P50, Response: engine.Latency[float64]{P50: 1}},
		{Name: P95, Response: engine.Latency[float64]{P95: 1}},
		{Name: P99, Response: engine.Latency[float64]{P99: 1}},
		{Name: Work, Service: engine.Estimate{Mean: 1}},
		{Name: Wait, Wait: engine.Estimate{Mean: 1}},
		{Name: Pool, BusyShare: 1},
		{Name: Caused, CausedWaitShare: 1},
	}
	for _, column := range Columns[1:] {
		if sorted := Sorted(classes, column); sorted[0].Name != column || sorted[1].Name != "Z" {
			t.Errorf("%s: %s and %s lead", column, sorted[0].Name, sorted[1].Name)
		}
	}
	if sorted := Sorted(classes, Name); sorted[0].Name != Caused || sorted[len(sorted)-1].Name != "Z" {
		t.Errorf("by name, from %s to %s", sorted[0].Name, sorted[len(sorted)-1].Name)
	}
}

func TestTheNounSuitsTheLog(t *testing.T) {
	for _, c := range []struct{ names, caller, want string }{
		{"GET /a|POST /b/{id}|static files|other", "", "endpoint"},
		{"/a|/b", "web", "endpoint"},
		{"DELETE /a|DELETE /b", "", "endpoint"},
		{"SELECT * FROM t WHERE a = ?|update t set a = ?", "", "statement"},
		{"checkout|browse", "web", "operation"},
		{"critical|default|low", "", "type"},
	} {
		r := &engine.Result{Flows: []engine.Flow{{From: c.caller}}}
		for name := range strings.SplitSeq(c.names, "|") {
			r.Classes = append(r.Classes, engine.ClassResult{Name: name})
		}
		if got := ClassNoun(r); got != c.want {
			t.Errorf("%s: got %s", c.names, got)
		}
	}
}

func TestWords(t *testing.T) {
	for _, c := range [][2]string{
		{Priority(&engine.QueueResult{}), ""},
		{Priority(&engine.QueueResult{Priority: []string{"a", "b", "c", "d"}, PriorityLevels: []int{1, 2, 2, 3}}), "a, then b and c, then d"},
		{Failures(&engine.Result{Outcomes: map[string]int{"ok": 5}}), ""},
		{Failures(&engine.Result{Outcomes: map[string]int{"ok": 995, "timeout": 2, "error": 3}}), "5 of 1,000 requests failed: 3 ended in an error, 2 timed out."},
		{Identity(&engine.Request{ID: "7"}), "7"},
		{Identity(&engine.Request{ID: "7", Class: "GET /", Status: "200", Outcome: "ok"}), "7 (GET /, 200)"},
		{Identity(&engine.Request{ID: "7", Status: "504", Outcome: "timeout"}), "7 (504 timeout)"},
		{Identity(&engine.Request{ID: "7", Status: "ERROR", Outcome: "error"}), "7 (ERROR)"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
