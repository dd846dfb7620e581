package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

// fuzzRows fuzzes the rows under a header. Where each line must be a row, each
// has to be a task, skipped, or in a warning of ignored lines.
func fuzzRows(f *testing.F, format, header string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, body string) {
		r := readtest.ReadAnything(t, ingest.Options{Format: format}, header+body)
		if r == nil || strings.ContainsAny(body, "\"\ufeff") || strings.Contains(body, header[:5]) {
			return
		}
		lines := 0
		for line := range strings.Lines(body) {
			cells := strings.Split(strings.TrimRightFunc(line, func(r rune) bool { return r <= ' ' }), ",")
			if slices.ContainsFunc(cells, func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
				lines++
			}
		}
		for _, warning := range readtest.WarningsOf(r) {
			var n int
			for _, pattern := range [...]string{"Ignored %d", "Took the units from %d"} {
				if _, err := fmt.Sscanf(warning, pattern, &n); err == nil {
					lines -= n
				}
			}
		}
		if readtest.RequestsFound(r) != lines {
			t.Fatalf("%d requests from %d lines; warnings %q", readtest.RequestsFound(r), lines, readtest.WarningsOf(r))
		}
	})
}

func FuzzTableRows(f *testing.F) {
	fuzzRows(f, "table", "host,start,took_ms\n", "a,31/01/2026 1:00:00.5 PM EST,1m2s\nb,1 Feb 26 9:00,0:00:01.5\nTotal,,5\n",
		"a,23:59:59.5,1 234.5\n# note\nb,00:00:01,-\nc,00:0", ",s,ms\na,1769860800,1e3\n")
}

func FuzzJMeter(f *testing.F) {
	fuzzRows(f, "jmeter", "timeStamp,elapsed,label,responseMessage,threadName,URL,IdleTime\n",
		"1769860800001,9,a,OK,T 1-1,http://h/,0\n1769860800001,5,a-0,OK,T 1-1,null,0\n1769860800000,10,b,Number of samples in transaction,T 1-1,null,1\n")
}

func FuzzTable(f *testing.F) {
	readtest.FuzzFiles(f, "table", readtest.Fixture(f, "table-export.csv"), "sep=;\nid;ts;took\n;s;ms\n1;1.234,5;2\n", "start_date,start,end_date,end\n20260131,9:00,1.2.26,9:01\n")
}

func FuzzJSONTable(f *testing.F) {
	readtest.FuzzFiles(f, "table", readtest.Fixture(f, "table-events.jsonl"), "[{\"start\":1,\n\"end\":{\"time\":2}}]")
}

func FuzzK6(f *testing.F) {
	readtest.FuzzFiles(f, "k6", readtest.Fixture(f, "k6.csv"), readtest.Fixture(f, "k6.jsonl"))
}
