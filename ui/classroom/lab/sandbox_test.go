package lab

import (
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
)

func TestTheSamplerRedrawsOnlyHiddenJobsAndALinkRepeatsIt(t *testing.T) {
	links, err := os.ReadFile("../testdata/v1/links.txt")
	if err != nil {
		t.Fatal(err)
	}
	fragment := strings.Fields(string(links))[0]
	truth := allNews(t, Request{Link: fragment})[0].Simulation.Excerpt
	news := allNews(t, Request{fragment, true})
	if !reflect.DeepEqual(news, allNews(t, Request{fragment, true})) {
		t.Error("the same link gave other news")
	}
	sameStay := func(a, b engine.Job) bool {
		return a.Task == b.Task && a.Queue == b.Queue && math.Abs(a.Arrival-b.Arrival)+math.Abs(a.Departure-b.Departure) < 1e-6
	}
	var draws [][]engine.Job
	for _, n := range news {
		if n.Draw == nil {
			continue
		}
		if !slices.EqualFunc(observed(n.Draw), observed(truth.Jobs), sameStay) {
			t.Fatalf("draw %d moved a job of the log", len(draws))
		}
		if len(draws) > 0 && slices.EqualFunc(n.Draw, draws[len(draws)-1], sameStay) {
			t.Fatalf("draw %d moved no hidden job", len(draws))
		}
		draws = append(draws, n.Draw)
	}
	outcome := news[len(news)-1].Outcome
	if len(draws) != ShownSweeps || !outcome.Verdict.Converged || len(outcome.Figures[0].Ranges) != 4 {
		t.Fatalf("got %d draws, and %+v with %+v", len(draws), outcome.Verdict, outcome.Figures[0])
	}
	for _, r := range outcome.Figures[0].Ranges {
		if math.Abs(r.Estimate.Mean-r.Truth) > 4*r.Estimate.SD {
			t.Errorf("the posterior is far from the truth: %+v", r)
		}
	}
}
