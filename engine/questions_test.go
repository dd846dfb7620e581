package engine

import (
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/posterior"
)

func TestHeldWorkersPointDownstream(t *testing.T) {
	requests, _ := serveApp(2, true, 1)
	for format, text := range map[string]string{"table": asTable(requests), "spans": asZipkin(requests)} {
		t.Run(format, func(t *testing.T) {
			result := mustFit(t, mustRead(t, text, ReadOptions{}), FitOptions{})
			only(t, result, "overloaded", "held during calls", "downstream")
			if checked := result.Checks[0].Queue == "app"; !result.Queues[0].Holds || checked != (format == "spans") {
				t.Errorf("holds %v, checked %v", result.Queues[0].Holds, checked)
			}
		})
	}
}

func TestDoubtAboutAPoolIsAQuestionAndNoFinding(t *testing.T) {
	trace := mustSimulate(t, onePool(t, "fcfs", 2, 0.1), SimulateOptions{Rate: 17, Tasks: 2000, Seed: 1}).Trace()
	run, err := NewRun(trace, FitOptions{})
	if err != nil {
		t.Fatal(err)
	}
	sure := run.Result()
	if only(t, sure, "overloaded"); len(sure.Questions) > 0 {
		t.Errorf("asked %v", sure.Questions)
	}

	best := run.fit.Posterior().Candidates[0][0]
	best.Weight = 0.7
	run.final, run.fit.Posterior().Candidates[0] = nil, []posterior.Candidate{best, {Structure: discipline.NoWaiting, Weight: 0.3, MeanService: best.MeanService + best.MeanWait}}
	unsure := run.Result()
	if len(unsure.Findings) > 0 || !strings.Contains(unsure.Summary[0], "may be overloaded") || len(unsure.Questions) != 1 {
		t.Fatalf("%+v, %q, %+v", unsure.Findings, unsure.Summary, unsure.Questions)
	}
	q := unsure.Questions[0]
	if t.Log(q.Text); !strings.Contains(q.Text, "--set "+q.Tier+".servers=2") || !slices.Contains(unsure.Warnings, q.Text) {
		t.Errorf("the warnings are %q", unsure.Warnings)
	}
}

func TestASampleOfSpansWarnsOfWhatItApproximates(t *testing.T) {
	for rate, want := range map[float64]bool{0: false, 0.5: true} {
		facts := []string{"*.discipline=fcfs", "*.servers=4", "*.service=gamma"}
		result := mustFit(t, mustRead(t, fanOut(100), ReadOptions{SampleRate: rate}), FitOptions{Set: facts, Sweeps: 20, Chains: 1})
		if warned(result, "in parallel") != want || warned(result, "workers of front are") != want {
			t.Errorf("sample rate %v: %q", rate, result.Warnings)
		}
	}
}
