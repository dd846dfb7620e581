package engine

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/internal/longtest"
)

func modelAt(t testing.TB, path string) *Model {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	m, err := ParseModel(path, data)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func mustFit(t testing.TB, trace *Trace, opts FitOptions) *Result {
	t.Helper()
	result, err := Fit(t.Context(), trace, opts)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// A jobRow is a row of a truth file, or of what WriteJobs writes.
type jobRow struct {
	task, queue                       string
	arrival, departure, wait, service float64
	rest                              []float64
}

func jobRows(t testing.TB, text []byte) (rows []jobRow) {
	t.Helper()
	records, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		var x []float64
		for _, cell := range record[2:] {
			number, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				t.Fatal(err)
			}
			x = append(x, number)
		}
		rows = append(rows, jobRow{record[0], record[1], x[0], x[1], x[2], x[3], x[4:]})
	}
	return rows
}

func fittedJobs(t testing.TB, result *Result) []jobRow {
	t.Helper()
	var text bytes.Buffer
	if err := result.WriteJobs(&text); err != nil {
		t.Fatal(err)
	}
	return jobRows(t, text.Bytes())
}

// waitError returns the RMSE of the waits over that of "no wait". Jobs are matched
// by their order of departure from each queue, as a log has no task ids.
func waitError(t testing.TB, fitted, truth []jobRow) float64 {
	t.Helper()
	if len(fitted) != len(truth) {
		t.Fatalf("%d jobs were fitted, and there are %d", len(fitted), len(truth))
	}
	for _, rows := range [][]jobRow{fitted, truth} {
		slices.SortFunc(rows, func(a, b jobRow) int {
			return cmp.Or(cmp.Compare(a.queue, b.queue), cmp.Compare(a.departure, b.departure), cmp.Compare(a.arrival, b.arrival))
		})
	}
	var missed, waited float64
	for i := range truth {
		miss := fitted[i].wait - truth[i].wait
		missed += miss * miss
		waited += truth[i].wait * truth[i].wait
	}
	return math.Sqrt(missed / waited)
}

func TestRecordedLogsAreSplitWithNoSettings(t *testing.T) {
	for _, c := range []struct {
		log, discipline string
		servers, queues int
		slow            string
	}{
		{"haproxy-pool/haproxy.log", "fcfs", 3, 1, ""},
		{"nginx-replicas/access-msec.log", "fcfs", 1, 4, "127.0.0.1:23203"},
		{"cpu-shared/access-msec.log", "ps", 1, 1, ""},
	} {
		t.Run(c.log, func(t *testing.T) {
			result := mustFit(t, readRecorded(t, "recordings/"+c.log, ReadOptions{}), FitOptions{})
			if len(result.Queues) != c.queues || !result.Converged || result.Stop != StopExact {
				t.Fatalf("%d queues, converged %v, stop %q", len(result.Queues), result.Converged, result.Stop)
			}
			for _, q := range result.Queues {
				if q.Discipline != c.discipline || q.Servers == nil || *q.Servers != c.servers {
					t.Errorf("%s is not %s with %d servers: %+v", q.Name, c.discipline, c.servers, q)
				}
			}
			if got := queuesFound(result, "slow"); !slices.Equal(got, slices.DeleteFunc([]string{c.slow}, func(s string) bool { return s == "" })) {
				t.Errorf("slow: %v, want %q", got, c.slow)
			}
			checkWaitError(t, result, recordedTruth(t, path.Dir(c.log)))
		})
	}
}

func queuesFound(result *Result, kind string) (names []string) {
	for _, f := range result.Findings {
		if f.Kind == kind {
			names = append(names, f.Queue)
		}
	}
	return names
}

func checkMeans(t *testing.T, result *Result, truth *Model) {
	t.Helper()
	for _, q := range result.Queues {
		want := truth.network.Queues[truth.network.Index(q.Name)].Mean
		if e := q.MeanService; !(math.Abs(e.Mean-want) <= 4*e.SD) {
			t.Errorf("%s: mean service %.4f with SD %.4f, and the truth is %v", q.Name, e.Mean, e.SD, want)
		}
	}
}

func TestWorkloadsConvergeOnTheTruth(t *testing.T) {
	longtest.Skip(t)
	for _, name := range []string{"web-ps", "pool-fcfs", "tandem-rss"} {
		t.Run(name, func(t *testing.T) {
			at := func(file string) string { return recorded.Path(t, "workloads/"+name+"/"+file) }
			result := mustFit(t, readFileAt(t, at("trace.csv")), FitOptions{Model: modelAt(t, at("model.json")), Seed: 1})
			if !result.Converged || result.Stop != StopConverged || len(result.Warnings) > 0 {
				t.Errorf("converged %v, stop %q, warnings %q", result.Converged, result.Stop, result.Warnings)
			}
			checkMeans(t, result, modelAt(t, at("true-model.json")))
		})
	}
}
