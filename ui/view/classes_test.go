package view

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/state"
)

// withClasses is a site with so many routes, of which the last is blamed by a finding, and static files.
func withClasses(routes int, suffix string) *state.State {
	s := finished("db")
	r := s.Result
	name := func(i int) string { return fmt.Sprintf("GET /route%d/%s", i, suffix) }
	for i := range routes {
		r.Classes = append(r.Classes, engine.ClassResult{Name: name(i), Requests: 10, Outcomes: map[string]int{"ok": 9, "error": 1}})
	}
	r.Classes = append(r.Classes, engine.ClassResult{Name: "static files", Requests: 200, Direct: true})
	r.Tasks.Observed = 10*routes + 200
	r.Outcomes = map[string]int{"ok": 9*routes + 200, "error": routes}
	r.Queues[0].Priority = []string{name(1), name(0)}
	r.Queues[0].PriorityLevels = []int{1, 2}
	r.Queues = append(r.Queues, engine.QueueResult{Name: "static", Tier: "static", Discipline: "delay", Jobs: 200})
	r.Flows = append(r.Flows, engine.Flow{To: "static", PerRequest: 0.5})
	r.Findings[0].Class = name(routes - 1)
	for _, class := range []string{name(1), name(0), "other"} {
		r.Timeline.Classes = append(r.Timeline.Classes, engine.ClassTimeline{Class: class, Wait: []float64{0, 0.1}, Service: []float64{0.1, 0.1}})
	}
	slow := &r.Slowest[0]
	slow.Class = name(0)
	slow.Status = "504"
	slow.Outcome = "timeout"
	slow.Behind = []engine.Blame{{Class: name(1), Wait: 1.5, Requests: 3, Worst: "r9" + suffix}}
	return s
}

func TestTheAnswerSpeaksOfClasses(t *testing.T) {
	s := withClasses(2, "")
	s.Selection = state.Selection{} // whose form lists every discipline
	s.Result.Timeline.Tiers = append(s.Result.Timeline.Tiers, s.Result.Timeline.Tiers[0])
	s.Result.Timeline.Tiers[0].Tier = "static"
	wantInOrder(t, evidence(s),
		"the 20 requests that used a pool, out of 220", "2 of 220 requests failed", "Show in the table",
		"By endpoint", "Errors", "GET /route0/ 10 1 10%", "Used no pool", "static files 200",
		"By priority: GET /route1/, then GET /route0/",
		"The slowest requests", "GET /route0/ db 504 timeout", "What it waited behind 1.50 s GET /route1/ 3 requests, longest behind r9",
	)
	for name, text := range map[string]string{
		"diagram": textOf(t, network(s)), "queues": textOf(t, queueTable(s.Result, 1)), "posteriors": textOf(t, posteriors(s.Result)),
		"timeline": textOf(t, timeline(s)),
	} {
		if strings.Contains(text, "static") || strings.Contains(text, "First come") {
			t.Errorf("%s: %s", name, text)
		}
	}
	s.Result.Classes = s.Result.Classes[:1]
	if classes(s) != nil || classLink(s.Result, s.Result.Classes[0].Name) != nil {
		t.Error("one class has a table, or a link to it")
	}
}

func TestALongTableShowsItsLeadersAndWhatAFindingLeadsTo(t *testing.T) {
	s := withClasses(250, "")
	rows := func(html string) int { return strings.Count(html, `<tr id="class-`) }
	blamed := s.Result.Findings[0].Class
	if html := HTML(s); rows(html) != shownPooled+1 || !strings.Contains(html, "Show 240 more") {
		t.Errorf("%d rows at first", rows(html))
	}
	s.Update(state.Event{Type: state.ActionMarkClass, Field: blamed})
	wantText(t, s, `<tr id="`+classID(blamed)+`"`, `data-control="`+classID(blamed)+`"`, `data-column="caused" aria-sort="descending"`)
	s.Update(state.Event{Type: "edit", Field: state.FieldClassFilter, Value: "route24"})
	wantText(t, s, "11 of 251 endpoints")

	report := Report(s)
	if rows(report) != 251 || !strings.Contains(report, `href="#`+classID(blamed)+`"`) || strings.Contains(report, "<button") {
		t.Errorf("the report has %d rows, or lacks the link, or has a button", rows(report))
	}
}

func TestTheTimelineHasTheTablesColours(t *testing.T) {
	s := withClasses(3, "")
	s.Update(state.Event{Type: state.ActionColour, Field: state.ByClass})
	html := HTML(s)
	for key, want := range map[string]int{`"key class-0">GET /route1/<`: 2, `"key class-1">GET /route0/<`: 2, `"key other">GET /route2/<`: 1, `data-chart="classes"`: 2, `data-chart="tier"`: 0} {
		if got := strings.Count(html, key); got != want {
			t.Errorf("%s is there %d times, want %d", key, got, want)
		}
	}
	if report := Report(s); strings.Count(report, `class="stacked class-0"`) != 3 || !strings.Contains(report, `<rect class="working"`) {
		t.Error("the report lacks the timeline by class, or that by tier")
	}
}

func TestNamesOfClassesStayText(t *testing.T) {
	s := withClasses(12, `"><script>`)
	s.Classes = state.ClassTable{Coloured: true, Filter: `"><script>`}
	if strings.Contains(HTML(s)+Report(s), "<script") {
		t.Error("a name became markup")
	}
}
