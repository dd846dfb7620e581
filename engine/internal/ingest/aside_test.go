package ingest_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func logOf(requests ...string) string {
	var log strings.Builder
	for i, request := range requests {
		fmt.Fprintf(&log, `"%s HTTP/1.1" 200 rt=0.100 msec=%d.000`+"\n", request, 1769860800+i)
	}
	return log.String()
}

var mixedLog = logOf("GET /shop/oak/stock", "GET /assets/a.css", "GET /b.css", "GET /items/7", "GET /items/search", "POST /items/7", "GET /health")

func TestPatternsOverrideAndExclude(t *testing.T) {
	for name, c := range map[string]struct {
		opts     ingest.Options
		want     string
		excluded int
	}{
		"routes": {
			opts: ingest.Options{Class: []string{"/shop/{branch}/stock", "/assets/*", "get /items/:x"}},
			want: "GET /shop/{branch}/stock, GET /assets/*, static files, GET /items/:x, POST /items/{id}, GET /health",
		},
		"a class, and not its neighbours": {
			opts: ingest.Options{Exclude: []string{"/items/{id}", "/shop/*"}}, want: "static files, GET /items/search, GET /health", excluded: 3,
		},
		"a method, a folder and a name": {
			opts: ingest.Options{Exclude: []string{"GET /items/*", "/assets/*", "*/stock", "/health"}}, want: "static files, POST /items/{id}", excluded: 5,
		},
		"all static files":     {opts: ingest.Options{Exclude: []string{"static files", "/items/*", "other"}}, want: "GET /health", excluded: 6},
		"with no classes kept": {opts: ingest.Options{ClassBy: "none", Exclude: []string{"/health"}}, excluded: 1},
	} {
		r := readtest.MustRead(t, c.opts, mixedLog)
		got := ""
		if l := r.Trace.Label(trace.ClassLabel); l != nil {
			got = strings.Join(l.Values[1:], ", ")
		}
		if got != c.want || r.Skipped["excluded"] != c.excluded || readtest.RequestsFound(r) != 7 {
			t.Errorf("%s: got %s, and skipped %v", name, got, r.Skipped)
		}
	}
}

func TestBadPatternsAreNamed(t *testing.T) {
	readtest.WantWarning(t, readtest.MustRead(t, ingest.Options{Exclude: []string{"/healthz"}}, mixedLog), `--exclude "/healthz" matches no request`)
	readtest.WantWarning(t, readtest.MustRead(t, ingest.Options{Class: []string{"users/*"}}, mixedLog), `--class "users/*" matches no request`)
	_, err := readtest.Read(ingest.Options{Exclude: []string{"*"}}, mixedLog)
	readtest.WantInputError(t, err, 0, "--exclude leaves no request")
	for pattern, want := range map[string]string{" ": "needs a route", "/users/{name": "a brace without", "/search?q=*": "can never match", "a\nb": "one line"} {
		_, err := readtest.Read(ingest.Options{Class: []string{pattern}}, mixedLog)
		if option, ok := errors.AsType[*fault.Option](err); !ok || !strings.Contains(option.Cause, want) {
			t.Errorf("%q: got %v", pattern, err)
		}
	}
}

func TestUpgradedConnectionsAreNoRequests(t *testing.T) {
	const socket = `"GET /chat HTTP/1.1" 101 rt=40.000 msec=1769860900.000 ua=10.0.0.2:80` + "\n"
	r := readtest.MustRead(t, ingest.Options{}, `"GET / HTTP/1.1" 200 rt=0.250 msec=1769860800.500 ua=10.0.0.1:80`+"\n"+socket)
	readtest.WantRows(t, r, "1,10.0.0.1:80,1769860800.25,1769860800.5")
	readtest.WantSkipped(t, r, map[string]int{"connection, not a request": 1})
	readtest.WantWarning(t, r, "such as WebSocket")
	_, err := readtest.Read(ingest.Options{}, socket)
	readtest.WantInputError(t, err, 0, "every line is a WebSocket")

	const alb = `%s 2026-01-31T12:30:02.000000Z app/lb/50dc 10.0.0.9:2817 10.0.1.1:80 0.001 0.003 0.000 200 200 34 366 "GET http://x:80/ HTTP/1.1" "c" - -` + "\n"
	r = readtest.MustRead(t, ingest.Options{}, fmt.Sprintf(alb+alb, "https", "wss"))
	readtest.WantSkipped(t, r, map[string]int{"connection, not a request": 1})
}
