package access_test

import (
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/dev/recorded"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestPublicAccessLogs(t *testing.T) {
	formats := []string{"nginx", "ingress-nginx", "haproxy", "envoy", "aws-alb", "aws-elb", "iis", "caddy", "traefik", "heroku"}
	results := readtest.CheckManifest(t, formats, map[string]readtest.ManifestException{
		"aws-alb/aws-solutions-a.log": {
			Requests: 2, Mean: (0.004468 + 7.352696) / 2,
			Why: "The manifest drops the request with timers of -1, which held its target for 7 s, and sums the timers where request_creation_time gives the start.",
		},
	}, nil)
	for file, r := range results {
		if folder := filepath.Dir(file); folder != r.Format && folder != "aws-"+r.Format || len(r.Skipped) > 0 {
			t.Errorf("%s was read as %s, and skipped %v", file, r.Format, r.Skipped)
		}
	}
}

// Each recording's jobs.csv has the requests of its logs.
func TestRecordedAccessLogs(t *testing.T) {
	for _, log := range recorded.Names(t, "recordings/*/*.log") {
		t.Run(log, func(t *testing.T) {
			table := recorded.Table(t, path.Dir(log)+"/jobs.csv")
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
			r := readtest.CheckFigures(t, recorded.Path(t, log), ingest.Options{}, len(jobs), total/float64(len(jobs)))
			if len(r.Trace.Queues) != len(queues) || len(r.Skipped) > 0 {
				t.Errorf("queues %v, want %v; skipped %v", r.Trace.Queues, queues, r.Skipped)
			}
		})
	}
}
