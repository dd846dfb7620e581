package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// Short logs leave several structures standing, and an unlikely one may give a job a long wait.
func TestAJobsMeanWaitLiesInsideItsInterval(t *testing.T) {
	open := map[string]int{}
	for seed := range uint64(6) {
		rows := truthRows(t, mustSimulate(t, onePool(t, "fcfs", 2, 0.5), SimulateOptions{Rate: 1, Tasks: 24, Seed: seed}))
		slices.SortFunc(rows, func(a, b jobRow) int { return int(math.Copysign(1, a.departure-b.departure)) })
		var seconds strings.Builder
		for _, r := range rows {
			fmt.Fprintf(&seconds, `10.9.8.7 - - [01/Feb/2026:10:00:%02d +0000] "GET / HTTP/1.1" 200 5 "-" "-" rt=%.3f`+"\n", int(r.departure), r.departure-r.arrival)
		}
		for _, trace := range []*Trace{
			mustRead(t, sampleOf(rows, 1), ReadOptions{}),
			mustRead(t, sampleOf(rows, 0.5), ReadOptions{SampleRate: 0.5}),
			mustRead(t, seconds.String(), ReadOptions{}),
		} {
			result := mustFit(t, trace, FitOptions{Chains: 2, Sweeps: 40})
			if len(result.Queues[0].Candidates) > 1 {
				open[result.Inference]++
			}
			for _, j := range fittedJobs(t, result) {
				if low, high := j.rest[0], j.rest[1]; j.wait < low || j.wait > high {
					t.Errorf("%s, seed %d: job %s waited %v, from %v to %v", result.Inference, seed, j.task, j.wait, low, high)
				}
			}
			for _, request := range result.Slowest {
				if step := request.Steps[0]; step.Wait < step.WaitLow || step.Wait > step.WaitHigh {
					t.Errorf("%s, seed %d: %+v", result.Inference, seed, step)
				}
			}
		}
	}
	if len(open) < 3 {
		t.Errorf("several structures stand on too few paths: %v", open)
	}
}
