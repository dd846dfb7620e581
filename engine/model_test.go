package engine

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/site"
	"github.com/sojourn/sojourn/internal/longtest"
)

// kindsOfMix returns sites whose fits have, between them, all that classes add to a model.
func kindsOfMix() map[string]site.Site {
	return map[string]site.Site{
		"cache hits":   shop(site.Endpoint{Name: "search", Rate: 5, Mean: 2e-4, CV: 0.5, Pool: site.NoPool}),
		"named queues": jobQueues([]int{3}, [4]int{}, [4]int{1, 3, 2, 0}),
		"replicas":     replicas(6, 1),
	}
}

func TestAFittedModelSimulatesItsLogsMix(t *testing.T) {
	longtest.Skip(t)
	for kind, s := range kindsOfMix() {
		t.Run(kind, func(t *testing.T) {
			requests := s.Run(3)
			fitted := fitRequests(t, requests)
			m := mustModel(t, jsonOf(t, fitted.Model()))
			const tasks = 12_000
			var table bytes.Buffer
			if err := mustSimulate(t, m, SimulateOptions{Rate: float64(len(requests)) / s.Seconds, Tasks: tasks, Seed: 1}).Trace().WriteTable(&table); err != nil {
				t.Fatal(err)
			}
			again := mustFit(t, mustRead(t, table.String(), ReadOptions{}), FitOptions{Sweeps: 100})
			if kind != "replicas" && poolOf(again) != poolOf(fitted) { // those hardly wait, so their size is open
				t.Errorf("%s came back as %s", poolOf(fitted), poolOf(again))
			}
			for _, was := range fitted.Classes {
				is := classNamed(t, again, was.Name)
				expected := tasks * float64(was.Requests) / float64(len(requests))
				if math.Abs(float64(is.Requests)-expected) > 4*math.Sqrt(expected) || is.Direct != was.Direct {
					t.Errorf("%+v came back as %+v", was, is)
				}
				if !was.Direct {
					within(t, was.Name, is.Service.Mean, was.Service.Mean, 0.06)
				}
			}
			if kind == "replicas" {
				within(t, "the replica with more searches", again.Queues[slices.IndexFunc(again.Queues, isWeb2)].MeanService.Mean,
					fitted.Queues[slices.IndexFunc(fitted.Queues, isWeb2)].MeanService.Mean, 0.06)
			}

			stated := mustFit(t, mustRead(t, site.Table(requests).String(), ReadOptions{}), FitOptions{Model: m, Sweeps: 100})
			if poolOf(stated) != poolOf(fitted) || warned(stated, "is not used") {
				t.Errorf("with its own model, the log has %s and the warnings %q", poolOf(stated), stated.Warnings)
			}
		})
	}
}

func isWeb2(q QueueResult) bool { return q.Name == "web2" }

func TestNamingTheSharedPoolMergesQueues(t *testing.T) {
	// No request waits, so the data cannot show the pool.
	calm := jobQueues([]int{40}, [4]int{}, [4]int{}).Run(1)
	if r := fitRequests(t, calm); len(r.Queues) != 4 {
		t.Fatalf("unasked, the queues became %s", poolOf(r))
	}
	r := fitRequests(t, calm, "workers.servers=40", "workers.priority=bulk,Pay")
	if poolOf(r) != "workers fcfs 40 Report Pay" || warned(r, "is not used") {
		t.Errorf("got %s, with %q", poolOf(r), r.Warnings)
	}
}

func TestAPriorityThatCannotBeFittedIsRefusedOrNoted(t *testing.T) {
	traces := tracesOfEachPath(t)
	for kind, cause := range map[string]string{"chains, with classes": "complete trace", "exact, with calls": "all of one class"} {
		_, err := Fit(t.Context(), traces[kind], FitOptions{Set: []string{"app.priority=heavy"}})
		if refusal, ok := errors.AsType[*OptionError](err); !ok || !strings.Contains(refusal.Error(), cause) {
			t.Errorf("%s: %v", kind, err)
		}
		ranked := mustModel(t, `{"queues": [{"name": "app", "priority": ["heavy"]}]}`)
		if r := mustFit(t, traces[kind], FitOptions{Model: ranked, Chains: 1, Sweeps: 10}); !warned(r, "The stated priority is not used at app") {
			t.Errorf("%s: the warnings are %q", kind, r.Warnings)
		}
	}
}
