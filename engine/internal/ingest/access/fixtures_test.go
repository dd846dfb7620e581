package access_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/ingest"
)

// jobsAfterNoon lists queue@tier, arrival and departure, in seconds after the fixtures' 12:00 UTC.
func jobsAfterNoon(r *ingest.Result) string {
	var jobs []string
	shifted := *r.Trace
	shifted.Origin -= 1769860800
	for _, job := range shifted.Jobs {
		q := shifted.Queues[job.Queue]
		jobs = append(jobs, fmt.Sprintf("%s@%s %s %s", q.Name, q.Tier, shifted.FormatTime(job.Arrival), shifted.FormatTime(job.Departure)))
	}
	return strings.Join(jobs, "; ")
}

func wantJobsAfterNoon(t *testing.T, r *ingest.Result, want string) {
	t.Helper()
	if got := jobsAfterNoon(r); got != want {
		t.Errorf("jobs:\n got %s\nwant %s", got, want)
	}
}

const istioJobs = "10.0.0.1:80@cart 0.25 0.5; 10.0.0.2:80@cart 0.6 0.63"

var accessFixtures = []struct {
	file, format, traps, jobs string
	skipped                   map[string]int
	resolution                float64
	warning                   string
}{
	{
		"nginx.jsonl", "nginx", "stamped at the end; upstream lists; an upstream time above the request's",
		"10.0.0.1:80@upstream 0.25 0.5; 10.0.0.2:80@upstream 1.1 1.5; static@static 2.499 2.5",
		map[string]int{"no upstream server available": 1}, 0.001, "1 line with messages",
	},
	{
		"ingress-nginx.log", "ingress-nginx", "the length before the time; a retry shifts the columns",
		"10.0.0.1:80@shop-web-80 0.25 0.5; 10.0.0.2:80@shop-web-80 1.1 1.5; 10.0.1.1:80@shop-api-80 2.4 2.5; static@static 3.499 3.5",
		nil, 1, "log-format-upstream",
	},
	{
		"apache.log", "apache", "stamped at the start; microseconds",
		"server@server 0.1 1.5; server@server 0.25 0.500001", nil, 1e-6, "1 line with messages",
	},
	{
		"haproxy-clf.log", "haproxy", "stamped at the start; -1; idle time in the first timer",
		"shop/s1@shop 0.25 0.35; shop/s2@shop 1.005 1.955", nil, 0.001, "kept-alive",
	},
	{
		"envoy.log", "envoy", "stamped at the start; - for anything unset",
		"10.0.0.2:80@upstream 0.1 1.5; 10.0.0.1:80@upstream 0.25 0.5; static@static 2 2.001", nil, 0.001, "1 line with TCP",
	},
	{"istio.log", "envoy", "added fields; a hop logged twice", istioJobs, map[string]int{"logged by both sidecars": 1}, 0.01, "line 1"},
	{"istio.jsonl", "envoy", "a hop logged twice", istioJobs, map[string]int{"logged by both sidecars": 1}, 0.01, "1 line with TCP"},
	{
		"alb.log", "alb", "the timers miss the body, and are -1 after a timeout",
		"10.0.0.1:80@web 0.25 0.500001; 10.0.0.2:80@web 1 61; static@static 2 2.001; thumbs@thumbs 3 3.03", nil, 0.001, "",
	},
	{
		"elb.log", "elb", "stamped at the start, unlike the ALB",
		"10.0.0.2:80@upstream 0.1 1.5; 10.0.0.1:80@upstream 0.25 0.500001", map[string]int{"failed with no time logged": 1}, 1e-6, "1 line with TCP",
	},
	{
		"iis.log", "iis", "milliseconds; #Fields changes",
		"10.0.0.1@server 0.25 0.5; WEB2@server 1.1 1.5", nil, 1, "whole seconds",
	},
	{
		"caddy.jsonl", "caddy", "ts and duration change type; the error log repeats a request",
		"server@server 0.250000001 0.500000001; server@server 1.1 1.5; server@server 2.0005 94.0505; server@server 100.4999985 100.5",
		nil, 1e-7, "2 lines with messages",
	},
	{
		"traefik.jsonl", "traefik", "nanoseconds; time has whole seconds",
		"10.0.0.1:80@web@docker 0.25 0.500000001; static@static 1 1.00009", nil, 1e-9, "1 line with messages",
	},
	{
		"traefik.log", "traefik", "stamped at the start; 122ms",
		"http://10.0.0.1:80@web@docker 0.5 0.622; static@static 2.5 2.5", nil, 1, "accesslog.format=json",
	},
	{
		"heroku.log", "heroku", "service is the whole stay; each dyno is a queue; H12 stays in",
		"web.1@web 0.250001 0.500001; web.2@web 1 31", map[string]int{"no upstream server available": 1}, 0.001, "1 line with messages",
	},
}
