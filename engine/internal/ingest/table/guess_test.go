package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/table"
)

const exportRows = "r1,web1,1769903998.5,1769903998.7505 r2,web2,1769903999.75,1769904001 r3,web1,1769904000.125,1769904000.165"

func TestTablesAsPeopleHaveThem(t *testing.T) {
	export := readtest.Fixture(t, "table-export.csv")
	events := readtest.Fixture(t, "table-events.jsonl")
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(export) }
	for name, text := range map[string]string{
		"as it is":       export,
		"upper case":     swap("Request ID,Host Name,Date,Start Time,Response Time (ms)", "REQUESTID,HOSTNAME,DATE,STARTTIME,RESPONSETIMEMS"),
		"German":         "sep=;\n" + swap(",", ";", ".", ",", "2026-01-31", "31.01.2026", "2026-02-01", "01.02.2026", "1250", "1.250,0"),
		"American":       swap("2026-01-31", "1/31/26", "2026-02-01", "2/1/26", "1250", `"1,250.0"`),
		"title, totals":  "Start,2026-01-31,End,2026-02-01\n\n" + export + "Total,,,,1540.5,\n",
		"a row of units": swap(" (ms),Status", ",Status\n,,,,ms,"),
		"a shell's":      swap(",", " | ", "Status\n", "Status\n----+----\n") + "(3 rows)\n",
		"JSON Lines":     events,
		"a JSON array":   "[" + strings.ReplaceAll(strings.TrimSpace(events), "\n", ",") + "]",
		"indented JSON":  strings.ReplaceAll(events, `{"`, "{\n  \""),
	} {
		t.Run(name, func(t *testing.T) {
			r := readtest.MustRead(t, ingest.Options{}, text)
			readtest.WantRows(t, r, exportRows)
			readtest.WantSkipped(t, r, map[string]int{})
		})
	}
}

func TestGuessedColumns(t *testing.T) {
	const day = "1,server,1769860800.5,1769860802"
	for _, c := range []struct {
		opts                ingest.Options
		text, want, warning string
	}{
		{text: "begin,finished\n1769860800500,1769860802000\n", want: day},
		{text: "startTimeUnixNano,endTimeUnixNano\n1.7698608005e18,1769860802000000000\n", want: day},
		{text: "request_time,response_time\n2026-01-31 12:00:00.5,2026-01-31 12:00:02\n", want: day},
		{text: "started_at,completed,Duration (min)\n2026-01-31 12:00:00.5,true,0.025\n", want: day},
		{text: "seq,send_time,recv_time\n7,1769860800.5,1769860802\n", want: day},
		{text: "sent_at,received_at,rtt_ms\n1769860800.5,1769860802,1500\n", want: day},
		{text: "sent_at,received_at,done_at\n1769860800.5,1769860801,1769860802\n", want: "1,server,1769860801,1769860802", warning: `not "sent_at"`},
		{text: "arrival_time,service_start_time,service_end_time\n1,2,3\n", want: "1,server,1,3"},
		{text: "arrival_time,service,response_time\n1,0.5,2\n", want: "1,server,1,3"},
		{text: "start,end,service\n1,2,cart\n", want: "1,cart,1,2"},
		{text: "start,end,Latency (ms)\n500,2000,1500\n", want: "1,server,0.5,2"},
		{text: "start,end,latency_s\n500000,2000000,1.5\n", want: "1,server,0.5,2"},
		{text: "start,end,latency_ms\n1,2,1\n3,4,90\n", want: "1,server,1,2 2,server,3,4", warning: "read as seconds"},
		{text: "start,took_ms\n1,850\n2,\"1,234.0\"\n4,\"2,500\"\n", want: "1,server,1,1.85 2,server,2,3.234 3,server,4,6.5"},
		{text: "start,took_s\n1,1\n2,\"1,2340\"\n4,\"2,500\"\n", want: "1,server,1,2 2,server,2,3.234 3,server,4,6.5"},
		{text: "start,sent,received,took_ms\n1769860800.5,200,900,1500\n", want: day},
		{text: "query_start,execution_time_ms\n1769860800.5,1500\n", want: day},
		{text: "received_at,latency_ms\n1769860800.5,1500\n", want: day, warning: "--columns departure=received_at"},
		{text: "timestamp,end\n2026-01-31 12:00:00.5,12:00:02\n", want: day},
		{text: "created_at,started_at,finished_at\n1769860800.5,1769860801,1769860802\n", want: day, warning: `Took "created_at" as the arrival`},
		{text: "start,end\n01/02/2026 0:00,01/02/2026 0:01\n", opts: ingest.Options{DateOrder: "dmy"}, want: "1,server,1769904000,1769904060"},
		{text: "start,end\n02/01/2026 0:00,02/01/2026 0:01\n01/31/2026 0:00,-\n", want: "1,server,1769904000,1769904060"},
		{text: "start_date,start_time,end_date,end_time\n2026-01-31,12:00,2026-02-02,11:00\n", want: "1,server,1769860800,1770030000"},
		{text: "on,a,b\n20260131,23:59:59,00:00:01\n", opts: chosenColumns("date", "on", "arrival", "a", "departure", "b"), want: "1,server,1769903999,1769904001"},
		{text: "start,end\n23:59:59,00:00:01\n00:00:02,00:00:03\n23:59:58,00:00:04\n", want: "1,server,86398,86404 2,server,86399,86401 3,server,86402,86403", warning: "cross midnight"},
		{text: "start,end\n23:00,23:01\n01:00,01:01\n12:00,12:01\n", want: "1,server,3600,3660 2,server,43200,43260 3,server,82800,82860"},
		{text: "date,start,end\n46053,12:00:00.5,12:00:02\n", want: day},
		{text: "day,start,end\n1,0:00,0:01\n2,0:00,0:01\n", want: "1,server,86400,86460 2,server,172800,172860"},
		{text: "start,end,note\r12:00:00,12:00:00,\"a\nb\"\r,,\r,,\r", want: "1,server,43200,43200", warning: "too coarse"},
		{text: "id,host,start,end\nx,a,1,2\n", opts: chosenColumns("task", "-", "queue", "-"), want: "1,server,1,2"},
		{text: "start,end\n1,2\n", want: "1,server,1,2", warning: "read as seconds"},
		{text: "arrival;departure\n1,204;1,311\n", want: "1,server,1.204,1.311"},
		{text: "arrival;departure\n1\u00a0204,5;1.204.311\n", want: "1,server,1204.5,1204311"},
		{text: "id,host,queue,arrival,departure\n7,x,a,1,2\n7,x,b,2,3\n", want: "1,a,1,2 2,b,2,3"},
		{text: `{"a":{"b":1},"c":2}`, opts: chosenColumns("arrival", "a.b", "departure", "c"), want: "1,server,1,2"},
	} {
		t.Run(c.text, func(t *testing.T) {
			r := readtest.MustRead(t, c.opts, c.text)
			readtest.WantRows(t, r, c.want)
			if c.warning != "" {
				readtest.WantWarning(t, r, c.warning)
			}
		})
	}
}

func TestGuessesThatCouldGoTwoWays(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"start,latency\n2026-01-31 12:00:00.5,250\n", 2, `"250" in column "latency" is in: set --unit`},
		{"start,took\n12:00:00.5,1s\n12:00:01,1:30\n", 3, "--unit s"},
		{"start,end\n01/01/2026 9:00,01/01/2026 9:01\n01/02/2026 9:00,01/02/2026 9:01\n", 3, `"01/02/2026 9:00" in column "start" may have the day or the month first`},
		{"start,end\n31/01/2026 9:00,31/01/2026 9:01\n01/31/2026 9:00,01/31/2026 9:01\n", 3, "not a date like those above"},
		{"start,took_ms\n1769860800,850\n1769860801,\"1,234\"\n", 3, `"1,234" in column "took_ms"`},
		{"start;took_ms\n" + strings.Repeat("1769860800;850\n", 2*table.FewestHeld) + "1769860801;1.234\n", 2*table.FewestHeld + 2, "thousands"},
		{"time,took_ms\n1769860800.5,850\n", 2, "--columns arrival=time or --columns departure=time"},
		{"submitted,runtime_s\n1,2\n", 1, "arrival=NAME,duration=NAME"},
		{"queued,started,took_ms\n1,2,3\n", 1, `from "queued" or from "started"`},
		{"start,end\n46053.50000579,46053.50001736\n46053.50002315,46053.50003472\n", 2, "spreadsheet's number for a date"},
		{"start,took_ms\n1.76986E+12,5\n1.76986E+12,7\n", 2, "rounded"},
	} {
		_, err := readtest.Read(ingest.Options{}, c.text)
		readtest.WantInputError(t, err, c.line, c.cause)
	}
}

func TestStampIsTakenFromTheOrderOfRows(t *testing.T) {
	// Requests end every 100 ms. Some overtake others.
	table := func(header string, stampEnds bool) (text, want string) {
		var truth strings.Builder
		text = header + "\n"
		for i := range 40 {
			end := 1769860800001 + 100*i
			took := 30 + i%3*250
			stamp := end - took
			if stampEnds {
				stamp = end
			}
			text += fmt.Sprintf("%d,%d,info\n", stamp, took)
			fmt.Fprintf(&truth, "%d,%d\n", end-took, end)
		}
		return text, readtest.Rows(t, readtest.MustRead(t, ingest.Options{}, "arrival,departure\n"+truth.String()).Trace)
	}
	text, want := table("timestamp,took_ms,x", false)
	r := readtest.MustRead(t, ingest.Options{}, text)
	readtest.WantRows(t, r, want)
	readtest.WantWarning(t, r, "each request's start")

	text, want = table("timestamp,took_ms,level", true)
	r = readtest.MustRead(t, ingest.Options{}, text)
	readtest.WantRows(t, r, want)
	readtest.WantWarning(t, r, "each request's end")

	text, _ = table("timestamp,took_ms,x", true)
	_, err := readtest.Read(ingest.Options{}, text)
	readtest.WantInputError(t, err, 2, "does not tell")

	// Stamped at the end, and sorted by start.
	r = readtest.MustRead(t, ingest.Options{}, "ts,took_ms\n9.5,8500\n2.5,500\n8.5,5500\n4.5,500\n7.5,2500\n6.5,500\n")
	readtest.WantRows(t, r, "1,server,1,9.5 2,server,2,2.5 3,server,3,8.5 4,server,4,4.5 5,server,5,7.5 6,server,6,6.5")
}

func TestRepeatedIDs(t *testing.T) {
	const header = "request_id,server,start_s,end_s\n"
	r := readtest.MustRead(t, ingest.Options{}, header+"a,web,1,2\nb,web,5,6\na,db,2,3\n")
	readtest.WantRows(t, r, "a,web,1,2 a,db,2,3 b,web,5,6")
	readtest.WantWarning(t, r, "one request's visits")

	for _, texts := range [][]string{{header + "a,web,1,2\na,web,2,3\n"}, {header + "a,web1,1,2\n", header + "a,web2,50,51\n"}} {
		r = readtest.MustRead(t, ingest.Options{}, texts...)
		readtest.WantWarning(t, r, "--columns task=request_id")
		if r.Trace.Tasks() != 2 || r.Trace.ID(0) == r.Trace.ID(1) {
			t.Errorf("unrelated rows were joined: %s", readtest.Rows(t, r.Trace))
		}
	}
}

func TestBrokenEndsAndLinesAreCounted(t *testing.T) {
	for text, want := range map[string]map[string]int{
		"start,end\n12:00:00,12:00:01\n12:00:02,12:0":                                   {"cut short": 1},
		"arrival,departure,note\n1,2,a\n3,4":                                            {"cut short": 1},
		"arrival,departure,note\n1,2,a\n3,4,\"b":                                        {"cut short": 1},
		`[{"start":1,"end":2},{"start":3,"en`:                                           {"cut short": 1},
		"{\"start\":1,\"end\":2}\noops\n{\"start\":3,\"end\":null}\n{\"start\":4,\"end": {"unreadable": 1, "no entry or exit time": 1, "cut short": 1},
	} {
		readtest.WantSkipped(t, readtest.MustRead(t, ingest.Options{}, text), want)
	}
}

func TestCoarseStampsInTables(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, "start,end,took_ms\n2026-01-31 12:00:00,2026-01-31 12:00:00,250\n")
	readtest.WantWarning(t, r, "whole seconds")
	if r.Trace.Leeways == nil || r.Trace.Response(0) != 0.25 {
		t.Errorf("leeways %v, response %v", r.Trace.Leeways, r.Trace.Response(0))
	}
	readtest.WantWarning(t, readtest.MustRead(t, ingest.Options{}, "start,took_ms\n"+strings.Repeat("1/31/2026 12:01,250\n", 5)), "whole minutes")
}

// The servers' requests overtake each other, but each server's own do not.
func TestStampsInOrderAtEachServer(t *testing.T) {
	text := "timestamp,latency_s,server\n"
	for at := 100; at < 2000; at += 100 {
		text += fmt.Sprintf("%d,20,a\n%d,1,b\n%d,40,a\n", at, at+1, at+2)
	}
	readtest.WantWarning(t, readtest.MustRead(t, ingest.Options{}, text), "each request's start")
}
