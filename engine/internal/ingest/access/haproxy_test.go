package access_test

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestHAProxy(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, "haproxy.log"))
	readtest.WantRows(t, r, "1,shop/s2,1769860800.05,1769860801,shop 2,shop/s10,1769860800.1,1769860800.2,shop "+
		"3,shop/s2,1769860801.2,1769860801.23,shop 4,shop/<NOSRV>,1769860801.4,1769860801.402,shop/<NOSRV>")
	readtest.WantSkipped(t, r, map[string]int{"connection closed before a request": 1, "unreadable": 1})
	readtest.WantWarning(t, r, "2 lines with messages")
	readtest.WantWarning(t, r, "1 line with TCP")
	readtest.WantWarning(t, r, "option logasap")
	if r.Format != "haproxy" {
		t.Errorf("format %s", r.Format)
	}
}

func TestHAProxyQueueTimerIsNoInput(t *testing.T) {
	log := readtest.Fixture(t, "haproxy.log")
	changed := strings.Replace(log, " 0/40/1/59/100 ", " 0/0/1/99/100 ", 1)
	if changed == log {
		t.Fatal("the fixture has no such timers")
	}
	readtest.WantRows(t, readtest.MustRead(t, ingest.Options{}, changed), readtest.Rows(t, readtest.MustRead(t, ingest.Options{}, log).Trace))
}

func TestHAProxyWithoutHTTPTimers(t *testing.T) {
	for _, log := range []string{
		"192.0.2.7:5007 [31/Jan/2026:12:00:01.600] pg pg/db1 1/0/700 212 -- 1/1/0/0/0 0/0\n",
		"Jan 31 12:00:00 lb haproxy[41]: Connect from 192.0.2.1:5001 to 10.0.0.1:80 (www/HTTP)\n",
	} {
		_, err := readtest.Read(ingest.Options{}, log)
		readtest.WantInputError(t, err, 1, "option httplog")
	}
}
