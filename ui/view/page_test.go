package view

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	g "maragu.dev/gomponents"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/internal/words"
	"github.com/sojourn/sojourn/ui/state"
)

// finished is a converged analysis in which everything that a file can name is called name.
func finished(name string) *state.State {
	request := engine.Request{ID: name, Response: 2, Steps: []engine.Step{{Queue: name, Service: 2, Critical: 1}}}
	period := engine.Period{Response: engine.Latency[float64]{Mean: 0.4}, Tiers: []engine.TierPeriod{{Tier: name, Wait: 0.3}}}
	number := state.DraftNumber{Text: name}
	return &state.State{
		Editor: state.Editor{Problem: name, Shown: map[string]bool{state.SectionEditor: true, "draft-1-queue": true, "draft-0c1-class": true, "draft-1c1-visit": true}, Draft: state.Draft{
			Queues: []*state.DraftQueue{{
				ID: 1, Name: name, Tier: name, Order: state.OrderOfPriority,
				DraftVisit: state.DraftVisit{Mean: number, Routes: []state.DraftRoute{{To: 1, Share: number}}},
			}},
			Classes: []*state.DraftClass{{ID: 1, Name: name, Share: number}},
		}},
		Phase:    state.Done,
		Logs:     []state.File{{Name: name}},
		Settings: state.Settings{Facts: name, Model: &state.File{Name: name}},
		Preview: &state.Preview{File: name, Formats: []string{"nginx", "table"}, Preview: engine.Preview{
			Format: "table", Lines: []string{name},
			Columns: []string{name, "end"}, Rows: [][]string{{name, "1"}}, Roles: map[string]string{"departure": "end"},
		}},
		Corrections: state.Corrections{Format: "table", LogFormat: "</textarea>" + name, From: name},
		Analysis: state.Analysis{
			WhatIf:    forecastOf(name),
			Hidden:    hiddenBehind(name),
			Selection: state.Selection{Queue: 1, Servers: name},
			Saved:     &state.SavedSettings{Set: []string{name}},
			Comparison: state.Comparison{Before: name, After: name, Difference: &engine.Difference{
				Before: period, After: period, Summary: []string{name, name}, Notes: []engine.Note{{Text: name}},
			}},
			Open:       map[string]bool{"request-0": true, "network-words": true, "forecast-queues": true},
			Lookup:     state.Lookup{ID: name, Found: &request, Problem: name},
			Inspection: &engine.Inspection{Requests: 1202, Tasks: 1200, Queues: []string{name}, Skipped: map[string]int{name: 2}},
			Result: &engine.Result{
				Converged: true, Stop: engine.StopConverged, Inference: "chains", Chains: 4, Sweeps: 100,
				Queues: []engine.QueueResult{{
					Name: name, Tier: name, Discipline: "fcfs", Servers: new(3), Service: "gamma",
					MeanService: engine.Estimate{Mean: 0.1, Low: 0.0904, High: 0.11},
				}},
				Flows:     []engine.Flow{{To: name, PerRequest: 1}},
				Findings:  []engine.Finding{{Kind: "slow", Text: name}},
				Summary:   []string{name},
				Questions: []engine.Question{{Tier: name, Text: name + "? As in --set " + name + ".servers=2."}},
				Notes:     []engine.Note{{Text: name}},
				Breakdown: engine.Breakdown{Requests: 1200, Response: 0.4, Tiers: []engine.TierTime{{Tier: name, Wait: 0.3, Service: 0.1, WaitLow: 0.3, WaitHigh: 0.3}}},
				Slowest:   []engine.Request{request},
				Checks:    []engine.Check{checkOf(name, 1200)},
				Timeline: engine.Timeline{
					BinWidth: 1, Rate: []float64{1, 3},
					Tiers: []engine.TierTimeline{{Tier: name, Wait: []float64{0, 0.4}, Service: []float64{0.1, 0.1}}},
				},
			},
		},
	}
}

func wantText(t *testing.T, s *state.State, texts ...string) {
	t.Helper()
	html := strings.ReplaceAll(HTML(s), words.NoBreakSpace, " ")
	for _, text := range texts {
		if !strings.Contains(html, text) {
			t.Errorf("no %q in\n%s", text, html)
		}
	}
}

var tags = regexp.MustCompile(`<[^>]*>`)

// textOf returns a view's text, with a space wherever it has tags.
func textOf(t *testing.T, node g.Node) string {
	t.Helper()
	var html strings.Builder
	if err := (g.Group{node}).Render(&html); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(tags.ReplaceAllString(html.String(), " ")), " ")
}

// wantInOrder checks that a view says these things, one after another.
func wantInOrder(t *testing.T, node g.Node, phrases ...string) {
	t.Helper()
	all := textOf(t, node)
	rest := all
	for _, phrase := range phrases {
		var found bool
		if _, rest, found = strings.Cut(rest, phrase); !found {
			t.Fatalf("no %q in its place in\n%s", phrase, all)
		}
	}
}

func TestResultInPlainWords(t *testing.T) {
	wantText(t, finished("db"),
		"took 400 ms", "75% of that was waiting",
		"1,200 requests", "Converged, but take care.", "First come, first served", "FCFS · 3 servers", "90–110 ms", "Skipped 2: db",
	)
}

func TestUnconvergedResultSaysSo(t *testing.T) {
	s := finished("db")
	s.Result.Converged, s.Result.Stop = false, engine.StopTimeLimit
	wantText(t, s, "Not converged within the time limit", "rough")

	s.Result.Sweeps = 0
	wantText(t, s, "Nothing had been drawn")
	if strings.Contains(HTML(s), "was waiting") {
		t.Error("an answer is shown although nothing was drawn")
	}
}

func TestAFitWithoutChainsSaysHowItWasSolved(t *testing.T) {
	for _, c := range []struct {
		stop      engine.Stop
		converged bool
		want      string
	}{
		{engine.StopExact, true, "you can trust this run. The log was taken as complete"},
		{engine.StopImputed, true, "you can trust this run. The log’s times are in whole seconds"},
		{engine.StopImputed, false, "Done, but not converged: treat these numbers as rough."},
	} {
		s := finished("db")
		s.Result.Stop, s.Result.Converged, s.Result.Sweeps = c.stop, c.converged, 0
		s.Result.Inference = string(c.stop)
		s.Result.Questions, s.Hidden = nil, state.Hidden{}
		wantInOrder(t, page(s), c.want, "was waiting")
		text := textOf(t, page(s))
		if strings.Contains(text, "chain") || strings.Contains(text, "directly") != (c.stop == engine.StopExact) {
			t.Errorf("%+v: %s", c, text)
		}
	}
}

func TestFailureNamesFileLineAndCause(t *testing.T) {
	s := &state.State{Phase: state.Failed}
	s.Failure = &state.Failure{Kind: "input", File: "a.csv", Line: 7, Reason: "no departure"}
	wantText(t, s, "a.csv, line 7", "no departure")
}

func TestEveryScreenKeepsTextAsTextAndTheLogInputFirst(t *testing.T) {
	const markup = `"><script>`
	for phase := state.Loading; phase <= state.Failed; phase++ {
		for tab := range tabs {
			s := finished(markup)
			s.Phase, s.Tab, s.Failure = phase, state.Tab(tab), &state.Failure{File: markup, Reason: markup}
			html := HTML(s)
			if strings.Contains(html, "<script>") || !strings.Contains(html, "&lt;script&gt;") {
				t.Errorf("%v, %v: markup was not escaped", phase, s.Tab)
			}
			if _, rest, _ := strings.Cut(html, "<input "); !strings.HasPrefix(rest, `id="log-input" type="file" multiple`) {
				t.Errorf("%v, %v: the first input is %.60s", phase, s.Tab, rest)
			}
		}
	}
}

func TestStatisticsAreOneClickBelowTheAnswer(t *testing.T) {
	s := finished("db")
	s.Result.Queues[0].MeanService.Rhat, s.Result.Queues[0].MeanService.ESS = 1.004, 812
	if text := textOf(t, page(s)); strings.Contains(text, "R-hat") || strings.Contains(text, "Does the model fit?") {
		t.Errorf("statistics beside the answer: %s", text)
	}
	s.Tab = state.TabStatistics
	wantInOrder(t, page(s), "Sound 4 independent chains", "Take care The log leaves 1 question", "R-hat", "1.004 812", "How sure is this?", "Does the model fit?")
}

func TestOnlyTheMostVisitedQueuesArePlotted(t *testing.T) {
	s := finished("db")
	for i := range maxPlotted {
		s.Result.Queues = append(s.Result.Queues, engine.QueueResult{Name: fmt.Sprint("web", i), Jobs: 5})
	}
	s.Tab = state.TabStatistics
	html := HTML(s)
	if n := strings.Count(html, `data-chart="trace"`); n != maxPlotted || strings.Contains(html, `"chart-trace-0"`) {
		t.Errorf("%d trace plots, want %d and none of the unvisited queue", n, maxPlotted)
	}
}
