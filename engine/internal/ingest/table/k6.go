package table

import (
	"bytes"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// K6 is the samples of a k6 test, as CSV or JSON.
var K6 = collect.Format{Name: "k6", Recognises: isK6, Read: readK6}

var unreachedRequests = &collect.Remark{Code: "unreached_requests", Format: `Counted %s for requests that reached no server at a queue named "unreached" (%s).`}

type k6Columns struct{ metric, stamp, value, kind, url, status, name, method, expected, message int }

// k6Tags are those that are read.
var k6Tags = []string{"data.tags.url", "data.tags.status", "data.tags.name", "data.tags.method", "data.tags.expected_response", "data.tags.error"}

// findK6Columns knows the keys of --out csv and of --out json.
func findK6Columns(g *grid) (c k6Columns, ok bool) {
	tags := ""
	c = k6Columns{metric: g.column("metricname"), stamp: g.column("timestamp"), value: g.column("metricvalue"), kind: lex.Absent}
	if c.metric == lex.Absent {
		tags = "datatags"
		c = k6Columns{metric: g.column("metric"), stamp: g.column("datatime"), value: g.column("datavalue"), kind: g.column("type")}
	}
	c.url = g.column(tags + "url")
	c.status = g.column(tags + "status")
	c.name = g.column(tags + "name")
	c.method = g.column(tags + "method")
	c.expected = g.column(tags + "expectedresponse")
	c.message = g.column(tags + "error")
	return c, c.metric != lex.Absent && c.stamp != lex.Absent && c.value != lex.Absent
}

func isK6(s *source.Source) bool {
	if !slices.ContainsFunc(s.HeaderLines(), func(line []byte) bool {
		return bytes.Contains(bytes.ToLower(line), []byte("metric"))
	}) {
		return false
	}
	g := newGrid(s, nil)
	_, ok := findK6Columns(g)
	return ok || isK6Summary(g)
}

func isK6Summary(g *grid) bool {
	return g.column("metricshttpreqdurationavg metricshttpreqdurationvaluesavg") != lex.Absent
}

// readK6 takes a request from each sample of its duration. That sample is stamped
// at the end, and leaves out the time to connect, in which no server works on it.
func readK6(s *source.Source, out *collect.Collector) error {
	g := newGrid(s, nil)
	if g.objects != nil { // a long setup may fill the head with samples that have no such tags
		g.names = g.objects.expect(k6Tags...)
	}
	g.skipHeader(out)
	c, ok := findK6Columns(g)
	if !ok {
		return s.ErrorAt(max(1, s.Number), fault.BadColumns, "this is not k6's list of samples, which has every request: run k6 with --out csv=FILE or --out json=FILE")
	}
	isOtherSample := func(row record) bool {
		metric := row.cell(c.metric)
		if len(row.cells) <= c.metric {
			return false
		}
		return !bytes.EqualFold(metric, []byte("http_req_duration")) && !bytes.EqualFold(metric, []byte("grpc_req_duration")) ||
			bytes.EqualFold(row.cell(c.kind), []byte("Metric"))
	}
	run := newLoadRun(g, out, c.stamp, c.value, c.describe)
	unreached := out.Queue([]byte("unreached"), nil)
	var jobs []trace.Row
	err := run.scan(isOtherSample, c.url, func(row record, job trace.Row) {
		if job.Arrival == job.Departure && lex.ParseDigits(row.cell(c.status)) <= 0 {
			job.Queue = unreached
			out.Note(unreachedRequests, row.line)
		}
		jobs = append(jobs, job)
	})
	if err != nil {
		return err
	}
	if len(jobs) == 0 {
		out.Warnf("empty_file", "", "%s has no samples of http_req_duration.", s.Name)
	}
	stamped := stampedJobs{jobs: jobs, atEnd: true}
	stamped.moveToEnd()
	run.nameHosts(jobs, unreached)
	run.addJobs(stamped, " Run k6 with K6_CSV_TIME_FORMAT=unix_micro, or with --out json.")
	return nil
}

// describe takes the name tag, which is the URL unless the script sets one, and lets the script judge the status.
func (c k6Columns) describe(row record) collect.Request {
	r := collect.Request{Subject: classify.Subject{Text: row.label(c.name), Origin: classify.Program}, Status: row.cell(c.status)}
	if len(r.Text) == 0 {
		r.Text = row.label(c.url)
	}
	if bytes.EqualFold(row.cell(c.metric), []byte("grpc_req_duration")) {
		r.Outcome = classify.OutcomeOfGRPC(lex.ParseDigits(r.Status))
		return r
	}
	r.Method = row.cell(c.method)
	r.IsHTTP = true
	switch expected := row.cell(c.expected); {
	case bytes.EqualFold(expected, []byte("true")):
		r.Outcome = trace.OK
	case string(r.Status) == "0":
		r.Outcome = classify.OutcomeOfFailure(nil, row.cell(c.message))
	case bytes.EqualFold(expected, []byte("false")):
		r.Outcome = classify.OutcomeOfFailure(r.Status, nil)
	}
	return r
}
