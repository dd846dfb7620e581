package ingest_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/limit"
)

const commonLogLine = `192.0.2.1 - - [31/Jan/2026:12:00:00 +0000] "GET / HTTP/1.1" 200 5 "-" "a"`

func TestErrorsHaveACodeAndAnOption(t *testing.T) {
	defer limit.Queues.Lower(2)()
	const table = "arrival,departure\n1,2\n"
	counts := func(text string) ingest.Options {
		return ingest.Options{Counts: &ingest.File{Name: "c", Reader: strings.NewReader(text)}}
	}
	for _, c := range []struct {
		opts               ingest.Options
		text, code, option string
	}{
		{text: "", code: "no_requests"},
		{text: "hello world\n", code: "unknown_format", option: "format"},
		{text: "\x1f\x8b\x08", code: "damaged"},
		{text: commonLogLine + "\n", code: "no_duration"},
		{text: "name,age\nann,3\n", code: "bad_columns", option: "columns"},
		{text: "arrival,departure\n2,1\n", code: "bad_row"},
		{text: "start,end\n01/02/2026 9:00,01/02/2026 9:01\n", code: "ambiguous_date", option: "date-order"},
		{text: "start,took\n2026-01-31 09:00:00.5,12\n", code: "unknown_unit", option: "unit"},
		{text: "start,took\n2026-01-31 09:00:00.5,1:30\n", code: "unknown_unit", option: "unit"},
		{text: "timestamp,took_ms\n1769860800.5,12\n", code: "ambiguous_arrival", option: "columns"},
		{text: "host,start,end\na,1,2\nb,1,2\nc,1,2\n", code: "limit", option: "columns"},
		{text: otlpOfOneSpanWithNoID, code: "bad_span"},
		{ingest.Options{LogFormat: "$msec $request_time"}, commonLogLine + "\n", "wrong_layout", "log-format"},
		{ingest.Options{LogFormat: "$msec $status"}, table, "no_duration", "log-format"},
		{ingest.Options{Unit: "hours"}, table, "bad_value", "unit"},
		{ingest.Options{Until: "soon"}, table, "bad_value", "until"},
		{ingest.Options{From: "5"}, table, "bad_window", "from"},
		{counts("0,x\n5,1\n"), table, "bad_counts", "counts"},
		{counts("50,1\n60,1\n"), table, "counts_misfit", "counts"},
	} {
		_, err := readtest.Read(c.opts, c.text)
		if err == nil {
			t.Errorf("%q was read", c.text)
		} else if got := fault.AsInput("", err); got.Code != c.code || got.Option != c.option {
			t.Errorf("%v: code %q and option %q, want %q and %q", err, got.Code, got.Option, c.code, c.option)
		}
	}
}

const otlpOfOneSpanWithNoID = `{"resourceSpans":[{"scopeSpans":[{"spans":[{"traceId":"1"}]}]}]}`

func TestWarningsHaveACodeAndAnOption(t *testing.T) {
	for _, c := range []struct{ text, code, option string }{
		{commonLogLine + " 0.250\n", "whole_seconds", ""},
		{commonLogLine + " 0.250\nnonsense\n", "skipped", ""},
		{commonLogLine + " 0.250 0.240\n", "guessed_duration", "log-format"},
		{commonLogLine + " 250\n", "guessed_unit", "unit"},
		{"start,end\n1,2\n", "assumed_seconds", "unit"},
		{"My requests\narrival,departure\n1,2\n", "ignored_titles", ""},
		{"queued,started,end\n1,2,3\n", "guessed_arrival", "columns"},
		{"trace_id,span_id,parent_id,start,end\nt,a,x,1,2\n", "missing_parents", ""},
		{"trace_id,span_id,parent_id,service,start,end\nt,a,,web,1,2\nu,b,,,3,4\n", "unnamed_servers", ""},
	} {
		r := readtest.MustRead(t, ingest.Options{}, c.text)
		if !slices.ContainsFunc(r.Notes, func(n fault.Note) bool { return n.Code == c.code && n.Option == c.option }) {
			t.Errorf("%q: got %q, want code %q and option %q", c.text, r.Notes, c.code, c.option)
		}
	}
}
