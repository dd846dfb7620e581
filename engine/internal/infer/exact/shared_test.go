package exact

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
)

func readPublic(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(recorded.Public(t, name)[0])
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func number(t *testing.T, cell string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// readRecording returns each queue's logged jobs with their true waits.
func readRecording(t *testing.T, name string) map[string]jobLog {
	t.Helper()
	waits := map[[2]string]float64{}
	for _, row := range recorded.Table(t, "recordings/"+name+"/truth.csv")[1:] {
		waits[[2]string(row)] = number(t, row[4])
	}
	logs := map[string]jobLog{}
	for _, row := range recorded.Table(t, "recordings/"+name+"/jobs.csv")[1:] {
		logs[row[1]] = append(logs[row[1]], loggedJob{number(t, row[2]), number(t, row[3]), waits[[2]string(row)]})
	}
	return logs
}

func TestRecordings(t *testing.T) {
	for _, c := range []struct {
		name       string
		resolution float64
		want       discipline.Structure
	}{
		{"haproxy-pool", 1e-3, discipline.FCFS.With(3)},
		{"nginx-replicas", 1e-3, single},
		{"cpu-shared", 1e-3, discipline.PS.With(1)},
		{"otel-three-tier", 1e-6, discipline.FCFS.With(2)},
		{"format-apache", 1e-6, single},
		{"format-caddy", 1e-6, single},
		{"format-nginx-retry", 1e-3, single},
		{"hidden-none", 1e-3, single},
		{"hidden-held", 1e-3, single},
	} {
		t.Run(c.name, func(t *testing.T) {
			for queue, log := range readRecording(t, c.name) {
				candidates := log.identify(model.Queue{}, c.resolution)
				best, want := candidates[0], c.want
				if queue == "static" || strings.HasPrefix(queue, "gateway") {
					want = discipline.NoWaiting
				}
				share := log.waitError(candidates)
				t.Logf("%s: %s, wait RMSE %.1f%% of no wait", queue, describe(candidates), 100*share)
				if structureOf(best) != want {
					t.Errorf("%s: want %v", queue, want)
				}
				// The log of an aborted request ends before its true wait does.
				if want.Discipline != discipline.Delay && c.name != "format-nginx-retry" && share > 0.15 {
					t.Errorf("%s: the wait RMSE is over 15%% of no wait", queue)
				}
			}
		})
	}
}

func TestMutexOfHotROD(t *testing.T) {
	var log jobLog
	table, err := csv.NewReader(bytes.NewReader(readPublic(t, "queue-truth/hotrod-mysql-lock.csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	rows := table[1:]
	for _, row := range rows {
		at := func(column int) float64 { return (number(t, row[column]) - number(t, rows[0][2])) / 1e6 }
		log = append(log, loggedJob{at(2), at(4), at(3) - at(2)})
	}
	candidates := log.identify(model.Queue{}, 1e-6)
	share := log.waitError(candidates)
	t.Logf("%s, wait RMSE %.1f%% of no wait", describe(candidates), 100*share)
	if structureOf(candidates[0]) != (discipline.FCFS.With(1)) || share > 0.15 {
		t.Error("want one FCFS server, and under 15%")
	}
}

func TestBatchLimitOfVLLM(t *testing.T) {
	// The limit is the median number of requests in service when one that had
	// waited for over a second was admitted.
	for name, limit := range map[string]float64{"vllm-rtx4090-llama8b": 35, "vllm-rtxpro6000-qwen32b": 128} {
		var log jobLog
		for line := range bytes.Lines(readPublic(t, "queue-truth/"+name+".jsonl")) {
			var r struct {
				Queued    float64 `json:"queued_ts"`
				Scheduled float64 `json:"scheduled_ts"`
				LastToken float64 `json:"last_token_ts"`
			}
			if err := json.Unmarshal(line, &r); err != nil {
				t.Fatal(err)
			}
			log = append(log, loggedJob{r.Queued, r.LastToken, r.Scheduled - r.Queued})
		}
		candidates := log.identify(model.Queue{}, 0)
		share, best := log.waitError(candidates), structureOf(candidates[0])
		t.Logf("%s: %s, wait RMSE %.1f%% of no wait", name, describe(candidates), 100*share)
		if best.Discipline != discipline.FCFS || math.Abs(float64(best.Servers)/limit-1) > 0.1 || share > 0.15 {
			t.Errorf("%s: want FCFS with about %v servers, and under 15%%", name, limit)
		}
	}
}
