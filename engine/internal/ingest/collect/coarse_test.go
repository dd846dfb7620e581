package collect_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

type placedJob struct {
	departure, miss float64
	log             int32
}

// placeCut cuts the jobs' stamps, places them, checks each one's leeway against its
// stamp, and returns them in the order given.
func placeCut(t *testing.T, jobs []trace.Row, byStart bool) []placedJob {
	t.Helper()
	c := &collect.Collector{}
	c.Files = []string{"f"}
	queue := c.Queue(collect.OnlyQueue, nil)
	lineOf := map[int64]int{}
	earliest := make([]float64, len(jobs))
	for i, job := range jobs {
		cut := job.Departure % trace.Second
		if byStart {
			cut = job.Arrival % trace.Second
		}
		c.AddCoarse(trace.Row{Arrival: job.Arrival - cut, Departure: job.Departure - cut, Queue: queue, Task: trace.NoTask})
		lineOf[job.Departure-job.Arrival] = i
		earliest[i] = trace.Seconds(job.Departure-cut, 0)
	}
	c.PlaceCoarse(len(c.Files))
	data, _, err := c.Build()
	if err != nil || data.Tasks() != len(jobs) {
		t.Fatalf("%d tasks, error %v", data.Tasks(), err)
	}
	placed := make([]placedJob, len(jobs))
	for task, leeway := range data.Leeways {
		i, ok := lineOf[int64(math.Round(data.Response(task)*trace.Second))]
		exit := data.Exit(task)
		if !ok || leeway.Earlier < 0 || leeway.Later < 0 || math.Abs(exit-float64(leeway.Earlier)-earliest[i]) > 1e-6 || math.Abs(exit+float64(leeway.Later)-earliest[i]-1) > 1e-6 {
			t.Fatalf("line %d: left at %v with leeway %v, but its second starts at %v", i, exit, leeway, earliest[i])
		}
		placed[i] = placedJob{exit, math.Abs(exit - trace.Seconds(jobs[i].Departure, 0)), leeway.Log}
	}
	return placed
}

func summarisePlaced(placed []placedJob) (meanMiss float64, inOrder int) {
	for _, p := range placed {
		meanMiss += p.miss / float64(len(placed))
		inOrder += int(p.log)
	}
	return meanMiss, inOrder
}

// With 20 uniform times in a second, even spreading misses by about 0.07 s, and the
// middle of the second by 0.25 s.
const evenMiss = 0.08

func TestCoarseJobsKeepTheOrderOfTheirLines(t *testing.T) {
	for _, byStart := range []bool{false, true} {
		for _, mean := range []float64{0.01, 0.3, 5} {
			placed := placeCut(t, readtest.OverlappingJobs(5000, mean), byStart)
			sorted := slices.IsSortedFunc(placed, func(a, b placedJob) int { return cmp.Compare(a.departure, b.departure) })
			if miss, inOrder := summarisePlaced(placed); !sorted || miss > evenMiss || inOrder != len(placed) {
				t.Errorf("by start %v, mean %v: sorted %v, mean miss %.3f s, %d in order", byStart, mean, sorted, miss, inOrder)
			}
		}
	}
}

func TestCoarseJobsWithAFewLinesOutOfOrder(t *testing.T) {
	for _, byStart := range []bool{false, true} {
		jobs := readtest.OverlappingJobs(5000, 0.3)
		for _, swap := range [][2]int{{10, 4000}, {500, 560}, {2000, 2100}} {
			jobs[swap[0]], jobs[swap[1]] = jobs[swap[1]], jobs[swap[0]]
		}
		if miss, inOrder := summarisePlaced(placeCut(t, jobs, byStart)); miss > evenMiss || inOrder < len(jobs)-6 || inOrder == len(jobs) {
			t.Errorf("by start %v: mean miss %.3f s, %d in order", byStart, miss, inOrder)
		}
	}
}

func TestCoarseJobsInAnotherOrder(t *testing.T) {
	for name, rearrange := range map[string]func([]trace.Row){
		"newest first": slices.Reverse[[]trace.Row],
		"by start": func(jobs []trace.Row) {
			slices.SortFunc(jobs, func(a, b trace.Row) int { return cmp.Compare(a.Arrival, b.Arrival) })
		},
		"two hosts": func(jobs []trace.Row) {
			slices.SortStableFunc(jobs, func(a, b trace.Row) int { return cmp.Compare(a.Arrival%2, b.Arrival%2) })
		},
	} {
		for _, byStart := range []bool{false, true} {
			jobs := readtest.OverlappingJobs(5000, 0.3)
			rearrange(jobs)
			if miss, inOrder := summarisePlaced(placeCut(t, jobs, byStart)); miss > 0.2 || inOrder != 0 {
				t.Errorf("%s, stamped by start %v: mean miss %.3f s, %d in order", name, byStart, miss, inOrder)
			}
		}
	}
}
