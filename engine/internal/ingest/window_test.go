package ingest_test

import (
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestWindow(t *testing.T) {
	const retried = "1,10.0.0.2:80,1769860800.1,1769860801 2,static,1769860800.4,1769860800.4"
	for _, opts := range []ingest.Options{
		{From: "0.05", Until: "1.45"}, // a task on the first bound is in, and on the second out
		{From: "2026-01-31T12:00:00.1Z", Until: "2026-01-31T07:00:01-05:00"},
		{From: "2026-01-31 13:00:00.1", Until: "31/Jan/2026:13:00:01"}, // in the log's zone
	} {
		r := readtest.MustRead(t, opts, readtest.Fixture(t, "nginx.log"))
		readtest.WantRows(t, r, retried)
		readtest.WantSkipped(t, r, map[string]int{"outside the window": 2, "no upstream server available": 1})
		if len(r.Trace.Queues) != 2 {
			t.Errorf("queues %v", r.Trace.Queues)
		}
	}
}

func TestWindowRestartsCounters(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{From: "0.5"}, "arrival,departure,counter\n1,2,3\n2,3,8\n3,4,10\n")
	readtest.WantRows(t, r, "1,server,2,3,1 2,server,3,4,3")
}

func TestWindowThatCannotApply(t *testing.T) {
	_, err := readtest.Read(ingest.Options{From: "100"}, readtest.Fixture(t, "table.csv"))
	readtest.WantInputError(t, err, 0, "2.500 seconds")
	_, err = readtest.Read(ingest.Options{From: "2026-01-31"}, readtest.Fixture(t, "table.csv"))
	readtest.WantInputError(t, err, 0, "no dates")
}
