package access_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/access"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
)

func TestAccessLogs(t *testing.T) {
	for _, c := range accessFixtures {
		t.Run(c.file, func(t *testing.T) {
			t.Log(c.traps)
			for _, opts := range []ingest.Options{{}, {Format: c.format}} {
				r := readtest.MustRead(t, opts, readtest.Fixture(t, "access/"+c.file))
				wantJobsAfterNoon(t, r, c.jobs)
				readtest.WantSkipped(t, r, c.skipped)
				if r.Format != c.format || r.Trace.Resolution != c.resolution {
					t.Errorf("format %s, resolution %v", r.Format, r.Trace.Resolution)
				}
				if c.warning != "" {
					readtest.WantWarning(t, r, c.warning)
				}
			}
		})
	}
}

func TestAccessLogsBehindPrefixes(t *testing.T) {
	prefixed := func(prefix string) func(string) string { return func(line string) string { return prefix + line } }
	for name, wrap := range map[string]func(string) string{
		"syslog":  prefixed("Jan 31 12:09:09 host app[41]: "),
		"RFC5424": prefixed("<134>1 2026-01-31T12:09:09.123Z host app 41 - - "),
		"kubectl": prefixed("2026-01-31T12:09:09.123456789Z "),
		"CRI":     prefixed("2026-01-31T12:09:09.123456789Z stdout F "),
		"pod":     prefixed("[pod/server/proxy] "),
		"compose": prefixed("web-1  | "),
		"Docker": func(line string) string {
			quoted, _ := json.Marshal(line + "\n")
			return `{"log":` + string(quoted) + `,"stream":"stdout","time":"2026-01-31T12:09:09.123456789Z"}`
		},
	} {
		for _, c := range accessFixtures {
			if c.format == "iis" { // writes only to its own files
				continue
			}
			t.Run(name+" "+c.file, func(t *testing.T) {
				var log strings.Builder
				for line := range strings.Lines(readtest.Fixture(t, "access/"+c.file)) {
					log.WriteString(wrap(strings.TrimSuffix(line, "\n")) + "\n")
				}
				r := readtest.MustRead(t, ingest.Options{}, log.String())
				want := c.jobs
				if name == "compose" {
					want = strings.ReplaceAll(want, "server@server", "web-1@web-1")
				}
				wantJobsAfterNoon(t, r, want)
				readtest.WantSkipped(t, r, c.skipped)
			})
		}
	}
}

// Wherever the last line stops, it is read as the whole line is, skipped, or warned about.
func TestAccessLogsCutAnywhere(t *testing.T) {
	for _, c := range accessFixtures {
		log := readtest.Fixture(t, "access/"+c.file)
		clean := readtest.MustRead(t, ingest.Options{}, log)
		for last := range strings.Lines(log) {
			whole := jobsAfterNoon(readtest.MustRead(t, ingest.Options{}, log+last))
			for cut := 1; cut < len(last); cut++ {
				r := readtest.MustRead(t, ingest.Options{}, log+last[:cut])
				warned := slices.ContainsFunc(readtest.WarningsOf(r), func(w string) bool { return strings.Contains(w, "no line end") })
				if got := jobsAfterNoon(r); got != c.jobs && got != whole && !warned || readtest.RequestsFound(r) < readtest.RequestsFound(clean) {
					t.Errorf("%s: misread %q", c.file, last[:cut])
					break
				}
			}
		}
	}
}

func TestAccessLogsWithoutDuration(t *testing.T) {
	const common = `192.0.2.1 - - [31/Jan/2026:12:00:00 +0000] "GET / HTTP/1.1" 200 512 "-" "curl/8.5.0"`
	for _, c := range []struct {
		log    string
		line   int
		advice string
	}{
		{common, 1, "rt=$request_time"},
		{common, 1, `\"%{User-Agent}i\" %D %{usec}t`},
		{common + " 130 790", 1, "%D"}, // combinedio
		{`{"time_local":"31/Jan/2026:12:00:00 +0000","remote_addr":"192.0.2.1","status":"200"}`, 1, "rt=$request_time"},
		{"#Fields: date time cs-method sc-status\n2026-01-31 12:00:00 GET 200", 2, "time-taken"},
		{`{"start_time":"2026-01-31T12:00:00.250Z","response_flags":"-"}`, 1, "%DURATION%"},
		{`{"StartUTC":"2026-01-31T12:00:00.25Z","DownstreamStatus":200}`, 1, "Duration=keep"},
		{`{"ts":1769860800.5,"msg":"handled request","request":{"uri":"/"}}`, 1, "duration delete"},
		{`Jan 31 12:00:00 shop heroku/router: at=info dyno=web.1 connect=1ms service=2ms status=200`, 1, "heroku logs"},
	} {
		_, err := readtest.Read(ingest.Options{}, c.log+"\n")
		readtest.WantInputError(t, err, c.line, c.advice)
	}
}

func TestAccessLogVariants(t *testing.T) {
	caddy := func(duration string) string {
		return `{"ts":1769860800500000000,"msg":"handled request","request":{"uri":"/"},"upstream":"a:80","duration":` + duration + "}"
	}
	for _, c := range []struct{ log, unit, jobs string }{
		{caddy("250"), "", "a:80@upstream 0.25 0.5"},
		{caddy("250000000"), "", "a:80@upstream 0.25 0.5"},
		{strings.Replace(caddy("0.25"), "a:80", `caf\u00e9\/1`, 1), "", "café/1@upstream 0.25 0.5"},
		{strings.Replace(caddy("0.25"), "a:80", "caf\xe9", 1), "", "café@upstream 0.25 0.5"},
		{"2026-01-31 12:00:00.5+00:00 heroku router - at=info dyno=web.1 connect=1ms service=249ms status=200", "", "web.1@web 0.25 0.5"},
		{`::1 - - [31/Jan/2026:12:00:00 +0000] "GET / HTTP/1.1" 200 5 0.250s`, "", "server@server 0.25 0.5"},
		{"local_time:31/Jan/2026:12:00:00 +0000\treq:GET / HTTP/1.1\treqtime:0.250", "", "server@server 0.25 0.5"},
		{caddy("250"), "ns", "a:80@upstream 0.49999975 0.5"},
		{"2026-01-31 12:00:00 10.0.0.1 GET /a - 80 - 192.0.2.1 curl/8.5.0 - 200 0 0 250", "", "10.0.0.1@server 0.25 0.5"},
		{"#Fields: date time time-taken cs(User-Agent)\n2026-01-31\t12:00:00.500\t0.250\t\"a b\"", "", "server@server 0.25 0.5"},
		{`{"@timestamp":"2026-01-31T12:00:00+00:00","status":200,"requestTime":0.25,"remoteAddr":"::1","upstream":"10.0.0.1:80"}`, "", "10.0.0.1:80@upstream 0.25 0.5"},
		{`{"timestamp":"1769860800.750","time_local":"31/Jan/2026:13:00:00 +0100","status":"200","request_time":"0.250"}`, "", "server@server 0.5 0.75"},
		{`{"log_date":"2026-01-31T13:00:00+01:00","status":"200","request_time":"0.250"}`, "", "server@server 0.25 0.5"},
		{`{"ts":1769860800.5,"remote_addr":"::1","request":{"time":0.250},"upstream":{"response_time":0.2,"addr":"10.0.0.1:80"}}`, "", "10.0.0.1:80@upstream 0.25 0.5"},
		{`{"time":"31/Jan/2026:13:00:00 +0100","body_bytes":3,"ua":"curl","response_time":"0.250"}`, "", "server@server 0.25 0.5"},
		{`::1 - - [31/Jan/2026:12:00:00 +0000] "GET / HTTP/1.1" 200 5 "-" "-" 4 0.250 [web] [] 10.0.0.1:80 5 0.250 200 id msec=1769860800.750`, "", "10.0.0.1:80@web 0.5 0.75"},
	} {
		wantJobsAfterNoon(t, readtest.MustRead(t, ingest.Options{Unit: c.unit}, c.log+"\n"), c.jobs)
	}
}

func TestAccessLogsDoNotAllocatePerLine(t *testing.T) {
	check := func(name string, opts ingest.Options, log string) {
		allocations := func(copies int) float64 {
			text := strings.Repeat(log, copies)
			return testing.AllocsPerRun(1, func() { readtest.MustRead(t, opts, text) })
		}
		copies := source.HeadSize/len(log) + 1 // from here on the head costs the same
		if extra := allocations(2*copies) - allocations(copies); extra > 50 {
			t.Errorf("%s: %v allocations for %d more copies", name, extra, copies)
		}
	}
	for _, c := range accessFixtures {
		if log := readtest.Fixture(t, "access/"+c.file); c.format == "iis" {
			check(c.file, ingest.Options{Format: c.format}, "2026-01-31 12:00:00 10.0.0.1 GET /a - 80 - 192.0.2.1 curl/8.5.0 - 200 0 0 250\n")
		} else {
			check(c.file, ingest.Options{Format: c.format}, log)
		}
	}
	check("nginx", ingest.Options{}, readtest.Fixture(t, "nginx.log"))
	check("haproxy", ingest.Options{}, readtest.Fixture(t, "haproxy.log"))
	check("pattern", ingest.Options{LogFormat: strings.Split(access.ApacheAdvice, "\n")[2]}, readtest.Fixture(t, "access/apache.log"))
}
