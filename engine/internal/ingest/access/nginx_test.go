package access_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/access"
)

func TestNginx(t *testing.T) {
	r := readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, "nginx.log"))
	readtest.WantRows(t, r, "1,10.0.0.10:80,1769860800.05,1769860800.3 2,10.0.0.2:80,1769860800.1,1769860801 "+
		"3,static,1769860800.4,1769860800.4 4,10.0.0.10:80,1769860801.5,1769860801.56")
	readtest.WantSkipped(t, r, map[string]int{"no upstream server available": 1})
	if got := fmt.Sprint(r.Trace.Queues); got != "[{static static} {10.0.0.2:80 upstream} {10.0.0.10:80 upstream}]" {
		t.Errorf("queues %s", got)
	}
	if r.Format != "nginx" || r.Trace.Origin != 1769860800 {
		t.Errorf("format %s, origin %d", r.Format, r.Trace.Origin)
	}
}

const combined = `$remote_addr - $remote_user [$time_local] "$request" $status $body_bytes_sent "$http_referer" "$http_user_agent" `

// nginxLines writes three requests in a log_format: a plain one, a retried one, and
// one with no upstream.
func nginxLines(logFormat string) string {
	values := map[string][3]string{
		"remote_addr":            {"192.0.2.1", "2001:db8::1", "192.0.2.1"},
		"remote_port":            {"5001", "5002", "5003"},
		"remote_user":            {"-", "ann", "-"},
		"time_local":             {"31/Jan/2026:13:00:00 +0100", "31/Jan/2026:13:00:01 +0100", "31/Jan/2026:13:00:02 +0100"},
		"time_iso8601":           {"2026-01-31T13:00:00+01:00", "2026-01-31T13:00:01+01:00", "2026-01-31T13:00:02+01:00"},
		"msec":                   {"1769860800.500", "1769860801.500", "1769860802.500"},
		"request":                {"GET /?rt=7.000 HTTP/1.1", "GET /b?t=[31/Jan/2026:12:00:00.100] HTTP/2.0", "GET /c HTTP/1.1"},
		"status":                 {"200", "200", "304"},
		"body_bytes_sent":        {"502", "10", "0"},
		"http_referer":           {"-", "http://10.9.9.9:81/", "-"},
		"http_user_agent":        {"curl/8.5.0", `Mozilla/5.0 (a, \"b\") 9.000 rt=9.000`, "-"},
		"request_time":           {"0.250", "0.400", "0.001"},
		"upstream_response_time": {"0.200", "0.100, 0.200 : 0.050", "-"},
		"upstream_addr":          {"10.0.0.1:80", "10.0.0.9:80, unix:/run/a.sock : [::1]:81", "-"},
	}
	var log strings.Builder
	for i := range 3 {
		log.WriteString(regexp.MustCompile(`\$\w+`).ReplaceAllStringFunc(logFormat, func(v string) string { return values[v[1:]][i] }) + "\n")
	}
	return log.String()
}

func TestNginxLayouts(t *testing.T) {
	const (
		proxied = "1,10.0.0.1:80,1769860800.25,1769860800.5 2,[::1]:81,1769860801.1,1769860801.5 3,static,1769860802.499,1769860802.5"
		alone   = "1,server,1769860800.25,1769860800.5 2,server,1769860801.1,1769860801.5 3,server,1769860802.499,1769860802.5"
	)
	advised := strings.Split(access.NginxAdvice, "'")[1]
	for logFormat, want := range map[string]string{
		advised: proxied,
		combined + `Msec=$msec UpstreamAddr=$upstream_addr Request-Time=$request_time`:                                                        proxied,
		combined + `$msec upstream_host=$upstream_addr response_time=$request_time`:                                                           proxied,
		combined + `$msec response_time=$upstream_response_time $request_time`:                                                                alone,
		combined + `$msec time=$request_time`:                                                                                                 alone,
		combined + `$msec ($request_time)`:                                                                                                    alone,
		combined + `msec=$msec upstream_addr=$upstream_addr urt=$upstream_response_time request_time=$request_time`:                           proxied,
		combined + `$request_time $upstream_response_time $upstream_addr $msec`:                                                               proxied,
		combined + `$upstream_addr $upstream_response_time $request_time $msec`:                                                               proxied,
		combined + `"$upstream_response_time" "$request_time" "$upstream_addr"`:                                                               proxied,
		combined + `rt=$request_time, ua=$upstream_addr, msec=$msec`:                                                                          proxied,
		combined + `upstream_addr: $upstream_addr request_time: $request_time`:                                                                proxied,
		`$msec|$remote_addr|"$request"|$status|$request_time|$upstream_addr`:                                                                  proxied,
		`"$time_local" client=$remote_addr request="$request" upstream_addr=$upstream_addr request_time=$request_time`:                        proxied,
		`[$time_local] $remote_addr to: $upstream_addr: "$request" upstream_response_time $upstream_response_time request_time $request_time`: proxied,
		"time:$time_local\thost:$remote_addr\treqtime:$request_time\tapptime:$upstream_response_time\tupstream:$upstream_addr":                proxied,
		`Jan 31 13:00:09 web nginx[7]: ` + combined + `$request_time $upstream_addr`:                                                          proxied,
		`msec=$msec rt=$request_time ua=$upstream_addr`:                                                                                       proxied,
		combined + `$request_time`:                                         alone,
		combined + `$request_time $upstream_response_time .`:               alone,
		`$remote_addr:$remote_port $time_iso8601 "$request" $request_time`: alone,
		`msec=$msec ua="$http_user_agent" rt=$request_time`:                alone,
	} {
		t.Run(logFormat, func(t *testing.T) {
			readtest.WantRows(t, readtest.MustRead(t, ingest.Options{}, nginxLines(logFormat)), want)
		})
	}
}

func TestNginxWholeSeconds(t *testing.T) {
	line := func(second, duration string) string {
		return `::1 - - [31/Jan/2026:12:00:` + second + ` +0000] "GET / HTTP/1.1" 200 1 ` + duration + "\n"
	}
	r := readtest.MustRead(t, ingest.Options{}, line("00", "0.100")+line("01", "0.200")+line("00", "0.010"))
	readtest.WantRows(t, r, "1,server,1769860800.15,1769860800.25 2,server,1769860800.74,1769860800.75 3,server,1769860801.3,1769860801.5")
	readtest.WantWarning(t, r, "msec=$msec")
	if r.Trace.Resolution != 1 {
		t.Errorf("resolution %v, want 1", r.Trace.Resolution)
	}
}

func TestNginxWithoutDuration(t *testing.T) {
	_, err := readtest.Read(ingest.Options{}, nginxLines(combined))
	readtest.WantInputError(t, err, 1, "log_format sojourn")
	_, err = readtest.Read(ingest.Options{}, nginxLines(combined+"urt=$upstream_response_time"))
	readtest.WantInputError(t, err, 1, "log_format sojourn")
	_, err = readtest.Read(ingest.Options{}, nginxLines(`"$request" rt=$request_time`))
	readtest.WantInputError(t, err, 1, "msec=$msec")

	// The advice was followed, and the log goes on in the new format.
	r := readtest.MustRead(t, ingest.Options{}, strings.Repeat(nginxLines(combined), 2000)+"junk\n"+readtest.Fixture(t, "nginx.log"))
	readtest.WantSkipped(t, r, map[string]int{"no duration": 6000, "unreadable": 1, "no upstream server available": 1})
	readtest.WantRows(t, r, readtest.Rows(t, readtest.MustRead(t, ingest.Options{}, readtest.Fixture(t, "nginx.log")).Trace))
}

func TestNginxLastLineCutAnywhere(t *testing.T) {
	for _, ending := range []string{`rt=$request_time ua="$upstream_addr" msec=$msec`, `$msec $request_time $upstream_addr`} {
		log := nginxLines(combined + ending)
		first, _, _ := strings.Cut(log, "\n")
		for cut := 1; cut < len(first); cut++ {
			readtest.WantSkipped(t, readtest.MustRead(t, ingest.Options{}, log+first[:cut]), map[string]int{"cut short": 1})
		}
	}
}

func BenchmarkNginx(b *testing.B) {
	log := strings.Repeat(readtest.Fixture(b, "nginx.log"), 20_000)
	b.SetBytes(int64(len(log)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := readtest.Read(ingest.Options{}, log); err != nil {
			b.Fatal(err)
		}
	}
}
