package ingest

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

var k6Format = format{name: "k6", recognises: isK6, read: readK6}

var unreachedRequests = &remark{code: "unreached_requests", format: `Counted %s for requests that reached no server at a queue named "unreached" (%s).`}

type k6Columns struct{ metric, stamp, value, url, kind, status int }

// findK6Columns knows the keys of --out csv and of --out json.
func findK6Columns(g *grid) (c k6Columns, ok bool) {
	c = k6Columns{g.column("metricname"), g.column("timestamp"), g.column("metricvalue"), g.column("url"), absent, g.column("status")}
	if c.metric == absent {
		c = k6Columns{g.column("metric"), g.column("datatime"), g.column("datavalue"), g.column("datatagsurl"), g.column("type"), g.column("datatagsstatus")}
	}
	return c, c.metric != absent && c.stamp != absent && c.value != absent
}

func isK6(s *source) bool {
	if !slices.ContainsFunc(s.headerLines(), func(line []byte) bool {
		return bytes.Contains(bytes.ToLower(line), []byte("metric"))
	}) {
		return false
	}
	g := newGrid(s, nil)
	_, ok := findK6Columns(g)
	return ok || isK6Summary(g)
}

func isK6Summary(g *grid) bool {
	return g.column("metricshttpreqdurationavg metricshttpreqdurationvaluesavg") != absent
}

// readK6 takes a request from each sample of its duration. That sample is stamped
// at the end, and leaves out the time to connect, in which no server works on it.
func readK6(s *source, out *collector) error {
	g := newGrid(s, nil)
	if g.objects != nil { // a long setup may fill the head with samples that have no such tags
		g.names = g.objects.expect("data.tags.url", "data.tags.status")
	}
	g.skipHeader(out)
	c, ok := findK6Columns(g)
	if !ok {
		return s.errorAt(max(1, s.number), fault.BadColumns, "this is not k6's list of samples, which has every request: run k6 with --out csv=FILE or --out json=FILE")
	}
	isOtherSample := func(row record) bool {
		metric := row.cell(c.metric)
		if len(row.cells) <= c.metric {
			return false
		}
		return !bytes.EqualFold(metric, []byte("http_req_duration")) && !bytes.EqualFold(metric, []byte("grpc_req_duration")) ||
			bytes.EqualFold(row.cell(c.kind), []byte("Metric"))
	}
	run := newLoadRun(g, out, c.stamp, c.value)
	unreached := out.Queue([]byte("unreached"), nil)
	var jobs []trace.Row
	err := run.scan(isOtherSample, c.url, func(row record, job trace.Row) {
		if job.Arrival == job.Departure && parseDigits(row.cell(c.status)) <= 0 {
			job.Queue = unreached
			out.note(unreachedRequests, row.line)
		}
		jobs = append(jobs, job)
	})
	if err != nil {
		return err
	}
	if len(jobs) == 0 {
		out.warnf("empty_file", "", "%s has no samples of http_req_duration.", s.name)
	}
	stamped := stampedJobs{jobs: jobs, atEnd: true}
	stamped.moveToEnd()
	run.nameHosts(jobs, unreached)
	run.addJobs(stamped, " Run k6 with K6_CSV_TIME_FORMAT=unix_micro, or with --out json.")
	return nil
}
