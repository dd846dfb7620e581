package engine

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/internal/longtest"
)

func readRecorded(t *testing.T, name string, opts ReadOptions) *Trace {
	t.Helper()
	return mustRead(t, string(recorded.Bytes(t, name)), opts)
}

func publicText(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(recorded.Public(t, name)[0])
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func recordedTruth(t *testing.T, recording string) []jobRow {
	t.Helper()
	return jobRows(t, recorded.Bytes(t, "recordings/"+recording+"/truth.csv"))
}

// trueMeans returns the mean service and wait at the queues whose names begin with prefix.
func trueMeans(truth []jobRow, prefix string) (service, wait float64) {
	var n float64
	for _, row := range truth {
		if strings.HasPrefix(row.queue, prefix) {
			n, service, wait = n+1, service+row.service, wait+row.wait
		}
	}
	return service / n, wait / n
}

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	t.Logf("%s: %.4g against %.4g (%+.1f%%)", what, got, want, 100*(got/want-1))
	if !(math.Abs(got/want-1) <= tolerance) {
		t.Errorf("%s is not within %v%%", what, 100*tolerance)
	}
}

func checkWaitError(t *testing.T, result *Result, truth []jobRow) {
	t.Helper()
	relative := waitError(t, fittedJobs(t, result), truth)
	if t.Logf("wait RMSE is %.1f%% of that of no wait", 100*relative); relative >= 0.15 {
		t.Error("that is not under 15%")
	}
}

func hasServers(q QueueResult, servers int) bool { return q.Servers != nil && *q.Servers == servers }

func TestThreeTiersOfSpansAreSplitWithNoSettings(t *testing.T) {
	result := mustFit(t, readRecorded(t, "recordings/otel-three-tier/traces.jsonl", ReadOptions{}), FitOptions{})
	for _, q := range result.Queues {
		if q.Tier == "gateway" && q.MeanWait.High > 0 || q.Tier != "gateway" && !hasServers(q, 2) {
			t.Errorf("%+v", q)
		}
	}
	if slices.ContainsFunc(result.Model().network.Queues, holdsServers) || !slices.Contains(queuesFound(result, "overloaded"), "db-1") {
		t.Errorf("a queue holds its workers, or db is not overloaded: %+v", result.Findings)
	}
	checkWaitError(t, result, recordedTruth(t, "otel-three-tier"))
}

func TestASampleOfSpansFindsEachTiersService(t *testing.T) {
	longtest.Skip(t)
	const sample = "recordings/otel-three-tier/traces-sample10.jsonl"
	truth := recordedTruth(t, "otel-three-tier")
	counts := recorded.Bytes(t, "recordings/otel-three-tier/requests-per-second.csv")
	for name, trace := range map[string]*Trace{
		"rate":   readRecorded(t, sample, ReadOptions{SampleRate: 0.1}),
		"counts": readRecorded(t, sample, ReadOptions{Counts: &File{"counts.csv", bytes.NewReader(counts)}}),
	} {
		t.Run(name+", pool sizes set", func(t *testing.T) {
			for _, q := range mustFit(t, trace, FitOptions{Set: []string{"app.servers=2", "db.servers=2"}, Chains: 2, Sweeps: 500}).Queues {
				service, wait := trueMeans(truth, q.Tier)
				if within(t, q.Name+"'s service", q.MeanService.Mean, service, 0.1); q.Tier == "db" {
					within(t, "db's wait", q.MeanWait.Mean, wait, 0.35)
				}
			}
		})
		t.Run(name+", nothing set", func(t *testing.T) {
			for _, q := range mustFit(t, trace, FitOptions{Chains: 2, Sweeps: 500}).Queues {
				service, _ := trueMeans(truth, q.Tier)
				e := q.MeanService
				if t.Logf("%s: %.4f to %.4f, and the truth is %.4f", q.Name, e.Low, e.High, service); service < e.Low || service > e.High {
					within(t, q.Name+"'s service", service, e.Mean, 0.1)
				}
			}
		})
	}
}

func TestLogsWithWholeSecondsOrAbortedRequestsFindSingleWorkers(t *testing.T) {
	longtest.Skip(t)
	for log, tolerance := range map[string]float64{
		"nginx-replicas/access.log": 0.1, "format-caddy/access.log": 0.15, "format-apache/access.log": 0.15, "format-apache/access-usec.log": 0.15,
		"format-nginx-retry/access.log": 0.15, "format-nginx-retry/access-msec.log": 0.15, "format-nginx-retry/access-json.log": 0.15,
	} {
		t.Run(log, func(t *testing.T) {
			recording, _, _ := strings.Cut(log, "/")
			result, truth := mustFit(t, readRecorded(t, "recordings/"+log, ReadOptions{}), FitOptions{}), recordedTruth(t, recording)
			for _, q := range slices.DeleteFunc(result.Queues, func(q QueueResult) bool { return q.Name == "static" }) {
				if !hasServers(q, 1) || !result.Converged {
					t.Errorf("converged %v: %+v", result.Converged, q)
				}
				service, _ := trueMeans(truth, strings.TrimPrefix(q.Name, "server"))
				within(t, q.Name+"'s service", q.MeanService.Mean, service, tolerance)
			}
			if slow := queuesFound(result, "slow"); recording == "nginx-replicas" && !slices.Equal(slow, []string{"127.0.0.1:23203"}) {
				t.Errorf("slow: %v", slow)
			}
		})
	}
}

func TestHotRODsLockIsFoundFromItsSpans(t *testing.T) {
	const name = "jaeger/hotrod.json"
	var file struct {
		Data []struct {
			Spans []struct {
				StartTime float64
				Logs      []struct {
					Timestamp float64
					Fields    []struct{ Value any }
				}
			}
		}
	}
	if err := json.NewDecoder(strings.NewReader(publicText(t, name))).Decode(&file); err != nil {
		t.Fatal(err)
	}
	var locks, waited float64
	for _, trace := range file.Data {
		for _, span := range trace.Spans {
			for _, log := range span.Logs {
				for _, field := range log.Fields {
					if text, _ := field.Value.(string); strings.HasPrefix(text, "Acquired lock") {
						locks, waited = locks+1, waited+(log.Timestamp-span.StartTime)/1e6
					}
				}
			}
		}
	}
	queues := mustFit(t, mustRead(t, publicText(t, name), ReadOptions{}), FitOptions{}).Queues
	mysql := queues[slices.IndexFunc(queues, func(q QueueResult) bool { return q.Name == "mysql" })]
	if within(t, "the wait", mysql.MeanWait.Mean, waited/locks, 0.25); !hasServers(mysql, 1) {
		t.Errorf("%+v", mysql)
	}
}

// publicRows returns the numbers of a CSV or of JSON Lines, by column.
func publicRows(t *testing.T, name string) (rows []map[string]float64) {
	t.Helper()
	reader := strings.NewReader(publicText(t, name))
	if strings.HasSuffix(name, ".csv") {
		records, err := csv.NewReader(reader).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for i, record := range records[1:] {
			rows = append(rows, map[string]float64{})
			for k, cell := range record {
				microseconds, _ := strconv.ParseFloat(cell, 64)
				rows[i][records[0][k]] = microseconds / 1e6
			}
		}
		return rows
	}
	for decoder := json.NewDecoder(reader); decoder.More(); {
		var values map[string]any
		if err := decoder.Decode(&values); err != nil {
			t.Fatal(err)
		}
		row := map[string]float64{}
		for key, value := range values {
			row[key], _ = value.(float64)
		}
		rows = append(rows, row)
	}
	return rows
}

func TestPublicQueuesAreSplitFromArrivalAndEndAlone(t *testing.T) {
	for name, columns := range map[string][3]string{
		"hotrod-mysql-lock.csv":         {"arrival_us", "service_start_us", "end_us"},
		"vllm-rtx4090-llama8b.jsonl":    {"queued_ts", "scheduled_ts", "last_token_ts"},
		"vllm-rtxpro6000-qwen32b.jsonl": {"queued_ts", "scheduled_ts", "last_token_ts"},
	} {
		t.Run(name, func(t *testing.T) {
			path := "queue-truth/" + name
			result := mustFit(t, mustRead(t, publicText(t, path), ReadOptions{Columns: map[string]string{"arrival": columns[0], "departure": columns[2]}}), FitOptions{})
			var truth []jobRow
			for _, row := range publicRows(t, path) {
				truth = append(truth, jobRow{arrival: row[columns[0]], wait: row[columns[1]] - row[columns[0]], departure: row[columns[2]]})
			}
			checkWaitError(t, result, truth)
		})
	}
}
