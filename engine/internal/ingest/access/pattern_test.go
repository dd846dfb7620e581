package access_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/access"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

func TestNginxLogFormats(t *testing.T) {
	const (
		timers = `$upstream_response_time $request_time $upstream_addr $msec`
		object = `{"when":$msec,"agent":"$http_user_agent","took":"$request_time","via":"$upstream_addr"}`
		commas = `$time_iso8601,$remote_addr,$request,$upstream_addr,$status,$request_time`
		bare   = `$time_local $request $upstream_addr $upstream_response_time $request_time`
	)
	for directive, layout := range map[string]string{
		combined + timers: combined + timers,
		"log_format main  '" + combined + "' # timing\n\t\t'" + timers + "';\naccess_log /a main;": combined + timers,
		"'" + combined + "'\r\n  '" + timers + "';":                                                "Jan 31 13:00:09 web nginx[7]: " + combined + timers,
		"log_format j escape=json '" + object + "';":                                               object,
		`log_format j escape=json "` + strings.ReplaceAll(object, `"`, `\"`) + `";`:                object,
		object: "2026-01-31T12:09:09Z stdout F " + object,
		`log_format t '$remote_addr$remote_port\t${request_time}s\t$msec\t$upstream_addr';`: "$remote_addr$remote_port\t$request_time" + "\x00s\t$msec\t$upstream_addr",
		commas: commas,
		bare:   bare,
	} {
		t.Run(directive, func(t *testing.T) {
			r := readtest.MustRead(t, ingest.Options{LogFormat: directive}, strings.ReplaceAll(nginxLines(layout), "\x00", ""))
			wantJobsAfterNoon(t, r, "10.0.0.1:80@upstream 0.25 0.5; [::1]:81@upstream 1.1 1.5; static@static 2.499 2.5")
		})
	}
}

func TestApacheLogFormats(t *testing.T) {
	const (
		escaped  = `%h %l %u %t \"%r\" %>s %b %D %{usec}t`
		plain    = apacheCommon + " %D %{usec}t"
		strftime = `%D [%{%d/%b/%Y %T}t.%{msec_frac}t %{%z}t] %r %>s`
		tomcat   = `%{yyyy-MM-dd'T'HH:mm:ss.SSSXXX}t "%r" %s %D`
	)
	jobs := readtest.OverlappingJobs(200, 0.5)
	for directive, log := range map[string]string{
		`LogFormat "` + escaped + `" timed`:                                    apacheLines(plain, jobs, times.Microseconds, access.StampsStart),
		`CustomLog logs/a "` + strings.Replace(escaped, " ", " \\\n", 1) + `"`: apacheLines(plain, jobs, times.Microseconds, access.StampsStart),
		`"` + escaped + `" timed`:                                              apacheLines(plain, jobs, times.Microseconds, access.StampsStart),
		escaped:                                                                apacheLines(plain, jobs, times.Microseconds, access.StampsStart),
		strftime:                                                               apacheLines(strftime, jobs, times.Microseconds, access.StampsStart),
		`%{sec}t%{msec_frac}t %!200,304{Referer}i 100%% %D`:                     apacheLines(`%{msec}t - 100% %D`, jobs, times.Microseconds, access.StampsStart),
		`<Valve pattern="` + strings.ReplaceAll(tomcat, `"`, "&quot;") + `" />`: apacheLines(tomcat, jobs, times.Microseconds, access.StampsEnd),
	} {
		t.Run(directive, func(t *testing.T) {
			wantJobsNear(t, readtest.MustRead(t, ingest.Options{LogFormat: directive}, log), jobs, fineMiss)
		})
	}
}

func TestAdviceForTomcatCanBeRead(t *testing.T) {
	const line = `::1 - - [31/Jan/2026:12:00:00 +0000] "GET / HTTP/1.1" 200 5 0.250 1769860800.750` + "\n"
	for _, opts := range []ingest.Options{{}, {LogFormat: strings.Split(access.ApacheAdvice, "server.xml:")[1]}} {
		wantJobsAfterNoon(t, readtest.MustRead(t, opts, line), "server@server 0.5 0.75")
	}
}

func TestUnusableLogFormats(t *testing.T) {
	for _, c := range []struct {
		opts  ingest.Options
		cause string
	}{
		{ingest.Options{LogFormat: combined + "$upstream_response_time"}, "add $request_time"},
		{ingest.Options{LogFormat: "$request $request_time"}, "add $msec"},
		{ingest.Options{LogFormat: apacheCommon}, "add %D"},
		{ingest.Options{LogFormat: `LogFormat "%t %T" a`}, "whole seconds"},
		{ingest.Options{LogFormat: "%{%T}t %D"}, "add %{usec}t"},
		{ingest.Options{LogFormat: "%t %D %{Referer"}, "ends in the middle"},
		{ingest.Options{LogFormat: "log_format a '$msec $request_time;"}, "never closed"},
		{ingest.Options{LogFormat: "combined"}, "variables"},
		{ingest.Options{LogFormat: " "}, "empty"},
		{ingest.Options{LogFormat: "%t %D", Format: "nginx"}, "--format nginx"},
		{ingest.Options{LogFormat: "%t %D", Columns: map[string]string{"arrival": "a"}}, "give one"},
	} {
		_, err := readtest.Read(c.opts, readtest.Fixture(t, "nginx.log"))
		if _, ok := errors.AsType[*fault.Option](err); !ok || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("%+v: got %v, want an option error with %q", c.opts, err, c.cause)
		}
	}
}

func TestLogFormatThatDoesNotMatch(t *testing.T) {
	_, err := readtest.Read(ingest.Options{LogFormat: combined + "$request_time"}, readtest.Fixture(t, "nginx.log"))
	readtest.WantInputError(t, err, 1, "stops matching at $request_time")

	r := readtest.MustRead(t, ingest.Options{LogFormat: "$msec $request_time"}, "1769860800.500 0.250\n1769860800.500 250\n1769860800.500 0.250 x\n")
	readtest.WantSkipped(t, r, map[string]int{"unreadable": 2})
}

func FuzzLogFormat(f *testing.F) {
	f.Add(strings.Split(access.NginxAdvice, "\n")[2], nginxLines(strings.Split(access.NginxAdvice, "'")[1]))
	f.Add(strings.Split(access.ApacheAdvice, "\n")[2], readtest.Fixture(f, "access/apache.log"))
	f.Add(`%{end:%d/%b/%Y %T %z}t.%{end:usec_frac}t %{ms}T %^FB`, "31/Jan/2026 12:00:00 +0100.000250 12 3\n")
	f.Add(`pattern="%{yyyy-MM-dd'T'HH:mm:ss.SSSXXX}t %T"`, "2026-01-31T12:00:00.250Z 0.100\n")
	f.Fuzz(func(t *testing.T, directive, text string) {
		wantEveryLineCounted(t, ingest.Options{LogFormat: directive + " "}, text)
	})
}
