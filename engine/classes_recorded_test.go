package engine

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/internal/longtest"
)

// classedTruth reads task,queue,class,arrival,departure,wait,service. Each row's queue is its class.
func classedTruth(t *testing.T, recording string) (rows []jobRow) {
	t.Helper()
	for _, record := range recorded.Table(t, "recordings/"+recording+"/truth.csv") {
		var x [4]float64
		var err error
		for i := range x {
			x[i], err = strconv.ParseFloat(record[3+i], 64)
		}
		if err == nil { // and not the header
			rows = append(rows, jobRow{task: record[0], queue: record[2], arrival: x[0], departure: x[1], wait: x[2], service: x[3]})
		}
	}
	return rows
}

var siteEndpoints = map[string]string{
	"items": "GET /api/items/{id}", "search": "GET /search", "report": "GET /report/{id}/export", "catalog": "GET /api/catalog/{id}",
}

func checkSiteWork(t *testing.T, r *Result, truth []jobRow, tolerance float64) {
	t.Helper()
	for class, name := range siteEndpoints {
		service, _ := trueMeans(truth, class)
		within(t, name, classNamed(t, r, name).Service.Mean, service, tolerance)
	}
}

var steadySites = []string{"site-base", "site-mix", "site-deploy", "site-load"}

func TestRecordedSitesAreSplitByEndpoint(t *testing.T) {
	longtest.Skip(t)
	for _, name := range steadySites {
		for _, log := range []string{"access.log", "no-upstream.log"} {
			if testing.Short() && name != "site-mix" {
				continue
			}
			t.Run(name+"/"+log, func(t *testing.T) {
				r := mustFit(t, readRecorded(t, "recordings/"+name+"/"+log, ReadOptions{}), FitOptions{})
				if causes := causesOf(r); !strings.HasSuffix(poolOf(r), " fcfs 4") || len(r.Queues) != 2 || slices.Contains(causes, "model") {
					t.Errorf("got %s, with %+v", poolOf(r), r.Findings)
				} else if name == "site-mix" && causes[0] != "class "+siteEndpoints["report"] {
					t.Errorf("the findings are %+v", r.Findings)
				}
				truth := classedTruth(t, name)
				checkSiteWork(t, r, truth, 0.08)
				fitted := fittedJobs(t, r)
				for _, rows := range [][]jobRow{fitted, truth} {
					for i := range rows {
						rows[i].queue = ""
					}
				}
				relative := waitError(t, fitted, truth)
				if t.Logf("the wait error is %.1f%%", 100*relative); relative >= 0.1 {
					t.Error("that is not under 10%")
				}
			})
		}
	}
}

func TestRecordedSitesInWholeSeconds(t *testing.T) {
	longtest.Skip(t)
	for _, name := range steadySites {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := mustFit(t, readRecorded(t, "recordings/"+name+"/plain.log", ReadOptions{}), FitOptions{})
			if t.Logf("%s, %v", poolOf(r), causesOf(r)); poolOf(r) != "server fcfs 4" && len(r.Questions) == 0 {
				t.Error("that is neither the right size nor a question")
			}
			checkSiteWork(t, r, classedTruth(t, name), 0.2)
		})
	}
}

func TestRecordedJobQueuesShareOnePoolByPriority(t *testing.T) {
	longtest.Skip(t)
	for want, columns := range map[string][]int{
		"workers fcfs 4 ChargeCard SendEmail BuildReport": {0, 1, 2, 3, 5, 7},
		"workers fcfs 4 critical default low":             {0, 1, 3, 5, 7},
		"server fcfs 4 ChargeCard SendEmail BuildReport":  {0, 2, 3, 5, 7},
	} {
		var table strings.Builder
		for line := range strings.Lines(string(recorded.Bytes(t, "recordings/jobs/jobs.csv"))) {
			cells := strings.Split(strings.TrimSpace(line), ",")
			var kept []string
			for _, column := range columns {
				kept = append(kept, cells[column])
			}
			table.WriteString(strings.Join(kept, ",") + "\n")
		}
		r := mustFit(t, mustRead(t, table.String(), ReadOptions{}), FitOptions{})
		if poolOf(r) != want || len(r.Queues) != 1 || slices.Contains(causesOf(r), "model") {
			t.Errorf("got %s with %v, want %s", poolOf(r), causesOf(r), want)
		}
		waits := map[string]float64{}
		for _, row := range fittedJobs(t, r) {
			waits[row.task] = row.wait
		}
		var missed, waited float64
		for _, row := range classedTruth(t, "jobs") {
			miss := waits[row.task] - row.wait
			missed += miss * miss
			waited += row.wait * row.wait
		}
		relative := math.Sqrt(missed / waited)
		if t.Logf("%s: the wait error is %.1f%%", want, 100*relative); relative >= 0.1 {
			t.Error("that is not under 10%")
		}
	}
}
