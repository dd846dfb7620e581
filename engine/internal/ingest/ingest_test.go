package ingest_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestForeignFilesAreRefused(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		cause string
	}{
		{"", 0, "empty"},
		{"\n \r\n", 0, "empty"},
		{"\nhello world\n", 2, "no known format"},
		{`{"name":"ann","age":3}`, 1, `"name", "age"`},
		{"PK\x03\x04 and so on", 0, "zip"},
		{"\x89PNG\r\n\x1a\n\x00\x00", 0, "binary"},
		{"name,age\nann,3\n", 1, `"name", "age"`},
		// A load balancer's timers are shaped like nginx's, but mean other things.
		{"2026-01-31T12:00:00.559871Z lb 192.0.2.1:4586 10.0.0.2:80 0.000 0.250 0.000 200 \"GET / HTTP/1.1\" \"a, b\"\n" +
			"2026-01-31T12:00:01.559871Z lb 192.0.2.1:4586 10.0.0.2:80 0.000 0.250 0.000 200 \"GET / HTTP/1.1\" \"a, b\"\n", 1, "no known format"},
	} {
		_, err := readtest.Read(ingest.Options{}, c.text)
		readtest.WantInputError(t, err, c.line, c.cause)
	}
}

func TestWrongOptions(t *testing.T) {
	for _, opts := range []ingest.Options{
		{Format: "syslog"},
		{Unit: "hours"},
		{DateOrder: "ymd"},
		{Format: "nginx", Unit: "ms"},
		{Columns: map[string]string{"start": "a"}},
		{Columns: map[string]string{"arrival": ""}},
		{Columns: map[string]string{"arrival": "a", "departure": "a"}},
		{SampleRate: 1.5},
		{SampleRate: -0.1},
		{SampleRate: 0.1, Counts: &ingest.File{}},
		{From: "NaN"},
		{From: "-1"},
		{Until: "0"},
		{Until: "01/02/2026"},
		{From: "5", Until: "5"},
		{From: "2026-02-01", Until: "2026-01-31"},
	} {
		_, err := readtest.Read(opts, readtest.Fixture(t, "table.csv"))
		if _, ok := errors.AsType[*fault.Option](err); !ok {
			t.Errorf("%+v: got %v, want an option error", opts, err)
		}
	}
}

func TestSeveralFilesMakeOneTrace(t *testing.T) {
	lines := strings.SplitAfter(readtest.Fixture(t, "nginx.log"), "\n")
	r := readtest.MustRead(t, ingest.Options{}, strings.Join(lines[2:], ""), "", strings.Join(lines[:2], ""))
	readtest.WantRows(t, r, readtest.Rows(t, readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, "nginx.log")).Trace))
	readtest.WantWarning(t, r, "f2 is empty")

	r = readtest.MustRead(t, ingest.Options{}, "task,queue,arrival,departure\nx,db,2,3\n", "task,queue,arrival,departure\nx,web,1,2\n")
	readtest.WantRows(t, r, "x,web,1,2 x,db,2,3")
	readtest.WantWarning(t, r, "joined into 1 task")

	_, err := readtest.Read(ingest.Options{}, readtest.Fixture(t, "table.csv"), "arrival,departure\n1,2\n")
	readtest.WantInputError(t, err, 2, "no task ids")
}

// Whatever the bytes, reading gives a typed error, or a trace that survives
// being written and read again.
func FuzzRead(f *testing.F) {
	for _, name := range []string{"table.csv", "nginx.log", "haproxy.log"} {
		f.Add(readtest.Fixture(f, name))
	}
	f.Add("task;queue;arrival;departure\n\"=a\";x;1,5;\n=a;y;;\n=a;z;;2\n")
	f.Add(`1.2.3.4 [31/Jan/2026:13:00:00 +0100] "GET / HTTP/1.1" 0.250 [::1]:80, unix:/a : 1.2.3.4:5 1769860800.300`)
	f.Fuzz(func(t *testing.T, text string) {
		r, err := readtest.Read(ingest.Options{}, text)
		if err != nil {
			if _, ok := errors.AsType[*fault.Input](err); !ok {
				t.Fatalf("untyped error %v", err)
			}
			return
		}
		var table strings.Builder
		if err := r.Trace.WriteTable(&table); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(table.String(), "\x00") {
			return // would be refused as binary
		}
		again, err := readtest.Read(ingest.Options{Format: "table", Unit: "s"}, table.String())
		if err != nil {
			t.Fatalf("%v in\n%s", err, table.String())
		}
		if len(again.Trace.Jobs) != len(r.Trace.Jobs) {
			t.Fatalf("%d jobs became %d", len(r.Trace.Jobs), len(again.Trace.Jobs))
		}
	})
}
