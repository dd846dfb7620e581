package spans_test

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestSpanTableColumns(t *testing.T) {
	const want = "t,web,1769860800,1769860800.01 t,db,1769860800.01,1769860800.04 t,web,1769860800.04,1769860800.05"
	for _, text := range []string{
		"TraceID,SpanID,ParentID,ServiceName,StartTimeUnixNano,EndTimeUnixNano,Duration\nt,1,root,web,1769860800000000000,1769860800050000000,7\nt,2,1,db,1769860800010000000,1769860800040000000,7",
		"Timestamp,trace.trace_id,trace.span_id,trace.parent_id,service.name,duration_ms\n2026-01-31T12:00:00Z,t,1,,web,50\n2026-01-31T12:00:00.01Z,t,2,1,db,30",
		"Spans\ntrace;span;parent;service;start (s);duration (µs)\nt;0.1;NULL;web;1769860800,00;50000\nt;0.1.1;0.1;db;1769860800,01;30000",
		"traceId\tspanId\tparentSpanId\tresource.service.name\tstartTime\tduration\nt\t1\t0\tweb\t1769860800000\t0.05 s\nt\t2\t1\tdb\t1769860800010\t30ms",
		"time,traceID,spanID,parentSpanID,serviceName,startTimeMillis,startTime,durationInNanos\n12:00,t,1,,web,1,1769860800000000,5e7\n12:00,t,2,1,db,1,1769860800010000,3e7",
	} {
		r := readtest.MustRead(t, ingest.Options{}, text)
		readtest.WantRows(t, r, want)
		if r.Format != "spans" {
			t.Errorf("format %q", r.Format)
		}
	}
}

func TestSpanDurationUnitFromNesting(t *testing.T) {
	const table = "trace_id,span_id,parent_id,service,start_time,duration\nt,1,,web,1769860800000,LONG\nt,2,1,db,1769860800010,SHORT\n"
	const want = "t,web,1769860800,1769860800.01 t,db,1769860800.01,1769860800.04 t,web,1769860800.04,1769860800.05"
	for name, exponent := range map[string]string{"seconds": "e-3", "milliseconds": "", "microseconds": "000", "nanoseconds": "000000"} {
		r := readtest.MustRead(t, ingest.Options{}, strings.NewReplacer("LONG", "50"+exponent, "SHORT", "30"+exponent).Replace(table))
		readtest.WantRows(t, r, want)
		readtest.WantWarning(t, r, "read in "+name)
	}
	const flat = "trace_id,span_id,parent_id,service,start_time,duration\nt,1,,web,1769860800500,50\n"
	_, err := readtest.Read(ingest.Options{}, flat)
	readtest.WantInputError(t, err, 2, "set --unit")
	r := readtest.MustRead(t, ingest.Options{Format: "spans", Unit: "us"}, flat)
	readtest.WantRows(t, r, "t,web,1769860800.5,1769860800.50005")
	if len(readtest.WarningsOf(r)) > 0 {
		t.Errorf("warnings %q", readtest.WarningsOf(r))
	}
}

func TestServiceFromPodName(t *testing.T) {
	for pod, want := range map[string]string{
		"cart-api-5d8f7b6c94-x2k4q": "cart-api", "agent-x2k4q": "agent", "db-0": "db", "order-store": "order-store", "web": "web",
	} {
		r := readtest.MustRead(t, ingest.Options{}, "TraceID,SpanID,ParentID,PodName,start,end\nt,1,,"+pod+",1,2\n")
		if q := r.Trace.Queues[0]; q.Name != pod || q.Tier != want {
			t.Errorf("%s is %+v, want the tier %q", pod, q, want)
		}
	}
}

func TestBrokenSpanTables(t *testing.T) {
	const header = "trace_id,span_id,parent_id,start,end\n"
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"trace_id,span_id,parent_id,start\nt,1,,1\n", 1, "end_time or duration"},
		{"trace_id,span_id,parent_id,start,end,end\n", 1, "two columns"},
		{header + "t,1,,1,2\nt,2,1,soon,2\n", 3, `"soon" in column "start"`},
		{header + "t,1,,1.76986E+18,1.76986E+18\n", 2, "a spreadsheet has rounded"},
		{header + ",1,,1,2\n", 2, "no trace id"},
		{header + "t,1,,1\n", 2, "4 cells"},
		{header + "t,1,,,\n", 2, "no span with a start and an end"},
	} {
		_, err := readtest.Read(ingest.Options{}, c.text)
		readtest.WantInputError(t, err, c.line, c.cause)
	}
	readtest.WantWarning(t, readtest.MustRead(t, ingest.Options{}, header+"t,1,,1,2\nt,2,1"), "cut short at line 3")
}

func TestSpanTableDateOrder(t *testing.T) {
	const table = "trace_id,span_id,parent_id,start,duration_ms\na,1,,02/01/2026 12:00:00.5,1\n"
	_, err := readtest.Read(ingest.Options{}, table)
	readtest.WantInputError(t, err, 2, "--date-order")
	const first = "a,unknown,1767355200.5,1767355200.501"
	readtest.WantRows(t, readtest.MustRead(t, ingest.Options{DateOrder: "dmy"}, table), first)
	readtest.WantRows(t, readtest.MustRead(t, ingest.Options{}, table+"b,1,,31/01/2026 12:00:00,1\n"), first+" b,unknown,1769860800,1769860800.001")
}

func TestLegacySpanNames(t *testing.T) {
	for name := range spanFixtures {
		r := readtest.MustRead(t, ingest.Options{}, strings.ReplaceAll(readtest.Fixture(t, name), "web", "caf\xe9"))
		readtest.WantWarning(t, r, "Windows-1252")
		if r.Trace.Queues[0].Name != "café" {
			t.Errorf("%s: queues %v", name, r.Trace.Queues)
		}
	}
}

func TestServicesThatDifferInCase(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, "trace_id,span_id,parent_id,service,start,end\na,1,,web,1,2\nb,1,,WEB,1,2\n")
	readtest.WantWarning(t, r, `"web" and "WEB" differ only in letter case`)
}
