package engine

import (
	"slices"
	"testing"

	"github.com/sojourn/sojourn/internal/longtest"
)

func TestFindingsOnRecordings(t *testing.T) {
	longtest.Skip(t)
	for _, c := range []struct {
		log                      string
		overloaded, slow, misfit []string
	}{
		{log: "otel-three-tier/traces.jsonl", overloaded: []string{"db-1"}},
		{log: "nginx-replicas/access-msec.log", overloaded: []string{"127.0.0.1:23203"}, slow: []string{"127.0.0.1:23203"}},
		{log: "haproxy-pool/haproxy.log", overloaded: []string{"app/app1"}},
		{log: "hidden-none/access-msec.log"},
		{log: "cpu-shared/access-msec.log"},
		// A tenth of its clients leave sooner than the work takes.
		{log: "format-nginx-retry/access-msec.log", slow: []string{"127.0.0.1:23842", "127.0.0.1:23841"}},
	} {
		t.Run(c.log, func(t *testing.T) {
			result := mustFit(t, readRecorded(t, "recordings/"+c.log, ReadOptions{}), FitOptions{})
			for kind, want := range map[string][]string{"overloaded": c.overloaded, "slow": c.slow, "misfit": c.misfit} {
				if got := queuesFound(result, kind); !slices.Equal(got, want) {
					t.Errorf("%s: %v, want %v", kind, got, want)
				}
			}
		})
	}
}

func TestWrongFactsOnRecordingsAreAMisfit(t *testing.T) {
	for log, wrong := range map[string][][]string{
		"haproxy-pool/haproxy.log":    {{"*.discipline=delay"}, {"*.discipline=fcfs", "*.servers=1"}, {"*.discipline=fcfs", "*.servers=6"}, {"*.discipline=ps", "*.servers=1"}},
		"cpu-shared/access-msec.log":  {{"*.discipline=delay"}, {"*.discipline=fcfs", "*.servers=1"}, {"*.discipline=fcfs", "*.servers=4"}},
		"hidden-none/access-msec.log": {{"*.discipline=ps", "*.servers=1"}, {"*.discipline=fcfs", "*.servers=2"}},
	} {
		trace := readRecorded(t, "recordings/"+log, ReadOptions{})
		for _, facts := range wrong {
			if result := mustFit(t, trace, FitOptions{Set: facts}); queuesFound(result, "misfit") == nil {
				t.Errorf("%s with %v: %+v", log, facts, result.Findings)
			}
		}
	}
}
