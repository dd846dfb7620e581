package ingest

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/ingest/source"
)

func TestAccessLogsLeaveOtherFilesAlone(t *testing.T) {
	for _, text := range []string{
		"start\tduration\trequest\n2026-01-31T12:00:00+00:00\t0.250\tGET / HTTP/1.1\n",
		"timeStamp,elapsed,label,responseCode\n1769860800250,250,Home,200\n",
		`{"start":1769860800.250,"end":1769860800.500,"status":200,"request_time":"0.250"}`,
		`{"timestamp":"2026-01-31T12:00:00Z","duration":0.250,"status":200,"server":"a"}`,
		`{"request_time":"2026-01-31T12:00:00Z","response_time":"2026-01-31T12:00:01Z","status":200}`,
		`{"time":"2026-01-31T12:00:00Z","remote_addr":"192.0.2.1","status":200,"duration_ms":25}`,
		`{"start_time":"2026-01-31T12:00:00Z","duration":25,"response_code":200}`,
		`{"type":"Point","metric":"http_req_duration","data":{"time":"2026-01-31T12:00:00.5Z","value":250.125,"tags":{"status":"200"}}}`,
		`{"traceId":"1","id":"2","timestamp":1769860800250000,"duration":250000}`,
	} {
		s, err := source.Open("f", strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range strings.Fields("heroku iis haproxy alb elb envoy caddy traefik ingress-nginx apache nginx") {
			if f := formatNamed(name); f.Recognises(s) {
				t.Errorf("%s claims %s", f.Name, text)
			}
		}
	}
}

func TestOtherFilesAreNotSpans(t *testing.T) {
	for _, text := range []string{
		`{"time":"2026-01-31T12:00:00Z","trace_id":"0af7","span_id":"a1","request_time":0.1,"name":"web"}`,
		`{"traceId":"0af7","id":"a1","timestamp":1769860800000,"duration":12,"name":"GET /"}`,
		`{"batches":[1,2],"spans":[{"start":1,"end":2}],"data":{"id":"1"}}`,
		`{"data":[{"start":1,"end":2}],"total":1,"limit":9,"offset":0,"errors":null}`,
		"trace_id,span_id,start,end\n1,1,2,3\n",
		"id,parent,start,end\n1,1,2,3\n",
	} {
		s, err := source.Open("f", strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range strings.Fields("otlp jaeger zipkin spans") {
			if f := formatNamed(name); f.Recognises(s) {
				t.Errorf("%s claims %s", f.Name, text)
			}
		}
	}
}
