package access_test

import (
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
)

func TestPublicAccessLogs(t *testing.T) {
	formats := []string{"nginx", "ingress-nginx", "haproxy", "envoy", "aws-alb", "aws-elb", "iis", "caddy", "traefik", "heroku"}
	const websockets = "nginx/42tokyo-tuning.jsonl"
	results := readtest.CheckManifest(t, formats, map[string]readtest.ManifestException{
		"aws-alb/aws-solutions-a.log": {
			Requests: 2, Mean: (0.004468 + 7.352696) / 2,
			Why: "The manifest drops the request with timers of -1, which held its target for 7 s, and sums the timers where request_creation_time gives the start.",
		},
		websockets: {Mean: 1.863088, Why: "The manifest counts 157 WebSocket connections, with the status 101, as requests."},
	}, nil)
	for file, r := range results {
		skipped := map[string]int{}
		if file == websockets {
			skipped["connection, not a request"] = 157
		}
		if folder := filepath.Dir(file); folder != r.Format && folder != "aws-"+r.Format || !maps.Equal(r.Skipped, skipped) {
			t.Errorf("%s was read as %s, and skipped %v", file, r.Format, r.Skipped)
		}
	}
}

// Each recording's jobs.csv, or else its truth.csv, has the requests of its logs.
func TestRecordedAccessLogs(t *testing.T) {
	withJobs := recorded.Names(t, "recordings/*/jobs.csv")
	for _, log := range recorded.Names(t, "recordings/*/*.log") {
		t.Run(log, func(t *testing.T) {
			name := path.Dir(log) + "/jobs.csv"
			if !slices.Contains(withJobs, name) {
				name = path.Dir(log) + "/truth.csv"
			}
			table := recorded.Table(t, name)
			header := table[0]
			jobs := table[1:]
			number := func(job []string, column string) float64 {
				x, err := strconv.ParseFloat(job[slices.Index(header, column)], 64)
				if err != nil {
					t.Fatal(err)
				}
				return x
			}
			total := 0.0
			queues := map[string]bool{}
			for _, job := range jobs {
				total += number(job, "departure") - number(job, "arrival")
				queues[job[slices.Index(header, "queue")]] = true
			}
			if lex.HasWord("no-upstream.log plain.log", path.Base(log)) {
				queues = map[string]bool{"server": true}
			}
			r := readtest.CheckFigures(t, recorded.Path(t, log), ingest.Options{}, len(jobs), total/float64(len(jobs)))
			if len(r.Trace.Queues) != len(queues) || len(r.Skipped) > 0 {
				t.Errorf("queues %v, want %v; skipped %v", r.Trace.Queues, queues, r.Skipped)
			}
		})
	}
}
